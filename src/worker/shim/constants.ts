import type { Keyboard } from "@raycast/api";
import { ENUMS } from "./enums";

const SPECIAL_KEYS =
  "return delete deleteForward tab arrowUp arrowDown arrowLeft arrowRight pageUp pageDown home end space escape enter backspace";

const COMMON_SHORTCUTS: typeof Keyboard.Shortcut.Common = {
  Copy: { modifiers: ["cmd", "shift"], key: "c" },
  CopyDeeplink: { modifiers: ["cmd", "shift"], key: "c" },
  CopyName: { modifiers: ["cmd", "shift"], key: "." },
  CopyPath: { modifiers: ["cmd", "shift"], key: "," },
  Duplicate: { modifiers: ["cmd"], key: "d" },
  Edit: { modifiers: ["cmd"], key: "e" },
  MoveDown: { modifiers: ["cmd", "shift"], key: "arrowDown" },
  MoveUp: { modifiers: ["cmd", "shift"], key: "arrowUp" },
  New: { modifiers: ["cmd"], key: "n" },
  Open: { modifiers: ["cmd"], key: "o" },
  OpenWith: { modifiers: ["cmd", "shift"], key: "o" },
  Pin: { modifiers: ["cmd", "shift"], key: "p" },
  Refresh: { modifiers: ["cmd"], key: "r" },
  Remove: { modifiers: ["ctrl"], key: "x" },
  RemoveAll: { modifiers: ["ctrl", "shift"], key: "x" },
  Save: { modifiers: ["cmd"], key: "s" },
  ToggleQuickLook: { modifiers: ["cmd"], key: "y" },
};

export const constants = {
  Alert: { ActionStyle: ENUMS["Alert.ActionStyle"] },
  Color: { ...ENUMS.Color, Brown: { light: "#a2845e", dark: "#ac8e68" } },
  Icon: ENUMS.Icon,
  Image: { Mask: ENUMS["Image.Mask"] },
  Keyboard: { Shortcut: { Common: COMMON_SHORTCUTS } },
  LaunchType: ENUMS.LaunchType,
  PopToRootType: ENUMS.PopToRootType,
  specialKeys: Object.fromEntries(SPECIAL_KEYS.split(" ").map((key) => [key, key])),
};
