import { Icon } from "@raycast/api";

/** The icon of a switch, or of one choice among several. */
export function markOf(isOn: boolean): Icon {
  return isOn ? Icon.Checkmark : Icon.Circle;
}
