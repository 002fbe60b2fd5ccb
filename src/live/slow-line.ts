// Old games have no clock but the time that their output takes.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { BITS_PER_BYTE } from "../convert/conversion.js";
import type { Endpoint } from "./endpoint.js";
import type { Program } from "./pty.js";

/** The output is shown in steps of this length, and may be this far ahead of the line. */
const STEP_MS = 15;
const SURVEY_MS = 1000;
/** In the fields of /proc/PID/stat that follow the name. */
const [GROUP, CAUGHT_SIGNALS] = [2, 31];
const SIGCONT_BIT = 1n << 17n;

function statusOf(pid: string): string[] {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    return stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  } catch {
    // The process has ended.
    return [];
  }
}

/** A program that catches SIGCONT draws its screen again each time, as vim does. Only Linux tells. */
function canBeStopped(group: number): boolean {
  if (!existsSync("/proc/self/stat")) return false;
  return !readdirSync("/proc")
    .filter((name) => /^\d/.test(name))
    .map(statusOf)
    .some((fields) => Number(fields[GROUP]) === group && (BigInt(fields[CAUGHT_SIGNALS]) & SIGCONT_BIT) !== 0n);
}

/** A pty holds many seconds of a slow line, by which a game would run ahead. So it is stopped while the line is busy. */
class Brake {
  private isOn = false;
  private works = existsSync("/proc/self/stat");
  private surveyed = Number.NEGATIVE_INFINITY;

  constructor(private readonly program: Program) {}

  apply(): void {
    const { program } = this;
    if (program.status !== undefined) return;
    if (performance.now() - this.surveyed > SURVEY_MS) {
      // Unless that is known to do harm, the stop comes first, since a fast program would fill the pty during the survey.
      if (this.works) this.stop();
      this.works = canBeStopped(program.pid);
      this.surveyed = performance.now();
    }
    if (!this.works) this.release();
    else if (!this.isOn) this.stop();
  }

  /** Lets it go on once all that it wrote before it stopped has been shown. */
  async ease(): Promise<void> {
    if (this.isOn && !(await this.program.hasMoreOutput())) this.release();
  }

  release(): void {
    if (this.isOn) this.program.kill("SIGCONT");
    this.isOn = false;
  }

  private stop(): void {
    this.program.kill("SIGSTOP");
    this.isOn = true;
  }
}

async function* paced(program: Program, baud: number): AsyncGenerator<Uint8Array> {
  const msPerByte = (1000 * BITS_PER_BYTE) / baud;
  const step = Math.ceil(STEP_MS / msPerByte);
  const brake = new Brake(program);
  let freeAt = 0;
  try {
    for await (const bytes of program.received) {
      freeAt = Math.max(freeAt, performance.now() - STEP_MS);
      if (freeAt + bytes.length * msPerByte > performance.now() + STEP_MS) brake.apply();
      for (let at = 0; at < bytes.length && !program.closed; at += step) {
        const part = bytes.subarray(at, at + step);
        yield part;
        freeAt += part.length * msPerByte;
        if (freeAt > performance.now() + STEP_MS) await sleep(freeAt - performance.now());
      }
      await brake.ease();
    }
  } finally {
    brake.release();
  }
}

/** The program, as it would be at the far end of a line of that speed. */
export const onSlowLine = (program: Program, baud: number): Endpoint => ({
  received: paced(program, baud),
  send: (bytes) => program.send(bytes),
});
