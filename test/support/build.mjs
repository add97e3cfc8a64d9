import { buildExamples, buildRayBridge } from "../../scripts/lib/ray.mjs";
import { buildRaycastApp } from "./raycast-app.mjs";

export async function setup() {
  await Promise.all([buildExamples(), buildRayBridge(), buildRaycastApp()]);
}
