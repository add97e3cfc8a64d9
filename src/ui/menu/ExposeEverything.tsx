import { Icon, MenuBarExtra } from "@raycast/api";
import type { ReactNode } from "react";
import { inTurn, setAllExposed, setLevel } from "../../core/catalog/changes";
import { count } from "../../core/util/text";
import { SAFE_LEVEL, type Unasked } from "../levels";
import { exposedCount } from "./model";
import type { Summary } from "./summaries";
import type { Edit } from "./useMenu";

interface Props {
  extensions: Summary[];
  unasked: Unasked;
  edit: Edit;
}

/** A menu cannot wait for an alert, so where there is something to say first, a submenu says it. */
export function ExposeEverything({ extensions, unasked: { canBeHelped, exceptions }, edit }: Props): ReactNode {
  const hidden = extensions.reduce((sum, one) => sum + one.entries.length - exposedCount(one), 0);
  if (hidden === 0) return null;
  const face = { icon: Icon.CheckList, title: "Expose Everything" };
  const expose = (): Promise<void> => edit((installed) => setAllExposed(installed, true));
  if (!canBeHelped && !exceptions)
    return <MenuBarExtra.Item {...face} subtitle={count(hidden, "more tool")} onAction={expose} />;

  return (
    <MenuBarExtra.Submenu {...face}>
      {canBeHelped && <MenuBarExtra.Item title="A model could then run programs without asking you." />}
      {exceptions && <MenuBarExtra.Item title={exceptions} />}
      {canBeHelped && (
        <MenuBarExtra.Item
          icon={Icon.Shield}
          title="Expose, and Ask Before Changes"
          onAction={() => edit((installed) => inTurn([setLevel(SAFE_LEVEL), setAllExposed(installed, true)]))}
        />
      )}
      <MenuBarExtra.Item icon={Icon.Warning} title="Expose Anyway" onAction={expose} />
    </MenuBarExtra.Submenu>
  );
}
