import { closeSync, fchmodSync, openSync, readlinkSync, renameSync, rmSync, statSync, writeSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { onExit } from "./exit.js";
import { faultText, OutputError } from "./messages.js";

/** Where a command's data goes. */
export interface Destination {
  readonly fd: number;
  /** Resolves once the bytes are taken, and may be reused. */
  write(bytes: Uint8Array | string): Promise<void>;
  /** Makes the result take the place of the old file. */
  commit(): void;
  /** Leaves the old file as it was. */
  discard(): void;
}

function outputFault(name: string, error: unknown): OutputError {
  // The reader has seen enough, as `head` does.
  if ((error as NodeJS.ErrnoException).code === "EPIPE") process.exit();
  return new OutputError(`${name}: ${faultText(error)}`);
}

function writeAll(fd: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; ) at += writeSync(fd, bytes, at);
}

let listening = false;

export const standardOutput: Destination = {
  fd: 1,
  write: (bytes) =>
    new Promise((done, reject) => {
      // A fault reaches the callback too, and is handled there.
      if (!listening) process.stdout.on("error", () => {});
      listening = true;
      process.stdout.write(bytes, (error) => (error ? reject(outputFault("standard output", error)) : done()));
    }),
  commit() {},
  discard() {},
};

const MOST_LINKS = 40;

/** Where a symbolic link leads, even if nothing is there yet. */
function followLinks(path: string): string {
  let target = path;
  for (let links = 0; links < MOST_LINKS; links++) {
    try {
      target = resolve(dirname(target), readlinkSync(target));
    } catch {
      break;
    }
  }
  return target;
}

let temporaries = 0;

/** A file is written under another name and renamed, so that a failure loses nothing. A device or FIFO is written directly. */
export function openOutput(path: string | undefined): Destination {
  if (path === undefined || path === "-" || path === "/dev/stdout") return standardOutput;
  const guarded = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      throw outputFault(path, error);
    }
  };
  const existing = guarded(() => statSync(path, { throwIfNoEntry: false }));
  const direct = existing !== undefined && (!existing.isFile() || /^\/(dev\/(fd|std)|proc\/)/.test(path));
  const target = followLinks(path);
  const temporary = join(dirname(target), `.termconv-${process.pid}-${temporaries++}.tmp`);
  const fd = guarded(() => (direct ? openSync(path, "a") : openSync(temporary, "wx")));
  let open = true;
  const close = (): void => {
    if (open) closeSync(fd);
    open = false;
  };
  const discard = (): void => {
    withdraw();
    close();
    if (!direct) rmSync(temporary, { force: true });
  };
  const withdraw = onExit(discard);
  return {
    fd,
    write: async (bytes) => guarded(() => writeAll(fd, typeof bytes === "string" ? Buffer.from(bytes) : bytes)),
    commit: () =>
      guarded(() => {
        if (existing && !direct) fchmodSync(fd, existing.mode);
        close();
        if (!direct) renameSync(temporary, target);
        withdraw();
      }),
    discard,
  };
}

export async function writeWhole(path: string | undefined, content: string): Promise<void> {
  const destination = openOutput(path);
  try {
    await destination.write(content);
    destination.commit();
  } finally {
    destination.discard();
  }
}

/** For a cleanup, which cannot wait. */
export const writeNow = (fd: number, bytes: Uint8Array | string): void => writeAll(fd, Buffer.from(bytes));
