import type { Access } from "../../core/clients/access";
import { type App, APPS } from "../../core/clients/apps";
import { connectionsTo } from "../../core/clients/connection";
import { withFlags } from "../../core/clients/formats";
import { describeReload } from "../../core/clients/places";
import { relayEntry, snippetOf } from "../../core/clients/snippets";
import { surveyApps } from "../../core/clients/survey";
import type { Paths } from "../../core/settings/paths";
import { readWish } from "../../core/supervisor/wish";
import { logToStderr } from "../../core/system/log";
import { messageOf } from "../../core/util/errors";
import type { Format } from "../../core/util/product";
import { oneLine } from "../../core/util/text";
import { type AccessFlags, accessFrom, describeAccess } from "../access-flags";
import type { Context, JsonFlag } from "../context";
import { appNamed } from "../mcp-config";
import { paint, print, printJson } from "../output";
import { offerChanges } from "../unasked";
import { connectApp, disconnectApp, installedFormat, namesakeOf, NameTaken } from "./connect-app";

type InstallFlags = JsonFlag & AccessFlags & Format & { replace?: boolean };

export function install({ paths, bundle }: Context, id: string | undefined, flags: InstallFlags): void {
  if (id === undefined) return listApps(paths, flags);
  const app = appNamed(id, APPS);
  const [connection] = connectionsTo(paths, bundle);
  // An unknown name fails here, since no entry added by hand would mend that.
  accessFrom(paths, { only: flags.only, except: flags.except });
  const access = (current?: Access): Access => accessFrom(paths, flags, current);
  try {
    const wish = { connection, access, format: flags, mayReplace: flags.replace };
    const { client, file, isChanged, isOff, mayRenameTools } = connectApp(paths, app, wish);
    const { name, share, confirm } = client;
    report(flags, { client: name, file: `~/${file}`, changed: isChanged, share, confirm }, [
      isChanged ? `Connected ${app.title} in ~/${file}.` : `${app.title} is connected already, in ~/${file}.`,
      `As the client "${name}" it may use ${describeAccess(client)}.`,
      mayRenameTools && "Its layout has changed, so its tools may have other names now.",
      isOff && `The entry is switched off. Switch it on in ${app.title}.`,
      isChanged && describeReload(app),
      movedWarning(app),
      !readWish(paths).isRunning &&
        "The server is stopped. Start it from the RayBridge menu, or with `raybridge start`.",
    ]);
    if (!flags.json) offerChanges(paths, client);
  } catch (error) {
    const client = namesakeOf(paths, app)?.name;
    const format = withFlags(installedFormat(paths, app) ?? connection.format, flags);
    const snippet = snippetOf(app, relayEntry(app, { ...connection, client, format }));
    const isNameTaken = error instanceof NameTaken;
    process.exitCode = 1;
    if (flags.json) return printJson({ error: messageOf(error), isNameTaken, snippet });
    const fix = isNameTaken
      ? "Pass --replace to replace it, or add this under another name"
      : "Correct that and try again, or add this by hand";
    logToStderr(`${messageOf(error)} ${fix}${client ? "" : ", which gives it everything exposed"}:`);
    print(snippet);
  }
}

export function uninstall({ paths }: Context, id: string, flags: JsonFlag): void {
  const app = appNamed(id, APPS);
  const { file, isChanged } = disconnectApp(paths, app);
  report(flags, { file: `~/${file}`, changed: isChanged }, [
    isChanged
      ? `Disconnected ${app.title} in ~/${file}.`
      : `~/${file} has no entry of RayBridge's, so it stays as it is.`,
    isChanged && describeReload(app),
    movedWarning(app),
  ]);
}

function listApps(paths: Paths, { json }: JsonFlag): void {
  const survey = surveyApps(paths);
  const clients = APPS.map((app) => ({
    id: app.id,
    title: app.title,
    found: survey.found.includes(app),
    connected: survey.connected.includes(app),
  })).sort((a, b) => Number(b.found) - Number(a.found));
  if (json) return printJson({ clients });
  for (const { id, title, found, connected } of clients)
    print(
      `${id.padEnd(16)}${title.padEnd(18)}${connected ? paint("green", "connected") : found ? "on this Mac" : ""}`.trimEnd(),
    );
  print("\nConnect one with `raybridge install CLIENT`.");
}

function report({ json }: JsonFlag, facts: object, sentences: (string | false)[]): void {
  const messages = sentences.flatMap((sentence) => sentence || []);
  if (json) printJson({ ...facts, messages });
  else messages.forEach((message) => print(oneLine(message)));
}

/** Raycast does not see a shell's variables, so the menu and the command line could otherwise edit different files. */
function movedWarning({ title, movedBy }: App): string | false {
  return !!movedBy && !!process.env[movedBy] && `${movedBy} is set, so ${title} may read another file than this one.`;
}
