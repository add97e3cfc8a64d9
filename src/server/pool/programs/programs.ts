import type { ProgramRequest } from "../../../core/messages/worker";
import { killFamilies, signalGroup } from "./families";
import { Program } from "./program";

/**
 * The programs of one worker. The bridge's own thread starts them: only the thread that started a program can collect
 * it, so those that outlive a worker would stay zombies, and a worker inside Node's own `execSync` cannot be ended.
 */
export class Programs {
  /** Each with whether it may live on. */
  readonly #started = new Map<Program, boolean>();
  /** Those that a view started merely by being shown. */
  readonly #ofView = new WeakSet<Program>();
  #hasSucceeded = false;
  /** A view is open, and none of its actions has run since it opened. */
  isOnlyShowing = false;

  /** A call begins. What it starts lives on only if it succeeds. */
  begin(): void {
    this.#hasSucceeded = false;
  }

  /** The call has succeeded. What a view started for its own sake ends with it, unless it `hasLeft` Raycast's window. */
  keep(hasLeft: boolean): void {
    this.#hasSucceeded = true;
    if (hasLeft) this.isOnlyShowing = false;
    for (const program of this.#started.keys())
      if (hasLeft || !this.#ofView.has(program)) this.#started.set(program, true);
  }

  start(request: ProgramRequest): void {
    const program = new Program(request, (pid) => [...this.#started.keys()].find(({ child }) => child?.pid === pid));
    const { child } = program;
    if (!child) return;
    if (this.isOnlyShowing) this.#ofView.add(program);
    this.#started.set(program, (this.#hasSucceeded && !this.isOnlyShowing) || request.launch.isDetached);
    // A shell may leave jobs behind in its group.
    child.on("close", () => signalGroup(child.pid, 0) || this.#started.delete(program));
  }

  /** The worker is done with its programs. Those that may live on are let go, and the others end. */
  close(): void {
    if (this.#started.size === 0) return;
    const doomed = [...this.#started].flatMap(([program, isKept]) => (isKept ? [] : program));
    killFamilies(doomed.flatMap(({ child }) => child ?? []));
    this.#started.forEach((isKept, program) => (isKept ? program.release() : program.drop()));
    this.#started.clear();
  }
}
