// What termconv changes in the user's terminal is undone when it ends or is stopped, and done again when it goes on.
import { onExit } from "./exit.js";

export interface TerminalChange {
  /** Before the process is stopped. */
  suspend(): void;
  /** When it goes on, which after SIGSTOP is with no `suspend` before. */
  resume(): void;
}

const changes = new Set<TerminalChange>();
let watching = false;

function resume(): void {
  for (const change of changes) change.resume();
}

function stop(): void {
  for (const change of [...changes].reverse()) change.suspend();
  process.off("SIGTSTP", stop).off("SIGCONT", resume);
  // This returns once the process is continued, or at once if there is no shell to continue it.
  process.kill(process.pid, "SIGTSTP");
  process.on("SIGTSTP", stop).on("SIGCONT", resume);
  resume();
}

/** Returns a function that withdraws the change. */
export function aroundStops(change: TerminalChange): () => void {
  if (!watching && process.platform !== "win32") process.on("SIGTSTP", stop).on("SIGCONT", resume);
  watching = true;
  changes.add(change);
  return () => changes.delete(change);
}

/** Returns a function that puts the modes back for good. */
function holdModes(set: () => void, restore: () => void): () => void {
  const withdrawals = [onExit(restore), aroundStops({ suspend: restore, resume: set })];
  set();
  return () => {
    for (const withdraw of withdrawals) withdraw();
    restore();
  };
}

/** Makes each key arrive as it is typed, and unchanged. Returns a function that undoes that. */
export function takeKeyboard(): () => void {
  const { stdin } = process;
  if (!stdin.isTTY) return () => {};
  // Node does nothing if it believes that the mode is set already, and a shell may have changed it since.
  const set = (): void => void stdin.setRawMode(false).setRawMode(true);
  return holdModes(set, () => stdin.setRawMode(false));
}

/** Keeps the tty from changing what is written, as it would by putting a CR before each 0A. */
export async function takeOutput(): Promise<void> {
  if (process.platform === "win32") return;
  const { spawnSync } = await import("node:child_process");
  const stty = (mode: string): string =>
    String(spawnSync("stty", [mode], { stdio: [1, "pipe", "ignore"] }).stdout ?? "").trim();
  const saved = stty("-g");
  holdModes(
    () => stty("-opost"),
    () => stty(saved),
  );
}
