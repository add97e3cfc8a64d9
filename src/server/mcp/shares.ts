/** Divides room among things of these sizes: the small ones get all that they need, and the others equal parts. */
export function sharesOf(sizes: number[], room: number): number[] {
  let left = Math.max(0, room);
  let waiting = sizes.length;
  for (const size of [...sizes].sort((a, b) => a - b)) {
    if (size > left / waiting) break;
    left -= size;
    waiting--;
  }
  return sizes.map((size) => (waiting === 0 ? size : Math.min(size, Math.floor(left / waiting))));
}
