import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { feederOf, type StreamSubject } from "../compare/subject.js";
import type { Source, SourceOptions } from "../convert/source.js";
import { Output } from "../util/output.js";

const MOST_IN_MEMORY = 1 << 20;
const SLICE = 16 * 1024;

/** A recording can be checked after its session is closed, so its file lasts as long as it does. */
const files = new FinalizationRegistry<number>((fd) => closeSync(fd));
const recordings = new WeakMap<object, Recording>();

export const recordingOf = (session: unknown): Recording | undefined => recordings.get(session as object);

/** The file is unlinked at once, so it disappears when the process ends, even by a crash. */
function openNamelessFile(): number {
  const folder = mkdtempSync(join(tmpdir(), "termconv-session-"));
  try {
    return openSync(join(folder, "output"), "wx+", 0o600);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** All that a session's program has sent, so that a check can make any view of it. */
export class Recording {
  readonly subject: StreamSubject;
  readonly options: SourceOptions;
  private readonly latest = new Output();
  private fd: number | undefined;

  constructor(session: object, source: Source) {
    const { size, palette, codePage, dialectOptions } = source.options;
    this.options = { from: source.dialect.name, size, palette, charset: codePage?.name, dialectOptions };
    this.subject = { name: "the session", source, open: () => feederOf(this.slices()) };
    recordings.set(session, this);
  }

  add(bytes: Uint8Array): void {
    const { latest } = this;
    latest.append(bytes);
    if (latest.length < MOST_IN_MEMORY) return;
    if (this.fd === undefined) {
      this.fd = openNamelessFile();
      files.register(this, this.fd);
    }
    writeFileSync(this.fd, latest.take());
  }

  /** Each slice is valid only until the next. All of them must be read before more bytes are added. */
  *slices(): Generator<Uint8Array, void> {
    const buffer = new Uint8Array(SLICE);
    for (let position = 0; this.fd !== undefined; ) {
      const count = readSync(this.fd, buffer, 0, SLICE, position);
      if (count === 0) break;
      position += count;
      yield buffer.subarray(0, count);
    }
    const { bytes, length } = this.latest;
    for (let at = 0; at < length; at += SLICE) yield bytes.subarray(at, Math.min(at + SLICE, length));
  }
}
