import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { writeSync } from "node:fs";

type Input = {
  /** The way to misbehave. */
  how:
    | "loop"
    | "never-settle"
    | "hang"
    | "exit"
    | "signal-self"
    | "abort"
    | "throw-in-timer"
    | "throw-later"
    | "reject-later"
    | "throw-null"
    | "exhaust-heap"
    | "grow-one-array"
    | "hoard-buffers"
    | "return-circle"
    | "return-too-much"
    | "print";
};

const never = new Promise(() => {});

function fail(): never {
  throw new Error("Thrown out of turn");
}

const FAULTS: Record<Input["how"], () => unknown> = {
  loop() {
    for (;;);
  },
  "never-settle": () => never,
  hang: () => new Promise(() => setInterval(() => {}, 1000)),
  exit: () => process.exit(7),
  "signal-self": () => process.kill(process.pid, "SIGKILL"),
  abort: () => process.abort(),
  "throw-in-timer": () => new Promise(() => setTimeout(fail, 10)),
  "throw-later": () => void setTimeout(fail, 100).unref(),
  "reject-later": () => void setTimeout(() => Promise.reject(new Error("Rejected late")), 100),
  "throw-null": () => Promise.reject(null),
  "exhaust-heap"() {
    for (const hoard = []; ;) hoard.push(new Array(100_000).fill(0));
  },
  "grow-one-array"() {
    for (const numbers = []; ;) numbers.push(0.5);
  },
  "hoard-buffers"() {
    // Enough to pass the limit, and not enough to harm a machine on which nothing enforces it.
    const hoard = Array.from({ length: 100 }, () => Buffer.alloc(10 * 1024 * 1024, 1));
    while (hoard.length > 0);
  },
  "return-circle"() {
    const circle: unknown[] = [];
    circle.push(circle);
    return circle;
  },
  "return-too-much": () => "x".repeat(9 * 1024 * 1024),
  async print() {
    console.log("NOISE");
    console.error("NOISE");
    process.stdout.write("NOISE");
    writeSync(1, "NOISE");
    execSync("echo NOISE", { stdio: "inherit" });
    await once(spawn("echo", ["NOISE"], { stdio: [0, 1, 2] }), "exit");
    return "printed";
  },
};

export default async function tool({ how }: Input): Promise<unknown> {
  return FAULTS[how]();
}
