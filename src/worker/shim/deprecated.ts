import { randomUUID } from "node:crypto";
import { useId } from "react";
import type { JsonObject } from "../../core/util/json";
import { unavailableError } from "./unavailable";

/** The names that older extensions use, and where each lives today. */
const ALIASES = {
  ActionPanelItem: "Action",
  ActionPanelSection: "ActionPanel.Section",
  ActionPanelSubmenu: "ActionPanel.Submenu",
  AlertActionStyle: "Alert.ActionStyle",
  CopyToClipboardAction: "Action.CopyToClipboard",
  FormCheckbox: "Form.Checkbox",
  FormDatePicker: "Form.DatePicker",
  FormDropdown: "Form.Dropdown",
  FormDropdownItem: "Form.Dropdown.Item",
  FormDropdownSection: "Form.Dropdown.Section",
  FormSeparator: "Form.Separator",
  FormTagPicker: "Form.TagPicker",
  FormTagPickerItem: "Form.TagPicker.Item",
  FormTextArea: "Form.TextArea",
  FormTextField: "Form.TextField",
  ImageMask: "Image.Mask",
  ListItem: "List.Item",
  ListSection: "List.Section",
  OpenAction: "Action.Open",
  OpenInBrowserAction: "Action.OpenInBrowser",
  OpenWithAction: "Action.OpenWith",
  PasteAction: "Action.Paste",
  PushAction: "Action.Push",
  ShowInFinderAction: "Action.ShowInFinder",
  SubmitFormAction: "Action.SubmitForm",
  ToastStyle: "Toast.Style",
  TrashAction: "Action.Trash",
  allLocalStorageItems: "LocalStorage.allItems",
  clearClipboard: "Clipboard.clear",
  clearLocalStorage: "LocalStorage.clear",
  copyTextToClipboard: "Clipboard.copy",
  getLocalStorageItem: "LocalStorage.getItem",
  pasteText: "Clipboard.paste",
  removeLocalStorageItem: "LocalStorage.removeItem",
  setLocalStorageItem: "LocalStorage.setItem",
  unstable_AI: "AI",
};

const PATHS = Object.entries(ALIASES).map(([name, path]) => ({ name, keys: path.split(".") }));

export function addDeprecated(api: JsonObject): JsonObject {
  for (const { name, keys } of PATHS) api[name] = keys.reduce((parent, key) => Reflect.get(Object(parent), key), api);
  return Object.assign(api, {
    randomId: randomUUID,
    useId,
    useUnstableAI: () => undefined,
    render: refusal("render", "this is not a view command"),
    useActionPanel: () => ({ update: refusal("useActionPanel", "Raycast has retired it") }),
  });
}

function refusal(api: string, reason: string): () => never {
  return () => {
    throw unavailableError(api, reason);
  };
}
