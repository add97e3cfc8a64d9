import type { CommandInput } from "../../core/messages/command";
import type { Effect } from "../../core/messages/effect";
import type { Outcome } from "../../core/messages/job";
import { runProgram } from "../../core/system/programs";
import type { Target } from "./caller";
import { passwordsIn } from "./command-input";
import type { Oversight } from "./oversight";

/** Has Raycast itself run a command, with its own storage and in its own window. */
export async function handToRaycast(
  { extension, entry }: Target,
  input: CommandInput,
  oversight: Oversight,
): Promise<Outcome> {
  const { arguments: args = {}, handle, steps, text, files } = input;
  const [lost] = Object.entries({ handle, steps, text, files }).find(([, value]) => value?.length) ?? [];
  if (lost) throw new Error(`Raycast takes only "arguments", so nothing ran. Leave out "${lost}" or "inRaycast".`);
  const [password] = passwordsIn(entry, input);
  if (password) {
    throw new Error(
      `"arguments.${password.name}" is a password, which other programs could read from the link, so nothing ran. Leave it out, and the user can type it in Raycast.`,
    );
  }
  if (!extension.owner) throw new Error(`${extension.title} names no author, which Raycast needs to find it.`);

  const path = [extension.owner, extension.name, entry.name].map(encodeURIComponent).join("/");
  const query = Object.keys(args).length > 0 ? `?arguments=${encodeURIComponent(JSON.stringify(args))}` : "";
  const link = `raycast://extensions/${path}`;
  const effect: Effect = { kind: "open", target: link };
  await oversight.host.begin({ kind: "opening" });
  const verdict = await oversight.mayChange(effect);
  if (!verdict.isAllowed) throw new Error(verdict.reason);
  oversight.onEffect(effect);
  await runProgram("open", [link + query]);
  return {
    text: `Handed "${entry.title}" to Raycast, which may ask the user first. The outcome is unknown: only the user can see it.`,
    isError: false,
    notes: [],
  };
}
