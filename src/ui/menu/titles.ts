import { clip, oneLine } from "../../core/util/text";

const MAX_TITLE_LENGTH = 60;

/** Raycast confuses the actions of siblings that look the same. An item whose title is fine stays the same object. */
export function withDistinctTitles<T extends { title: string }>(items: T[], idOf: (item: T) => string): T[] {
  const titled = items.map((item) => ({ item, short: clip(oneLine(item.title), MAX_TITLE_LENGTH) }));
  const uses = new Map<string, number>();
  titled.forEach(({ short }) => uses.set(short, (uses.get(short) ?? 0) + 1));
  return titled.map(({ item, short }) => {
    const title = uses.get(short) === 1 ? short : `${short} (${oneLine(idOf(item))})`;
    return title === item.title ? item : { ...item, title };
  });
}
