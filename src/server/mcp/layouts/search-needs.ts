import type { Entry } from "../../../core/catalog/extension";
import type { Paths } from "../../../core/settings/paths";
import type { Target } from "./layout";

export function needsOf(targets: Target[], paths: Paths): Map<Entry, string> {
  return new Map();
}
