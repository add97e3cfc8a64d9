import { isMap, isNode, isScalar, type Node, parseDocument, type Range } from "yaml";
import { yamlLines } from "../../../core/clients/snippets";
import { lineAt } from "../../../core/settings/encoding";
import { eolOf, type Format, Unparsable, withLastLineEnded, withValue } from "./format";

/** The library's own writer would reformat the file, so it only says where things are. Paths have two keys. */
export const yaml: Format = {
  parse(text) {
    const document = parseDocument(text, { logLevel: "silent" });
    if (document.errors[0]) throw new Unparsable("YAML", lineAt(text, document.errors[0].pos[0]));
    return document.toJS() ?? undefined;
  },

  add(text, path, value) {
    const [root = "", ...rest] = path;
    const { contents } = parseDocument(text);
    const parent = pairIn(contents, root);
    const addition = withValue({}, parent ? rest : path, value);
    const map = parent ? parent.value : contents;
    const [start, end] = rangeOf(map);
    if (isMap(map) && map.flow) {
      const member = JSON.stringify(addition).slice(1, -1) + (map.items.length > 0 ? ", " : "");
      return text.slice(0, start + 1) + member + text.slice(start + 1);
    }

    const block = (indent: number): string => [...yamlLines(addition, " ".repeat(indent)), ""].join(eolOf(text));
    const indentOfMap = isMap(map) ? columnOf(text, rangeOf(map.items[0]?.key)[0]) : undefined;
    if (!parent) return withLastLineEnded(text) + block(indentOfMap ?? 0);

    // Right under the parent's key, where it comes between no comment and what that is about.
    const [keyStart, keyEnd] = rangeOf(parent.key);
    const withoutNull = isScalar(map) ? text.slice(0, start) + text.slice(end) : text;
    const at = endOfLine(withoutNull, keyEnd);
    const indent = indentOfMap ?? columnOf(text, keyStart) + 2;
    return withLastLineEnded(withoutNull.slice(0, at)) + block(indent) + withoutNull.slice(at);
  },

  remove(text, [root = "", name = ""]) {
    const map = pairIn(parseDocument(text).contents, root)?.value;
    const pair = pairIn(map, name);
    if (!pair || !isMap(map)) return text;
    const [start] = rangeOf(pair.key);
    const [, end] = rangeOf(pair.value ?? pair.key);
    if (map.flow) return text.slice(0, start) + text.slice(end).replace(/^\s*, ?/, "");
    return text.slice(0, start - columnOf(text, start)) + text.slice(endOfLine(text, end - 1));
  },
};

function pairIn(map: Node | null | undefined, name: string): { key: Node; value?: Node } | undefined {
  for (const { key, value } of isMap(map) ? map.items : []) {
    if (isScalar(key) && key.value === name) return { key, value: isNode(value) ? value : undefined };
  }
  return undefined;
}

function rangeOf(node: unknown): Range {
  return (isNode(node) && node.range) || [0, 0, 0];
}

function columnOf(text: string, offset: number): number {
  return offset - (text.slice(0, offset).lastIndexOf("\n") + 1);
}

/** Just past the line's break. */
function endOfLine(text: string, offset: number): number {
  return text.indexOf("\n", offset) + 1 || text.length;
}
