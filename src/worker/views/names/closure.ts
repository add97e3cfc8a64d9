import { isObject, type JsonObject } from "../../../core/util/json";

/** The inspector reaches a value only by an expression, so one is put here for the moment. */
const SHELF = "__raybridgeShelf";

/**
 * The variables of the innermost scope that a function has closed over. Only Node's inspector can tell them, which
 * opens no port for that, and answers its own thread at once.
 */
export function variablesOf(handler: unknown): JsonObject {
  const inspector = process.features.inspector ? process.getBuiltinModule("node:inspector") : undefined;
  if (!inspector || typeof handler !== "function") return {};
  const shelf: { handler: unknown; scope?: unknown } = { handler };
  const session = new inspector.Session();
  Reflect.set(globalThis, SHELF, shelf);
  try {
    session.connect();
    session.post("Runtime.evaluate", { expression: `${SHELF}.handler` }, (_, found) =>
      session.post("Runtime.getProperties", { objectId: found?.result.objectId ?? "", ownProperties: true }, (_, all) =>
        session.post("Runtime.callFunctionOn", {
          objectId: all?.internalProperties?.find(({ name }) => name === "[[Scopes]]")?.value?.objectId,
          functionDeclaration: `function () { ${SHELF}.scope = this[0].object; }`,
        }),
      ),
    );
  } finally {
    session.disconnect();
    Reflect.deleteProperty(globalThis, SHELF);
  }
  return isObject(shelf.scope) ? shelf.scope : {};
}
