import { Icon, MenuBarExtra } from "@raycast/api";
import type { ReactNode } from "react";

export function Switch({ isOn, ...item }: MenuBarExtra.Item.Props & { isOn: boolean }): ReactNode {
  return <MenuBarExtra.Item {...item} icon={isOn ? Icon.Checkmark : Icon.Circle} />;
}
