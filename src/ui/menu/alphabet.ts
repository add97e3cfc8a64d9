const GROUP_SIZE = 8;

export interface Group<T> {
  /** Such as "A–C". A list that is short enough has one group, without a title. */
  title?: string;
  items: T[];
}

/** Divides items that are sorted by title into short runs of whole initials. */
export function byInitials<T extends { title: string }>(items: T[]): Group<T>[] {
  const runs: T[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && (run.length < GROUP_SIZE || initialOf(run.at(-1)) === initialOf(item))) run.push(item);
    else runs.push([item]);
  }
  return runs.map((run) => ({
    title: runs.length > 1 ? [...new Set([run[0], run.at(-1)].map(initialOf))].join("–") : undefined,
    items: run,
  }));
}

function initialOf(item: { title: string } | undefined): string {
  const [initial = ""] = item?.title ?? "";
  return initial.toUpperCase();
}
