import { type ChildProcess, spawnSync } from "node:child_process";
import { childEnvironment } from "../../../core/system/environment";
import { MIB } from "../../../core/util/limits";

interface Listed {
  pid: number;
  parent: number;
  group: number;
  mayLeadSession: boolean;
}

const LISTING_MS = 2000;

/**
 * Kills each program's process group, and the groups that its descendants have formed, as `timeout` and interactive
 * shells do. A descendant with a session of its own has detached itself. Synchronous, since the bridge may be exiting.
 */
export function killFamilies(leaders: ChildProcess[]): void {
  if (leaders.length === 0) return;
  const isRunning = ({ exitCode, signalCode }: ChildProcess): boolean => exitCode === null && signalCode === null;
  // Held still, they can neither do more nor lose track of their children.
  leaders.filter(isRunning).forEach(({ pid }) => signalGroup(pid, "SIGSTOP"));

  const all = listProcesses();
  const wasReused = (leader: ChildProcess): boolean => !isRunning(leader) && all.some(({ pid }) => pid === leader.pid);
  const groups = new Set(leaders.filter((leader) => !wasReused(leader)).map(({ pid }) => pid));
  // A set's iteration takes in what is added on the way.
  for (const group of groups) {
    const members = new Set(all.filter((one) => one.group === group).map(({ pid }) => pid));
    for (const one of all) if (members.has(one.parent) && !one.mayLeadSession) groups.add(one.group);
    signalGroup(group, "SIGKILL");
  }
}

/** False if the group is gone. */
export function signalGroup(group: number | undefined, signal: NodeJS.Signals | 0): boolean {
  try {
    return group !== undefined && group > 1 && process.kill(-group, signal);
  } catch {
    return false;
  }
}

/** Empty if `ps` fails, which leaves the programs' own groups to be killed. */
function listProcesses(): Listed[] {
  const { stdout } = spawnSync("ps", ["-A", "-o", "pid=", "-o", "ppid=", "-o", "pgid=", "-o", "stat="], {
    env: childEnvironment(),
    encoding: "utf8",
    timeout: LISTING_MS,
    maxBuffer: 16 * MIB,
  });
  return [...(stdout ?? "").matchAll(/^ *(\d+) +(\d+) +(\d+) +(\S+)/gm)].map(([, pid, parent, group, state]) => ({
    pid: Number(pid),
    parent: Number(parent),
    group: Number(group),
    // macOS no longer tells that of a zombie.
    mayLeadSession: /[sZ]/.test(state ?? ""),
  }));
}
