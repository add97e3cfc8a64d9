// Claude Desktop refuses a whole result of over 1 MB, and Claude one with an image of over 8,000 pixels a side.
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Image, Outcome } from "../../../core/messages/job";
import type { Caption } from "../../../core/messages/picture";
import { runProgram } from "../../../core/system/programs";
import { messageOf } from "../../../core/util/errors";
import { sharesOf } from "../shares";
import { longerSideOf } from "./sides";

/** Leaves room for the message around the result, and for the notes made here. */
const RESULT_BYTES = 980_000;
const MAX_SIDE = 8000;
/** Tried in turn. Models see no more than the first. */
const SIDES = [2000, 1400, 1000, 600];
const SHRINK_MS = 15_000;

/** `textBytes` is what the rest of the result takes. An image that can't be made to fit gives way to a note. */
export async function fitImages(outcome: Outcome, textBytes: number): Promise<Outcome> {
  const { images = [], picture } = outcome;
  const shares = sharesOf(
    images.map(({ data }) => data.length),
    RESULT_BYTES - textBytes,
  );
  const fitted = await Promise.all(images.map((image, index) => fit(image, shares[index] ?? 0)));
  const attached = fitted.filter((one) => typeof one !== "string");
  const recaption = (caption: Caption): Caption => {
    const one = fitted[(caption.attached ?? 0) - 1];
    if (one === undefined) return caption;
    return typeof one === "string"
      ? { source: caption.source, leftOut: one }
      : { ...caption, attached: attached.indexOf(one) + 1 };
  };
  const notes = fitted.flatMap((one, index) => {
    const path = images[index]?.path;
    return typeof one === "string" ? `An image was left out: ${one}${path ? ` It is at ${path}` : ""}` : [];
  });
  return {
    ...outcome,
    images: attached,
    picture: picture && { ...picture, images: picture.images?.map(recaption) },
    notes: [...outcome.notes, ...notes],
  };
}

/** The image as it is or shrunk, or why neither will do. */
async function fit(image: Image, room: number): Promise<Image | string> {
  const bytes = Buffer.from(image.data, "base64");
  const side = longerSideOf(bytes);
  if (image.data.length <= room && side <= MAX_SIDE) return image;

  const problem = side > MAX_SIDE ? "it has over 8,000 pixels a side" : "it would take the result over 1 MB";
  try {
    const data = await shrink(bytes, side || Infinity, room);
    return data ? { ...image, data, mimeType: "image/jpeg" } : `${problem}, even when shrunk.`;
  } catch (error) {
    return `${problem}, and could not be shrunk. ${messageOf(error)}`;
  }
}

async function shrink(bytes: Buffer, side: number, room: number): Promise<string | undefined> {
  const folder = await mkdtemp(join(tmpdir(), "raybridge-image-"));
  const [source, target] = [join(folder, "source"), join(folder, "shrunk.jpg")];
  const signal = AbortSignal.timeout(SHRINK_MS);
  try {
    await writeFile(source, bytes);
    for (const longest of new Set(SIDES.map((one) => Math.min(one, side)))) {
      const jpeg = ["-s", "format", "jpeg", "-s", "formatOptions", "70"];
      await runProgram("sips", [...jpeg, "-Z", String(longest), source, "--out", target], { signal });
      const shrunk = await readFile(target);
      const data = shrunk.toString("base64");
      if (data.length <= room && longerSideOf(shrunk) <= MAX_SIDE) return data;
    }
    return undefined;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
