import { server } from "./service";

export default async function Command(): Promise<void> {
  await fetch(`${server}/ping`, { method: "POST" });
}
