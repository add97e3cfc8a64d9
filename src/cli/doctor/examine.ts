import { discoverExtensions } from "../../core/catalog/discover";
import type { Paths } from "../../core/settings/paths";
import { NOTHING_EXPOSED, readToolsConfig } from "../../core/settings/tools-config";
import { readSetUp, tryReading } from "../set-up";
import { checkClients } from "./clients";
import { checkConnectivity } from "./connectivity";
import { checkAsking, checkExtension, checkFolders, checkSkipped } from "./extensions";
import { checkFile } from "./files";
import type { Finding } from "./finding";
import { checkPublicServer, checkServer } from "./server";
import { checkDisk, checkNode, checkPrivacy, checkRaycast } from "./system";

/** All the checks that change nothing. */
export async function examine(paths: Paths): Promise<Finding[]> {
  const discovery = discoverExtensions(paths);
  const tools = tryReading(() => readToolsConfig(paths, discovery.extensions));
  const config = tools.value?.config ?? NOTHING_EXPOSED;
  const setUp = readSetUp(paths, discovery.extensions, config);
  return [
    checkNode(),
    ...checkRaycast(paths),
    checkFolders(paths, discovery),
    ...checkAsking(config, discovery.extensions),
    ...checkFile(paths.tools, tools.error, tools.value?.flaws ?? []),
    ...checkFile(paths.preferences, setUp.error, setUp.flaws),
    ...checkPrivacy(paths),
    ...checkDisk(paths),
    ...(await checkServer(paths)),
    ...(await checkConnectivity(paths)),
    ...(await checkPublicServer(paths)),
    ...checkClients(paths),
    ...checkSkipped(discovery),
    ...setUp.extensions.map((readiness) => checkExtension(paths, config, readiness)),
  ];
}
