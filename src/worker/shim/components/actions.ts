import type { Action as Raycast } from "@raycast/api";
import { createElement, type FunctionComponent } from "react";
import type { JsonObject } from "../../../core/util/json";
import type { ClipboardApi } from "../clipboard";
import { ENUMS } from "../enums";
import type { FilesApi } from "../files";
import type { NavigationApi } from "../navigation";
import { unavailable } from "../unavailable";
import { datePickerMembers, parseDate } from "./dates";
import { element } from "./element";

interface Services extends FilesApi, NavigationApi {
  Clipboard: ClipboardApi;
}

export interface ActionComponents {
  Action: object;
  ActionPanel: object;
}

interface Traits<Props> {
  /** The prop that holds what the action copies, pastes or opens. */
  target?: keyof Props;
  /** The one value that its step gives. */
  takes?: string;
  submits?: boolean;
  style?: string;
}

/** Each action leaves an "Action" node whose `perform` takes the values of the step that runs it. */
export function createActions({ Clipboard, open, showInFinder, trash, useNavigation }: Services): ActionComponents {
  const onlyInRaycast = (title: string): FunctionComponent =>
    action(title, unavailable(title, "it needs Raycast's window"));

  const Action = Object.assign(
    action<Raycast.Props>("", ({ onAction }) => onAction?.()),
    {
      Style: ENUMS.ActionStyle,
      CopyToClipboard: action<Raycast.CopyToClipboard.Props>(
        "Copy to Clipboard",
        (props) => Clipboard.copy(props.content, props).then(() => props.onCopy?.(props.content)),
        { target: "content" },
      ),
      Paste: action<Raycast.Paste.Props>(
        "Paste in Active App",
        ({ content, onPaste }) => Clipboard.paste(content).then(() => onPaste?.(content)),
        { target: "content" },
      ),
      Open: action<Raycast.Open.Props>(
        "Open",
        ({ target, application, onOpen }) => open(target, application).then(() => onOpen?.(target)),
        { target: "target" },
      ),
      OpenInBrowser: action<Raycast.OpenInBrowser.Props>(
        "Open in Browser",
        ({ url, onOpen }) => open(url).then(() => onOpen?.(url)),
        { target: "url" },
      ),
      OpenWith: action<Raycast.OpenWith.Props>(
        "Open With",
        ({ path, onOpen }, values) => open(path, needed(values, "application")).then(() => onOpen?.(path)),
        { target: "path", takes: "application" },
      ),
      ShowInFinder: action<Raycast.ShowInFinder.Props>(
        "Show in Finder",
        ({ path, onShow }) => showInFinder(path).then(() => onShow?.(path)),
        { target: "path" },
      ),
      Trash: action<Raycast.Trash.Props>(
        "Move to Trash",
        ({ paths, onTrash }) => trash(paths).then(() => onTrash?.(paths)),
        { style: "destructive" },
      ),
      Push: action<Raycast.Push.Props>("Open", ({ target, onPush, onPop }) => {
        useNavigation().push(target, onPop);
        onPush?.();
      }),
      SubmitForm: action<Raycast.SubmitForm.Props<JsonObject>>(
        "Submit Form",
        ({ onSubmit }, values) => onSubmit?.(values),
        { submits: true },
      ),
      PickDate: Object.assign(
        action<Raycast.PickDate.Props>(
          "Pick Date",
          (props, values) => props.onChange(values.date === null ? null : parseDate(needed(values, "date"), props)),
          { takes: "date" },
        ),
        datePickerMembers,
      ),
      CreateQuicklink: onlyInRaycast("Create Quicklink"),
      CreateSnippet: onlyInRaycast("Create Snippet"),
      InstallMCPServer: onlyInRaycast("Install MCP Server"),
      ToggleQuickLook: onlyInRaycast("Quick Look"),
    },
  );

  const ActionPanel = Object.assign(element("ActionPanel"), {
    Item: Action,
    Section: element("Section"),
    Submenu: element("Submenu"),
  });
  return { Action, ActionPanel };
}

function action<Props extends { title?: string }>(
  title: string,
  perform: (props: Props, values: JsonObject) => unknown,
  { target, ...traits }: Traits<Props> = {},
): FunctionComponent<Props> {
  return (props) =>
    createElement("Action", {
      ...props,
      ...traits,
      title: props.title ?? title,
      actsOn: target && props[target],
      perform: (values: JsonObject) => perform(props, values),
    });
}

function needed(values: JsonObject, name: string): string {
  const value = values[name];
  if (typeof value !== "string") throw new Error(`This action needs "values": { "${name}": "…" } in its step.`);
  return value;
}
