import { Catalog } from "../catalog/catalog";
import type { Paths } from "../settings/paths";
import { optionsOf, readWish } from "../supervisor/wish";
import type { Format } from "../util/product";
import type { App } from "./apps";

/** The flags of `install` that take the offer for an existing entry, and what the user must know first. */
export const AUTO_FLAGS = ["--layout", "auto"];
export const AUTO_WARNING = "Tool names may change with it, so check scripts and approvals that name a tool.";

/** What a new entry asks for. It leaves the layout to the server where the user has chosen one. */
export function newFormat(paths: Paths): Format {
  return isLayoutChosen(paths) ? { brief: true } : { layout: "auto" };
}

/** What entries asked for before there was `auto`. Scripts count on the tools' names that come with it. */
export function fixedFormat(paths: Paths, { layout, maxTools = Infinity }: App): Format {
  if (isLayoutChosen(paths)) return {};
  // The limit is shared with the user's other servers.
  return new Catalog(paths, () => {}).exposed.length > maxTools / 2 ? { layout: "search" } : { layout };
}

/** With what flags ask for. Naming a layout starts afresh, so that there is a way back to full results. */
export function withFlags(format: Format, { layout, brief }: Format): Format {
  return layout ? { layout, brief } : { ...format, brief: brief ?? format.brief };
}

/** Whether an entry that asks for `format` is offered `auto`. */
export function lacksAuto(paths: Paths, { layout, brief }: Format = {}): boolean {
  return layout !== "auto" && !brief && !isLayoutChosen(paths);
}

function isLayoutChosen(paths: Paths): boolean {
  return optionsOf(readWish(paths)).layout !== undefined;
}
