import { fstatSync } from "node:fs";
import { statOf } from "../../host/paths.js";
import type { Flags } from "../args/flags.js";
import { writersBehind } from "../terminal/tty-writer.js";
import { onExit } from "./exit.js";
import { inputPath } from "./input.js";
import { beforeMessages, writeError } from "./messages.js";
import { isStandardOutput } from "./output.js";

const FIRST_DRAW_MS = 500;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;

const mebibytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MiB`;

function clock(seconds: number): string {
  const whole = Math.ceil(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

/** The text of the progress bar. `total` is 0 if it is not known. */
export function progressLine(done: number, total: number, seconds: number): string {
  const rate = `${mebibytes(done / seconds)}/s`;
  if (total === 0 || done === 0) return `${mebibytes(done)}  ${rate}`;
  const share = Math.min(1, done / total);
  const bar = "#".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
  return `[${bar}] ${mebibytes(done)} of ${mebibytes(total)}  ${rate}  ${clock((seconds * (1 - share)) / share)} left`;
}

/** A bar on standard error, for work that turns out to be long. */
export class Progress {
  /** The bytes of the files that are finished. */
  finished = 0;
  private readonly started = performance.now();
  private due = this.started + FIRST_DRAW_MS;
  private drawn = false;

  constructor(private readonly total: number) {
    beforeMessages(this.clear);
  }

  update(read: number): void {
    const now = performance.now();
    if (now < this.due || writersBehind().length > 0) return;
    this.due = now + REDRAW_MS;
    this.drawn = true;
    const line = progressLine(this.finished + read, this.total, (now - this.started) / 1000);
    writeError(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  readonly clear = (): void => {
    if (this.drawn) writeError("\r\x1b[K");
    this.drawn = false;
  };
}

/** The bytes in these files. A pipe counts as none. */
const totalSize = (paths: readonly string[]): number =>
  paths.reduce((total, path) => total + Number(statOf(inputPath(path))?.size ?? 0), 0);

/** `more` is the size of any inputs that have no path. */
export function progressFor(paths: readonly string[], flags: Flags, more = 0): Progress | undefined {
  // In a pipeline, the terminal belongs to whatever comes last.
  const toFile =
    flags.outDir !== undefined ||
    !isStandardOutput(flags.output) ||
    !(fstatSync(1).isFIFO() || fstatSync(1).isSocket() || process.stdout.isTTY);
  if (!toFile || flags.quiet || !fstatSync(2).isCharacterDevice() || !process.stderr.isTTY) return undefined;
  const progress = new Progress(totalSize(paths) + more);
  onExit(progress.clear);
  return progress;
}
