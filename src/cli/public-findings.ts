import { checkPublicUrl } from "../core/hosted/check";
import { findPublicServer } from "../core/hosted/public-url";
import type { Paths } from "../core/settings/paths";
import type { Finding } from "./findings";

export async function checkPublicServer(paths: Paths): Promise<Finding[]> {
  const server = findPublicServer(paths);
  const verdicts = server ? await checkPublicUrl(paths, server) : [];
  return verdicts.map((verdict) => ({ subject: "Public URL", ...verdict }));
}
