// What termconv changes in the user's terminal is undone when it ends or is stopped, and done again when it goes on.
import { spawnSync } from "node:child_process";
import { fstatSync } from "node:fs";
import { processStatus, statOf } from "../../host/paths.js";
import { dieOf, endingSignal, onExit } from "../io/exit.js";
import { endMessagesWithCr } from "../io/messages.js";

interface TerminalChange {
  /** Called before the process is stopped. */
  suspend(): void;
  /** Called when the process continues. After SIGSTOP, no `suspend` has come before it. */
  resume(): void;
}

const changes = new Set<TerminalChange>();
let watching = false;

/**
 * A shell's `kill` continues a stopped job in the background, where touching the tty would stop it again before it
 * could end. So its signal gets a whole turn of the event loop to arrive first.
 */
function resume(): void {
  const resumeAll = (): void => {
    if (!endingSignal()) for (const change of changes) change.resume();
  };
  setImmediate(() => setImmediate(resumeAll));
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

/** Whether this tty now belongs to another job. Only Linux tells. */
function isInBackground(fd: number): boolean {
  const [, , group, , tty, foregroundGroup] = processStatus("self");
  return Number(tty) === fstatSync(fd).rdev && group !== foregroundGroup;
}

/**
 * Whether the tty is this job's controlling terminal, with the job in the foreground. Where the system does not tell,
 * the answer is yes.
 */
export function isInForeground(fd: number): boolean {
  const [, , group, , tty, foregroundGroup] = processStatus("self");
  return (
    tty === undefined ||
    (group === foregroundGroup && [Number(tty), statOf("/dev/tty")?.rdev].includes(fstatSync(fd).rdev))
  );
}

/** Returns a function that puts the modes back for good. */
function holdModes(fd: number, setModes: () => void, restoreModes: () => void): () => void {
  let held = false;
  const set = (): void => {
    held = !isInBackground(fd);
    // A background job stops itself. The system would stop it inside a call that it then restarts, where no signal
    // could be handled.
    if (held) setModes();
    else process.kill(process.pid, "SIGTTOU");
  };
  const restore = (): void => {
    if (held && !isInBackground(fd)) restoreModes();
    held = false;
  };
  const withdrawals = [onExit(restore), aroundStops({ suspend: restore, resume: set })];
  set();
  return () => {
    for (const withdraw of withdrawals) withdraw();
    restore();
  };
}

function stty(fd: number, mode: string): string {
  return String(spawnSync("stty", [mode], { stdio: [fd, "pipe", "ignore"] }).stdout ?? "").trim();
}

/**
 * Makes each key arrive as it is typed, and unchanged. With `obeysXoff` the tty still takes XOFF and XON for itself.
 * Returns a function that undoes that.
 */
export function takeKeyboard(obeysXoff: boolean): () => void {
  const { stdin } = process;
  if (!stdin.isTTY) return () => {};
  onExit(() => {
    const signal = endingSignal();
    // An ordinary exit has Node set the tty's modes once more, which would stop a job in the background.
    if (signal && isInBackground(0)) dieOf(signal);
  });
  // Node does nothing if it believes that the mode is set already, and a shell may have changed it since.
  const set = (): void => {
    stdin.setRawMode(false).setRawMode(true);
    if (obeysXoff) stty(0, "ixon");
  };
  return holdModes(0, set, () => stdin.setRawMode(false));
}

/** Keeps the tty from changing what is written, as it would by putting a CR before each 0A. */
export function takeOutput(): void {
  if (process.platform === "win32") return;
  const saved = stty(1, "-g");
  endMessagesWithCr();
  holdModes(
    1,
    () => stty(1, "-opost"),
    () => stty(1, saved),
  );
}
