import { applyEdits, type Edit, getNodeValue, type Node, parseTree, type Range, visit } from "./jsonc";
import { isObject, type JsonObject } from "../util/json";

interface Source {
  text: string;
  comments: Range[];
  /** The text with its comments blanked out, at the same offsets. */
  code: string;
  eol: string;
  indent: string;
}

/**
 * Changes JSON-with-comments so that it holds `target`, and touches nothing else. jsonc-parser's own `modify` deletes
 * the comments next to what it removes, and moves them away from their line when it adds.
 */
export function patchJsonc(text: string, target: JsonObject): string {
  const source = sourceOf(text);
  const { eol } = source;
  const root = parseTree(text, [], { allowTrailingComma: true });
  if (!root) {
    if (Object.keys(target).length === 0) return text;
    return patchJsonc(`${text}${text.trim() && !text.endsWith(eol) ? eol : ""}{}${eol}`, target);
  }
  return applyEdits(text, patchValue(source, root, target));
}

/** Takes these properties and items, which come from parsing `text`, out of it. */
export function removeMembers(text: string, members: Node[]): string {
  const source = sourceOf(text);
  const isKept = (node: Node): boolean => !members.includes(node);
  const remains = (node: Node | undefined): boolean => !node || (isKept(node) && remains(node.parent));
  const parents = new Set(members.flatMap(({ parent }) => (parent && remains(parent) ? [parent] : [])));
  const edits = [...parents].flatMap((parent) => changeMembers(source, parent, isKept, []));
  return applyEdits(text, edits);
}

function sourceOf(text: string): Source {
  const comments = findComments(text);
  const eol = /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";
  return { text, comments, code: blankOut(text, comments), eol, indent: /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  " };
}

function patchValue(source: Source, node: Node, target: unknown): Edit[] {
  if (node.type === "object" && isObject(target)) return patchObject(source, node, target);
  if (JSON.stringify(getNodeValue(node)) === JSON.stringify(target)) return [];
  if (node.type === "array" && Array.isArray(target)) return patchList(source, node, target);
  return [{ ...node, content: commentsIn(source, node) + format(source, target, indentAt(source, node.offset)) }];
}

function patchObject(source: Source, node: Node, target: JsonObject): Edit[] {
  const keyOf = (property: Node): string => property.children?.[0]?.value;
  // Of repeated keys the last one counts, as it does when the file is read.
  const values = new Map(node.children?.map((property) => [keyOf(property), property.children?.[1]]));
  const wanted = new Map(Object.entries(target).filter(([, value]) => value !== undefined));
  const indent = indentAt(source, node.offset) + source.indent;

  const edits: Edit[] = [];
  const additions: string[] = [];
  for (const [key, value] of wanted) {
    const existing = values.get(key);
    if (existing) edits.push(...patchValue(source, existing, value));
    else additions.push(`${JSON.stringify(key)}: ${format(source, value, indent)}`);
  }
  return [...edits, ...changeMembers(source, node, (property) => wanted.has(keyOf(property)), additions)];
}

/** The lists in the config files are sets of names, so their order is left as the user has it. */
function patchList(source: Source, node: Node, target: unknown[]): Edit[] {
  const textOf = (item: Node): string => JSON.stringify(getNodeValue(item));
  const present = new Set(node.children?.map(textOf));
  const wanted = new Set(target.map((item) => JSON.stringify(item)));
  const additions = [...wanted].filter((item) => !present.has(item));
  return changeMembers(source, node, (item) => wanted.has(textOf(item)), additions);
}

function changeMembers(source: Source, node: Node, keep: (member: Node) => boolean, additions: string[]): Edit[] {
  const members = node.children ?? [];
  const removed = members.filter((member) => !keep(member));
  const edits = removed.flatMap((member) => removeMember(source, member));

  const last = members.findLast(keep);
  const comma = last && commaAfter(source, last);
  if (last && !comma && additions.length > 0) edits.push({ offset: endOf(last), length: 0, content: "," });
  if (comma && additions.length === 0 && last !== members.at(-1)) edits.push(comma);
  return additions.length > 0 ? [...edits, append(source, node, additions)] : edits;
}

function removeMember(source: Source, member: Node): Edit[] {
  const comma = commaAfter(source, member);
  const endsItsLine = /^,?[ \t]*[\r\n]/.test(source.text.slice(endOf(member)));
  const lead = (endsItsLine ? /(\r\n|\r|\n)?[ \t]*$/ : /[ \t]*$/).exec(source.text.slice(0, member.offset))?.[0] ?? "";
  const comments = commentsIn(source, member);
  const cut = comments ? 0 : lead.length;
  return [{ offset: member.offset - cut, length: member.length + cut, content: comments }, ...(comma ? [comma] : [])];
}

function append(source: Source, node: Node, additions: string[]): Edit {
  const inside = source.text.slice(node.offset, endOf(node) - 1);
  const offset = node.offset + inside.trimEnd().length;
  const isEmpty = !node.children?.length;
  const isOneLine = !/[\r\n]/.test(inside);
  if (isOneLine && !(isEmpty && node.type === "object")) {
    const members = additions.map((addition) => addition.replace(/[\r\n]\s*/g, " ")).join(", ");
    return { offset, length: 0, content: isEmpty ? members : ` ${members}` };
  }
  const lineStart = source.eol + indentAt(source, node.offset);
  const lines = additions.map((addition) => lineStart + source.indent + addition).join(",");
  return { offset, length: 0, content: isOneLine ? lines + lineStart : lines };
}

/** The edit that would delete the comma after `member`. */
function commaAfter({ code }: Source, member: Node): Edit | undefined {
  const match = /^\s*,/.exec(code.slice(endOf(member)));
  return match ? { offset: endOf(member) + match[0].length - 1, length: 1, content: "" } : undefined;
}

/** The comments inside a node that is about to go, each on a line of its own. */
function commentsIn(source: Source, node: Node): string {
  const lineStart = source.eol + indentAt(source, node.offset);
  return source.comments
    .filter(({ offset }) => offset > node.offset && offset < endOf(node))
    .map(({ offset, length }) => source.text.slice(offset, offset + length) + lineStart)
    .join("");
}

function format(source: Source, value: unknown, indent: string): string {
  if (Array.isArray(value)) return `[${value.map((item) => JSON.stringify(item)).join(", ")}]`;
  const entries = isObject(value) ? Object.entries(value).filter(([, child]) => child !== undefined) : [];
  if (entries.length === 0) return JSON.stringify(value);

  const inner = indent + source.indent;
  const lines = entries.map(([key, child]) => `${inner}${JSON.stringify(key)}: ${format(source, child, inner)}`);
  return ["{", lines.join(`,${source.eol}`), `${indent}}`].join(source.eol);
}

function indentAt({ text }: Source, offset: number): string {
  const lineStart = text.lastIndexOf("\n", offset) + 1;
  return /^[ \t]*/.exec(text.slice(lineStart, offset))?.[0] ?? "";
}

function endOf(node: Node): number {
  return node.offset + node.length;
}

function findComments(text: string): Range[] {
  const comments: Range[] = [];
  visit(text, { onComment: (offset, length) => void comments.push({ offset, length }) }, { allowTrailingComma: true });
  return comments;
}

function blankOut(text: string, ranges: Range[]): string {
  const characters = text.split("");
  ranges.forEach(({ offset, length }) => characters.fill(" ", offset, offset + length));
  return characters.join("");
}
