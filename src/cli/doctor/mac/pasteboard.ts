import * as z from "zod/mini";
import { runAutomation } from "../../../core/system/programs";
import { check } from "../../../core/util/json";
import { Doubt } from "./step";

const SAVE = `
  return $.NSPasteboard.generalPasteboard.pasteboardItems.js.map((item) =>
    item.types.js
      .map((type) => [type.js, item.dataForType(type)])
      .filter(([, data]) => !data.isNil())
      .map(([type, data]) => [type, data.base64EncodedStringWithOptions(0).js]),
  );`;
const RESTORE = `
  const items = input.map((types) => {
    const item = $.NSPasteboardItem.alloc.init;
    for (const [type, data] of types) {
      item.setDataForType($.NSData.alloc.initWithBase64EncodedStringOptions(data, 0), type);
    }
    return item;
  });
  const board = $.NSPasteboard.generalPasteboard;
  board.clearContents;
  if (items.length > 0 && !board.writeObjects($(items))) throw new Error("The clipboard could not be put back");`;

const itemsSchema = z.array(z.array(z.tuple([z.string(), z.string()])));

/** Runs `work`, and then puts every item back on the clipboard, in each of its forms. */
export async function keepingClipboard<T>(work: () => Promise<T>): Promise<T> {
  // Its error could quote the clipboard.
  const items = check(itemsSchema, await runAutomation(SAVE).catch(() => undefined)).data;
  if (!items) throw new Doubt("not checked, since what is on the clipboard could not be saved");
  // A password manager clears its secret only if nobody has written to the clipboard since.
  if (items.flat().some(([type]) => type === "org.nspasteboard.ConcealedType"))
    throw new Doubt("not checked, since a secret is on the clipboard");
  try {
    return await work();
  } finally {
    await runAutomation(RESTORE, items);
  }
}
