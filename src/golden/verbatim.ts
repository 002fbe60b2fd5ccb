// Most checks pass, against a file that is still as termconv wrote it. Its bytes show that in half the time that its
// lines take. Any other file is left to the comparison, which alone can say that two things differ.
import { LineReader } from "../compare/line-reader.js";
import type { Rules } from "../compare/rules.js";
import { readSubject, type Subject } from "../compare/subject.js";
import type { Steps } from "../convert/feed.js";
import { viewOf } from "../util/ascii.js";
import { NO_BYTES, utf8Bytes } from "../util/bytes.js";
import { LF } from "../util/control-codes.js";
import { Output } from "../util/output.js";
import type { GoldenReader } from "./reader.js";
import { findLine, type ReadAt } from "./text-cursor.js";

/** Whether any of its four bytes is an LF or less. */
const hasLineEnd = (word: number): boolean => ((word - 0x0b0b0b0b) & ~word & 0x80808080) !== 0;

/** Follows a file from a position on, for as long as it has the bytes that are expected. */
class Follower {
  isAlike = true;
  /** A copy, since another follower reads the same file. */
  private readonly chunk = new Output();
  private view = viewOf(NO_BYTES);
  private at = 0;

  constructor(
    private readonly readAt: ReadAt,
    private position: number,
  ) {}

  get hasEnded(): boolean {
    return !this.hasMore();
  }

  expect(byte: number): void {
    this.isAlike &&= this.hasMore() && this.chunk.bytes[this.at++] === byte;
  }

  expectNumber(value: number): void {
    if (value >= 10) this.expectNumber(Math.floor(value / 10));
    this.expect(0x30 + (value % 10));
  }

  expectText(text: string): void {
    for (const byte of utf8Bytes(text)) this.expect(byte);
  }

  /** Expects the bytes from `from` on, as far as a NUL or an LF, and returns the index where it stopped. */
  expectPart(packed: DataView, from: number): number {
    const { byteLength } = packed;
    let index = from;
    while (index < byteLength && packed.getUint8(index) > LF && this.isAlike) {
      this.expect(packed.getUint8(index++));
      const { view } = this;
      const shift = this.at - index;
      for (const last = Math.min(byteLength, this.chunk.length - shift) - 4; index <= last; index += 4) {
        const word = packed.getInt32(index, true);
        if (word !== view.getInt32(index + shift, true) || hasLineEnd(word)) break;
      }
      this.at = index + shift;
    }
    return index;
  }

  private hasMore(): boolean {
    const { chunk } = this;
    if (this.at < chunk.length) return true;
    chunk.take();
    chunk.append(this.readAt(this.position));
    this.position += chunk.length;
    this.view = viewOf(chunk.bytes);
    this.at = 0;
    return chunk.length > 0;
  }
}

/** Whether the stream's lines are those of the golden file, byte for byte. */
export function* isVerbatim(subject: Subject, rules: Rules, golden: GoldenReader): Steps<boolean> {
  const { packing, textStart, stylesStart, readAt } = golden;
  const [text, styles] = [findLine(readAt, textStart)?.position, stylesStart].map((at = 0) => new Follower(readAt, at));
  const stylesLine = packing.withStyles ? `styles: ${packing.normal}\n` : "";
  styles.expectText(stylesLine);
  const reader = new LineReader(subject, rules, packing);
  let [part, number] = [text, 1];
  const follow = (packed: Uint8Array): boolean => {
    const view = viewOf(packed);
    for (let at = part.expectPart(view, 0); at < packed.length && part.isAlike; at = part.expectPart(view, at + 1)) {
      part.expect(LF);
      part = packed[at] === LF ? styles : text;
      if (part === styles) styles.expectNumber(number);
      else number++;
    }
    return text.isAlike && styles.isAlike;
  };
  for (const _ of readSubject(subject, reader)) {
    if (!follow(reader.takeBytes())) return false;
    yield;
  }
  follow(reader.takeBytes());
  text.expectText(`\n${stylesLine}`);
  const last = packing.withStyles ? styles : text;
  last.expectText(packing.withStyles ? "\nend\n" : "end\n");
  return text.isAlike && last.isAlike && last.hasEnded && reader.size === golden.size;
}
