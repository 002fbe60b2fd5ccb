// Old games have no clock but the time that their output takes.
import { existsSync, readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { BITS_PER_BYTE } from "../convert/conversion.js";
import { processStatus } from "../host/paths.js";
import { CTRL_C } from "../util/control-codes.js";
import type { Endpoint } from "./endpoint.js";
import type { Program } from "./pty.js";

/** The output is shown in steps of this length, and may be this far ahead of the line. */
const STEP_MS = 15;
/** How often to ask again whether the program can be stopped. */
const SURVEY_MS = 1000;
/** Only Linux tells which signals a program catches. */
const HAS_PROC = process.platform === "linux" && existsSync("/proc/self");
/** These are indexes into the fields that `processStatus` returns. */
const [GROUP, CAUGHT_SIGNALS] = [2, 31];
const SIGCONT_BIT = 1n << 17n;

/** A program that catches SIGCONT draws its screen again each time, as vim does. */
function canBeStopped(group: number): boolean {
  return !readdirSync("/proc")
    .filter((name) => /^\d/.test(name))
    .map(processStatus)
    .some((fields) => Number(fields[GROUP]) === group && (BigInt(fields[CAUGHT_SIGNALS]) & SIGCONT_BIT) !== 0n);
}

/** Passes on a program's output at the speed of a serial line. */
export class SlowLine implements Endpoint {
  readonly received = this.read();
  private readonly msPerByte: number;
  private mayHold = HAS_PROC;
  private surveyed = Number.NEGATIVE_INFINITY;
  /** After Ctrl-C the waiting output is shown at once, so that the stopped program can act on the key. */
  private isInterrupted = false;

  constructor(
    private readonly program: Program,
    baud: number,
  ) {
    this.msPerByte = (1000 * BITS_PER_BYTE) / baud;
  }

  send(bytes: Uint8Array): Promise<void> {
    this.isInterrupted ||= this.program.isHeld && bytes.includes(CTRL_C);
    return this.program.send(bytes);
  }

  private get isPaced(): boolean {
    return !this.isInterrupted && !this.program.wasSignalled;
  }

  private async *read(): AsyncGenerator<Uint8Array> {
    const { program, msPerByte } = this;
    const step = Math.ceil(STEP_MS / msPerByte);
    let freeAt = 0;
    try {
      for await (const bytes of program.received) {
        freeAt = Math.max(freeAt, performance.now() - STEP_MS);
        if (this.isPaced && freeAt + bytes.length * msPerByte > performance.now() + STEP_MS) this.holdProgram();
        let at = 0;
        for (; at < bytes.length && this.isPaced; at += step) {
          const part = bytes.subarray(at, at + step);
          yield part;
          freeAt += part.length * msPerByte;
          if (freeAt > performance.now() + STEP_MS) await sleep(freeAt - performance.now());
        }
        if (at < bytes.length) yield bytes.subarray(at);
        if (!program.isHeld || (await program.hasMoreOutput())) continue;
        program.hold(false);
        this.isInterrupted = false;
      }
    } finally {
      program.hold(false);
    }
  }

  /** A pty holds many seconds of output at a slow speed, so a game would run ahead of its screen unless it is stopped. */
  private holdProgram(): void {
    const { program } = this;
    if (program.status !== undefined) return;
    // The program is stopped first, since a fast one would fill the pty while `canBeStopped` reads /proc.
    program.hold(this.mayHold);
    if (!HAS_PROC || performance.now() - this.surveyed < SURVEY_MS) return;
    this.mayHold = canBeStopped(program.pid);
    this.surveyed = performance.now();
    program.hold(this.mayHold);
  }
}
