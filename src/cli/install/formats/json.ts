import { lineAt } from "../../../core/settings/encoding";
import { getNodeValue, type ParseError, parseTree } from "../../../core/settings/jsonc";
import { patchJsonc } from "../../../core/settings/jsonc-patch";
import { type Format, Unparsable, withValue } from "./format";

/** With or without comments. */
export const json: Format = {
  parse(text) {
    const errors: ParseError[] = [];
    const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (errors[0]) throw new Unparsable("JSON", lineAt(text, errors[0].offset));
    return tree && getNodeValue(tree);
  },
  add: (text, path, value) => patchJsonc(text, withValue(json.parse(text), path, value)),
  remove: (text, path) => json.add(text, path, undefined),
};
