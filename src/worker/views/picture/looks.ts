import { basename } from "node:path";
import type { Badge } from "../../../core/messages/picture";
import { isObject } from "../../../core/util/json";
import { clip, joinPresent } from "../../../core/util/text";
import { ENUMS } from "../../shim/enums";
import { textOf } from "../render/tree";

/** Each name holds up to this angle on the colour wheel. */
const HUES = Object.entries({ red: 15, orange: 42, yellow: 70, green: 170, blue: 255, purple: 295, magenta: 340 });
const ICON_NAMES = new Map(
  Object.entries(ENUMS.Icon)
    .reverse()
    .map(([name, value]) => [
      value,
      name.replace(/(?<=[a-z])(?=[A-Z\d])|(?<=[A-Z])(?=[A-Z][a-z])/g, " ").toLowerCase(),
    ]),
);

/** The file, URL, emoji or built-in icon behind any of the ways to give Raycast an image. */
export function sourceOf(image: unknown): string | undefined {
  if (!isObject(image)) return textOf(image);
  return sourceOf(image.value ?? image.source ?? image.light ?? image.color ?? image.fileIcon);
}

/** An icon in words, such as "green check circle". A photo or an app's icon has none, beyond its tooltip. */
export function iconWords(icon: unknown): string | undefined {
  const outer = isObject(icon) ? icon : {};
  const image = outer.value ?? icon;
  const { tintColor, fileIcon } = isObject(image) ? image : { tintColor: undefined, fileIcon: undefined };
  const look = joinPresent([colorWords(tintColor), !fileIcon && nameOf(sourceOf(image) ?? "")], " ");
  return joinPresent([look, textOf(outer.tooltip)], ", ") || undefined;
}

/** An accessory or a tag. One that has several texts gives a badge for each. */
export function badgesOf(part: unknown): Badge[] {
  if (!isObject(part)) return textOf(part) ? [{ text: textOf(part) }] : [];
  const [shown, ...others] = [part.text, part.tag, part.date].filter(textOf);
  const [text, tooltip] = [textOf(shown), textOf(part.tooltip)];
  const tinted = shown ?? part.text ?? part.tag;
  const look = joinPresent([iconWords(part.icon), colorWords(isObject(tinted) ? tinted.color : part.color)], ", ");
  if (!text && !look && !tooltip) return [];
  return [
    { text, look: look || undefined, tooltip: tooltip === text ? undefined : tooltip },
    ...others.flatMap((other) => badgesOf(textOf(other))),
  ];
}

export function colorWords(color: unknown): string | undefined {
  if (isObject(color)) return colorWords(color.light ?? color.dark);
  if (typeof color !== "string" || color === ENUMS.Color.PrimaryText) return undefined;
  if (color === ENUMS.Color.SecondaryText) return "gray";
  const channels = channelsOf(color);
  return channels ? hueOf(channels) : color.replace(/^raycast-/, "");
}

function nameOf(source: string): string | undefined {
  if (/^(https?|data):/i.test(source)) return undefined;
  return ICON_NAMES.get(source) ?? clip(basename(source).replace(/(@\w+)?\.\w{3,4}$/, ""), 60);
}

function channelsOf(color: string): number[] | undefined {
  if (/^rgba?\(/.test(color)) return color.match(/[\d.]+/g)?.map(Number);
  const digits = /^#?([\da-f]{3,8})$/i.exec(color)?.[1];
  return digits?.match(digits.length < 6 ? /./g : /../g)?.map((part) => parseInt(part.padEnd(2, part), 16));
}

function hueOf([red = 0, green = 0, blue = 0]: number[]): string {
  if (Math.max(red, green, blue) - Math.min(red, green, blue) < 32) return "gray";
  const angle = (Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) * 180) / Math.PI;
  return HUES.find(([, end]) => (angle + 360) % 360 < end)?.[0] ?? "red";
}
