import { fitImages } from "../../../server/mcp/images/fit";
import { longerSideOf } from "../../../server/mcp/images/sides";
import type { Step } from "./step";

/** A black PNG of 8,800 by 22 pixels, which is wider than clients take. */
const TOO_WIDE =
  "iVBORw0KGgoAAAANSUhEUgAAImAAAAAWAQAAAADJaJJfAAAALklEQVR42u3BAQ0AAADCoPdPbQ8HFAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA/wZengABD7HNogAAAABJRU5ErkJggg==";

export const IMAGES: Step = {
  subject: "Images",
  fix: "Report it, with this output. Until then, a large image is left out of a result.",
  async run() {
    const outcome = { text: "", isError: false, notes: [], images: [{ data: TOO_WIDE, mimeType: "image/png" }] };
    const { images: [shrunk] = [], notes } = await fitImages(outcome, 0);
    const side = shrunk && longerSideOf(Buffer.from(shrunk.data, "base64"));
    if (!side) throw new Error(notes[0] ?? "`sips` wrote something that is no image.");
    return `\`sips\` shrinks an image that is too wide for clients, to ${side} pixels`;
  },
};
