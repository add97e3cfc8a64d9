import { connect, type Socket } from "node:net";
import type { JsonObject } from "../../../core/util/json";
import { intercept } from "../../intercept";
import { gate } from "../gate";

/** What is written to these has been judged on its way through the old socket. */
export const replacements = new WeakSet<Socket>();

/** Connects anew for a socket whose server has hung up. Its client goes on with the old one, and notices nothing. */
export function redial(old: Socket, options: JsonObject): Socket {
  const open = "encrypted" in old ? process.getBuiltinModule("node:tls").connect : connect;
  const fresh: Socket = gate.unwatched(() => Reflect.apply(open, undefined, [options]));
  replacements.add(fresh);
  fresh.on("data", (chunk) => {
    if (old.timeout) old.setTimeout(old.timeout);
    if (!old.push(chunk)) fresh.pause();
  });
  fresh.on("end", () => old.push(null)).on("error", (error) => old.destroy(error));
  old.on("close", () => fresh.destroy());
  old._read = () => void fresh.resume();
  old._final = (done) => void fresh.end(done);
  intercept(old, ["ref"], (args, proceed) => fresh.ref() && proceed(args));
  intercept(old, ["unref"], (args, proceed) => fresh.unref() && proceed(args));
  return fresh;
}
