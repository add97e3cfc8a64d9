import { sha256 } from "../../core/util/names";

const LENGTH = 12;

/** Text that shows whether it came back as it was handed out. It is no signature: anyone can make one. */
export function withChecksum(text: string): string {
  return `${text}.${sha256(text).slice(0, LENGTH)}`;
}

export function withoutChecksum(checked: string): string | undefined {
  const text = checked.slice(0, -LENGTH - 1);
  return withChecksum(text) === checked ? text : undefined;
}
