import { isObject } from "../../../core/util/json";

export interface Operation {
  type: string;
  name?: string;
}

const FIELDS = ["query", "variables", "operationName", "extensions"];
const DEFINITIONS = ["query", "mutation", "subscription", "fragment"];
/** A comment, a block string, a string, a name, or one other character. */
const TOKEN = /#[^\n\r]*|"""(?:\\"""|[^])*?"""|"(?:\\.|[^"\\\n\r])*"|\w+|[^\s,]/g;
const CLOSING = new Map(["{}", "()", "[]"].map((pair) => [pair[0], pair[1]]));

/** What a GraphQL request, or a batch of them, would run. Nothing if any part of it is something else. */
export function operationsIn(body: unknown): Operation[] | undefined {
  const operations = [body].flat().map(operationIn);
  return operations.length > 0 && operations.every((one) => one !== undefined) ? operations : undefined;
}

function operationIn(request: unknown): Operation | undefined {
  if (!isObject(request) || typeof request.query !== "string") return undefined;
  if (Object.keys(request).some((field) => !FIELDS.includes(field))) return undefined;
  const all = definitionsIn(request.query)?.filter(({ type }) => type !== "fragment") ?? [];
  const named = all.filter(({ name }) => name === request.operationName);
  // Where the choice is not clear, a server might take any.
  const candidates = request.operationName && named.length > 0 ? named : all;
  return candidates.find(({ type }) => type !== "query") ?? candidates[0];
}

/** Reads the top level of a document. Nothing unless that is a row of whole definitions. */
function definitionsIn(document: string): Operation[] | undefined {
  const definitions: Operation[] = [];
  const expected: string[] = [];
  let current: Operation | undefined;
  let previous = "";
  for (const [token] of document.matchAll(TOKEN)) {
    if (token.startsWith("#")) continue;
    if (token === '"') return undefined;
    if (!current) {
      if (token !== "{" && !DEFINITIONS.includes(token)) return undefined;
      definitions.push((current = { type: token === "{" ? "query" : token }));
    } else if (expected.length === 0 && /^\w/.test(token)) {
      const isName = previous === current.type && current.name === undefined;
      if (isName) current.name = token;
      else if (previous !== "@" && current.type !== "fragment") return undefined;
    }
    previous = token;

    const closing = CLOSING.get(token);
    if (closing) expected.push(closing);
    else if ("})]".includes(token) && expected.pop() !== token) return undefined;
    if (token === "}" && expected.length === 0) current = undefined;
  }
  return current ? undefined : definitions;
}
