import { parse, stringify, TomlError } from "smol-toml";
import { eolOf, type Format, Unparsable, valueAt, withLastLineEnded, withValue } from "./format";

export const toml: Format = {
  parse(text) {
    try {
      return parse(text, { integersAsBigInt: "asNeeded" });
    } catch (error) {
      throw error instanceof TomlError ? new Unparsable("TOML", error.line) : error;
    }
  },

  add(text, path, value) {
    const table = `${text.trim() && "\n"}${stringify(withValue({}, path, value)).trim()}\n`;
    return withLastLineEnded(text) + table.replaceAll("\n", eolOf(text));
  },

  /** However the key is spelled: as tables, with dots, or inline. Lines of comment stay. */
  remove(text, path) {
    const kept: string[] = [];
    let header = "";
    for (const statement of statementsOf(text)) {
      const isHeader = /^\s*\[/.test(statement);
      if (isHeader) header = statement;
      const isWanted =
        !/^\s*(#|$)/.test(statement) && valueAt(toml.parse(isHeader ? header : header + statement), path) !== undefined;
      if (!isWanted) kept.push(statement);
      else if (isHeader && kept.at(-1)?.trim() === "") kept.pop();
    }
    return kept.join("");
  },
};

/** Each is the fewest lines that parse, so that a line within a long string is never taken for a header. */
function statementsOf(text: string): string[] {
  const statements: string[] = [];
  let pending = "";
  for (const line of text.split(/(?<=\n)/)) {
    pending += line;
    try {
      toml.parse(pending);
    } catch {
      continue;
    }
    statements.push(pending);
    pending = "";
  }
  return [...statements, pending];
}
