/** For an error at the step `number`, which counts from 1. */
export function progressBefore(number: number): string {
  if (number === 1) return "No step ran before it.";
  return `${number === 2 ? "Step 1" : `Steps 1 to ${number - 1}`} already ran, and would run again if sent again.`;
}
