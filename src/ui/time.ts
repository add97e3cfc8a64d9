export function timeOf(timestamp: number): string {
  return new Date(timestamp).toTimeString().slice(0, "00:00".length);
}
