// Asks the user's terminal about itself. The answers come in among the keys.
import { spawnSync } from "node:child_process";
import { closeSync, openSync, writeSync } from "node:fs";
import { ReadStream } from "node:tty";
import { dieOf, onExit } from "../io/exit.js";
import { isInForeground } from "./tty.js";

/** The answer to `ESC [ c`, which every terminal gives. That is asked last, so it shows that no more will come. */
export const ATTRIBUTES = /\x1b\[\?([\d;]*)c/;
const ANSWER = /\x1b(?:\[[?\d;]*[cRSt]|[P_].*?\x1b\\)/gs;
/** An answer may come over a slow line, and one that came too late would be typed at the shell. */
const PATIENCE_MS = 2000;
const CTRL_C = "\x03";

/** Node cannot see whether there is input without taking it, and what is taken cannot be put back. */
const hasKeysWaiting = (fd: number): boolean =>
  spawnSync("bash", ["-c", "read -t 0"], { stdio: [fd, "ignore", "ignore"] }).status === 0;

/** What was typed between a question and its answer, and so is lost to the shell. */
export const keysAmong = (answers: string): string => answers.replace(ANSWER, "");

/** Opens the terminal anew, since standard input may be the stream. */
function openTerminal(): number | undefined {
  try {
    return isInForeground(1) ? openSync("/dev/tty", "r+") : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Sends the questions, and returns all that the terminal sent back. If keys are waiting, it asks nothing and returns
 * `undefined`.
 */
export async function ask(questions: string): Promise<string | undefined> {
  const fd = openTerminal();
  if (fd === undefined) return "";
  // Keys are looked for twice: raw mode would spoil a waiting Ctrl-D, but half a line shows as waiting only in raw
  // mode.
  if (hasKeysWaiting(fd)) return void closeSync(fd);
  const terminal = new ReadStream(fd);
  const withdraw = onExit(() => terminal.setRawMode(false));
  terminal.setRawMode(true);
  try {
    if (hasKeysWaiting(fd)) return undefined;
    let answers = "";
    await new Promise<void>((done) => {
      setTimeout(done, PATIENCE_MS).unref();
      terminal.on("error", done).on("data", (bytes: Buffer) => {
        answers += bytes.toString("latin1");
        if (answers.includes(CTRL_C)) dieOf("SIGINT");
        if (ATTRIBUTES.test(answers)) done();
      });
      writeSync(fd, `${questions}\x1b[c`);
    });
    return answers;
  } finally {
    withdraw();
    terminal.setRawMode(false).destroy();
  }
}
