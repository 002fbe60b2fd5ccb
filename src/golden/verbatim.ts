// Most checks pass, against a file that is still as termconv wrote it. Comparing its bytes shows that far sooner than
// comparing its lines. Any other file is left to the comparison, which alone can say that two things differ.
import { LineReader } from "../compare/line-reader.js";
import type { Rules } from "../compare/rules.js";
import { readSubject, type Subject } from "../compare/subject.js";
import type { Steps } from "../convert/feed.js";
import { Output } from "../util/output.js";
import type { GoldenReader } from "./reader.js";
import { findLine, type ReadAt } from "./text-cursor.js";

const DOUBLE = 8;

/** It compares eight bytes at a time, as doubles. Only 0 equals other bytes, as -0, and `one` holds no NUL. */
function haveSameBytes(one: DataView, from: number, other: DataView, to: number, count: number): boolean {
  let at = 0;
  while (at + DOUBLE <= count && one.getFloat64(from + at, true) === other.getFloat64(to + at, true)) at += DOUBLE;
  while (at < count && one.getUint8(from + at) === other.getUint8(to + at)) at++;
  return at === count;
}

/** Follows a file from a position on, for as long as it has the bytes that are expected. */
class Follower {
  /** A copy of the bytes that were read last, since another follower reads the same file. */
  private readonly chunk = new Output();
  private at = 0;

  constructor(
    private readonly readAt: ReadAt,
    private position: number,
  ) {}

  /** Takes what has been written to `expected`, and returns whether the file goes on with those bytes. */
  goesOnWith(expected: Output): boolean {
    const { length } = expected.take();
    for (let done = 0; done < length; ) {
      if (!this.hasMore()) return false;
      const count = Math.min(length - done, this.chunk.length - this.at);
      if (!haveSameBytes(expected.view, done, this.chunk.view, this.at, count)) return false;
      done += count;
      this.at += count;
    }
    return true;
  }

  hasMore(): boolean {
    const { chunk } = this;
    if (this.at < chunk.length) return true;
    chunk.take();
    chunk.append(this.readAt(this.position));
    this.position += chunk.length;
    this.at = 0;
    return chunk.length > 0;
  }
}

/** Whether the stream's lines are those of the golden file, byte for byte. */
export function* isVerbatim(subject: Subject, rules: Rules, golden: GoldenReader): Steps<boolean> {
  const { packing, textStart, stylesStart, readAt } = golden;
  const [text, styles] = [findLine(readAt, textStart)?.position, stylesStart].map((at = 0) => new Follower(readAt, at));
  const expected = { text: new Output(), styles: new Output() };
  const agrees = (): boolean => text.goesOnWith(expected.text) && styles.goesOnWith(expected.styles);
  const stylesLine = `styles: ${packing.normal}`;
  if (packing.withStyles) expected.styles.text(stylesLine);
  const reader = new LineReader(subject, rules, packing, expected);
  for (const _ of readSubject(subject, reader)) {
    if (!agrees()) return false;
    reader.forgetOffsets();
    yield;
  }
  expected.text.text(packing.withStyles ? `\n${stylesLine}\n` : "\nend\n");
  if (packing.withStyles) expected.styles.text("\n\nend\n");
  return agrees() && !(packing.withStyles ? styles : text).hasMore() && reader.size === golden.size;
}
