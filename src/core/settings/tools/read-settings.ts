import { LEVELS } from "../levels";
import { isAnnotation, type Member, membersOf, quoted } from "../members";
import { fold, namesIn, switchOf } from "../spelling";
import { matchEntry, readChoice, readExceptions, switchIn } from "./read-entries";
import type { Statements, Subject } from "./statements";
import { asksForReadOnly, isWrapper, topicOf } from "./vocabulary";

const DOCUMENTED = ["enabled", "tools", "commands", "confirm"];

/** Reads one member of an extension's settings. False if it says nothing of that extension. */
export function readSetting(file: Statements, subject: Subject, member: Member): boolean {
  const { key, value, node } = member;
  const topic = topicOf(member);
  const readAs = (meant: string): void => {
    if (!DOCUMENTED.includes(key)) file.note(node, `${quoted(key)} is read as ${meant}.`);
  };

  if (topic === "tools" && /^(allow|white|only|include|enabled)/i.test(key) && namesIn(value)?.length === 0) {
    readAs("no tools");
    file.add(subject, node, { field: "tools", only: [] });
  } else if (topic === "tools" || topic === "commands") {
    readAs(`"${topic}"`);
    readChoice(file, subject, topic, member);
  } else if (topic === "confirm") {
    readAs('"confirm"');
    readConfirm(file, subject, member);
  } else if (topic === "mode") {
    file.hide(subject, node, `${quoted(key)} belongs at the top of the file, and "tools" always lists what is on`);
  } else if (topic === "on" || topic === "off" || topic === "offCommands") {
    const isSet = switchOf(value.value);
    const names = namesIn(value);
    const field = topic === "offCommands" ? "commands" : /tool/i.test(key) ? "tools" : undefined;
    const isOfEntries = value.type === "array" || field !== undefined;
    if (value.type === "null") return true;
    if (isSet !== undefined && field) {
      if (isSet) file.add(subject, node, { field, only: [] });
      readAs(isSet ? `no ${field}` : "nothing");
    } else if (isSet !== undefined) {
      // "disabled": "disabled" is no double negative.
      const isOn = topic === "on" ? isSet : !isSet && /^(false|no|0)$/.test(fold(String(value.value)));
      readAs(`"enabled": ${isOn}`);
      file.add(subject, node, { field: "enabled", value: isOn });
    } else if (names && isOfEntries && topic !== "on") {
      readExceptions(file, subject, node, names, topic === "offCommands" ? field : undefined);
    } else if (names?.length && isOfEntries && key !== "enabled") {
      readAs('"tools"');
      readChoice(file, subject, "tools", member);
    } else {
      file.hide(
        subject,
        node,
        `${quoted(key)} must be ${isOfEntries && key !== "enabled" ? "a list of names" : "true or false"}`,
      );
    }
  } else if (asksForReadOnly(member)) {
    file.hide(subject, node, `${quoted(key)} is no setting. List the tools that only read in "tools" instead`);
  } else if (isWrapper(member) && switchIn(value) === false) {
    file.hide(subject, node, `What ${quoted(key)} holds belongs directly in the settings of ${subject.name}`);
  } else {
    // `"send": false`
    const isOff = !isAnnotation(member) && switchIn(value) === false;
    if (!isOff || matchEntry(key, subject.entries ?? []).found.length === 0) return false;
    readExceptions(file, subject, node, [{ name: key, node }]);
  }
  return true;
}

function readConfirm(file: Statements, subject: Subject, { key, value, node }: Member): void {
  if (value.type === "null") return;
  for (const one of value.type === "object" ? membersOf(value) : [{ key: "*", value }]) {
    const level = LEVELS.find((known) => known === fold(String(one.value.value)));
    file.add(subject, node, { field: "confirm", value: level ?? "always", id: one.key });
    if (!level) file.note(node, `${quoted(key)} must be one of ${LEVELS.join(", ")}. It is read as "always".`);
  }
}
