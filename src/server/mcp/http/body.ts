import type { IncomingMessage } from "node:http";
import { ErrorCode } from "@modelcontextprotocol/sdk/types.js";
import { tryParseJson } from "../../../core/util/json";
import { LIMITS, MIB } from "../../../core/util/limits";
import { Refusal } from "./refusal";

export async function readJsonBody(request: IncomingMessage): Promise<unknown> {
  const json = tryParseJson(new TextDecoder().decode(await readBody(request, LIMITS.bodyBytes)));
  if (json === undefined) throw new Refusal(400, "The body is not valid JSON.", ErrorCode.ParseError);
  return json;
}

// The rest of a body that is too large is read and dropped. A client that is cut off would never see the refusal.
export function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  const limit = maxBytes < MIB ? `${maxBytes / 1024} KiB` : `${maxBytes / MIB} MiB`;
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on("error", reject).on("end", () => resolve(Buffer.concat(chunks)));
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size <= maxBytes) chunks.push(chunk);
      else reject(new Refusal(413, `The body is larger than ${limit}. Send less at once.`));
    });
  });
}
