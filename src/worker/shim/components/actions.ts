import type { Action as Raycast } from "@raycast/api";
import { createElement, type FunctionComponent } from "react";
import type { JsonObject } from "../../../core/util/json";
import type { ClipboardApi } from "../clipboard";
import { ENUMS } from "../enums";
import type { FilesApi } from "../files";
import type { NavigationApi } from "../navigation";
import { unavailable } from "../unavailable";
import { element } from "./element";
import { datePickerMembers } from "./views";

interface Services extends FilesApi, NavigationApi {
  Clipboard: ClipboardApi;
}

export interface ActionComponents {
  Action: object;
  ActionPanel: object;
}

/** Each action leaves an "Action" node whose `perform` takes the values of the step that runs it. */
export function createActions({ Clipboard, open, showInFinder, trash, useNavigation }: Services): ActionComponents {
  const onlyInRaycast = (title: string): FunctionComponent =>
    action(title, unavailable(title, "it needs Raycast's window"));

  const Action = Object.assign(
    action<Raycast.Props>("", ({ onAction }) => onAction?.()),
    {
      Style: ENUMS.ActionStyle,
      CopyToClipboard: action<Raycast.CopyToClipboard.Props>("Copy to Clipboard", (props) =>
        Clipboard.copy(props.content, props).then(() => props.onCopy?.(props.content)),
      ),
      Paste: action<Raycast.Paste.Props>("Paste in Active App", ({ content, onPaste }) =>
        Clipboard.paste(content).then(() => onPaste?.(content)),
      ),
      Open: action<Raycast.Open.Props>("Open", ({ target, application, onOpen }) =>
        open(target, application).then(() => onOpen?.(target)),
      ),
      OpenInBrowser: action<Raycast.OpenInBrowser.Props>("Open in Browser", ({ url, onOpen }) =>
        open(url).then(() => onOpen?.(url)),
      ),
      OpenWith: action<Raycast.OpenWith.Props>("Open With", ({ path, onOpen }, values) =>
        open(path, needed(values, "application")).then(() => onOpen?.(path)),
      ),
      ShowInFinder: action<Raycast.ShowInFinder.Props>("Show in Finder", ({ path, onShow }) =>
        showInFinder(path).then(() => onShow?.(path)),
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
        {
          submits: true,
        },
      ),
      PickDate: Object.assign(
        action<Raycast.PickDate.Props>("Pick Date", ({ onChange }, values) =>
          onChange(parseDate(needed(values, "date"))),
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

/** A date without a time is a full day in the Mac's time zone. */
export function parseDate(text: string): Date {
  const date = new Date(/^\d{4}-\d\d-\d\d$/.test(text) ? `${text}T00:00:00.001` : text);
  if (Number.isNaN(date.getTime()))
    throw new Error(`"${text}" is not a date. Write it as 2027-01-31 or 2027-01-31T09:30.`);
  return date;
}

function action<Props extends { title?: string }>(
  title: string,
  perform: (props: Props, values: JsonObject) => unknown,
  traits?: JsonObject,
): FunctionComponent<Props> {
  return (props) =>
    createElement("Action", {
      ...props,
      ...traits,
      title: props.title ?? title,
      perform: (values: JsonObject) => perform(props, values),
    });
}

function needed(values: JsonObject, name: string): string {
  const value = values[name];
  if (typeof value !== "string") throw new Error(`This action needs "values": { "${name}": "…" } in its step.`);
  return value;
}
