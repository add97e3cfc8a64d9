type EnumName =
  | "ActionStyle"
  | "AI.Model"
  | "Alert.ActionStyle"
  | "Color"
  | "DatePickerType"
  | "GridFit"
  | "GridInset"
  | "GridItemSize"
  | "Icon"
  | "Image.Mask"
  | "LaunchType"
  | "OAuth.RedirectMethod"
  | "PopToRootType"
  | "Toast.Style"
  | "WindowManagement.DesktopType";

/** The build reads these from `@raycast/api`'s type file, so they are always Raycast's own values. */
declare const RAYCAST_ENUMS: Record<EnumName, Record<string, string>>;

export const ENUMS = RAYCAST_ENUMS;
