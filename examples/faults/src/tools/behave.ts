import { getPreferenceValues } from "@raycast/api";

type Input = {
  /** How long to take. */
  waitMs?: number;
};

let calls = 0;

export default async function tool({ waitMs = 0 }: Input): Promise<object> {
  await new Promise((resolve) => setTimeout(resolve, waitMs));
  return { calls: ++calls, label: getPreferenceValues().label };
}
