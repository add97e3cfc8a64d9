import type { IncomingMessage } from "node:http";
import { ErrorCode } from "@modelcontextprotocol/sdk/types.js";
import { tryParseJson } from "../../../core/util/json";
import { LIMITS, MIB } from "../../../core/util/limits";
import { Refusal } from "./refusal";

export async function readJsonBody(request: IncomingMessage): Promise<unknown> {
  const json = tryParseJson(new TextDecoder().decode(await readBody(request)));
  if (json === undefined) throw new Refusal(400, "The body is not valid JSON.", ErrorCode.ParseError);
  return json;
}

// The rest of a body that is too large is read and dropped. A client that is cut off would never see the refusal.
function readBody(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on("error", reject).on("end", () => resolve(Buffer.concat(chunks)));
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size <= LIMITS.bodyBytes) chunks.push(chunk);
      else reject(new Refusal(413, `The body is larger than ${LIMITS.bodyBytes / MIB} MiB. Send less at once.`));
    });
  });
}
