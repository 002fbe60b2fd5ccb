// One serial log holds firmware in an 8-bit set and then a system in UTF-8, so each stretch is judged as it comes.

import { findCodePage } from "../convert/code-pages.js";
import type { Stream } from "../convert/feed.js";
import { charsetNote } from "../detect/charset.js";
import { withoutCutCharacter } from "../detect/encoding.js";
import { StraySet } from "../detect/stray-set.js";
import { findStrays, MANY_STRAYS, type Stray } from "../detect/strays.js";
import { firstHighByte, viewOf } from "../util/ascii.js";
import { NO_BYTES } from "../util/bytes.js";
import { isControlCode } from "../util/control-codes.js";
import { Output } from "../util/output.js";
import { BROKEN_OFF, INVALID, REPLACEMENT, Utf8Decoder } from "../util/utf8.js";
import { Backlog } from "./backlog.js";
import type { DialectFindings, Filter } from "./filter.js";
import { isUtf8 } from "./unicode.js";

/** This many bytes are judged together, starting at a run that is not UTF-8. */
const STRETCH = 16 * 1024;
/** A run's first bytes may be UTF-8 by chance, so this many are held back until it has ended. */
const LONGEST_RUN = 64;
/** In no character set is a byte below this value part of a longer character. */
const FIRST_TRAILING_BYTE = 0x30;

/** Returns the UTF-8 for the bytes between two offsets. It must be called for consecutive ranges. */
type Converter = (from: number, to: number) => Uint8Array;

/** Widens each stray to the control codes around it, since in a multi-byte set a character may end in an ASCII byte. */
function wholeLines(bytes: Uint8Array, strays: readonly Stray[], start: number): Stray[] {
  const lines: Stray[] = [];
  for (let { from, to } of strays) {
    if (from < (lines.at(-1)?.to ?? 0)) continue;
    while (from > start && !isControlCode(bytes[from - 1])) from--;
    while (to < bytes.length && !isControlCode(bytes[to])) to++;
    lines.push({ from, to, isCsi: false });
  }
  return lines;
}

class EightBitReader {
  private readonly backlog = new Backlog();
  private readonly out = new Output();
  private readonly utf8 = new Utf8Decoder();
  private readonly set: StraySet;
  private readonly tables = new Map<string, Int32Array | undefined>();
  /** Up to this offset the stream is UTF-8, or has been judged. */
  private checked = 0;
  private hasUtf8 = false;
  /** The last stretch was all 8-bit text, so even a run that may be UTF-8 is judged together with what follows it. */
  private isIn8BitText = false;

  constructor(private readonly findings: DialectFindings) {
    this.set = new StraySet(findings.likelyCharset);
    if (findings.likelyCharset) this.noteUse(findings.likelyCharset);
  }

  *read(input: Stream): Stream {
    const { backlog } = this;
    for (const piece of input) {
      backlog.add(piece);
      yield* this.handOn(piece.wait?.isPause || backlog.isFull ? "pause" : "more");
      backlog.remember(1);
      if (piece.wait) yield { bytes: NO_BYTES, wait: piece.wait };
    }
    yield* this.handOn("end");
  }

  private *handOn(next: "more" | "pause" | "end"): Stream {
    const { backlog } = this;
    const last = next === "end" ? backlog.end : backlog.start + withoutCutCharacter(backlog.bytes).length;
    for (;;) {
      this.checked = this.utf8End(Math.max(last, this.checked));
      const isClean = this.checked >= last;
      const from = isClean && next !== "more" ? this.checked : this.runStart();
      yield* backlog.release(from);
      if (isClean || (next === "more" && last - from <= STRETCH)) return;
      const to = this.stretchEnd(from, last);
      yield* backlog.release(to, this.converterFor(from, to));
      this.checked = to;
    }
  }

  /** The offset of the first character from `checked` on that is no UTF-8, or else `to`. */
  private utf8End(to: number): number {
    const { utf8 } = this;
    const { bytes, start } = this.backlog;
    const [view, length] = [viewOf(bytes), to - start];
    if (this.isIn8BitText) return start + firstHighByte(view, this.checked - start, length);
    for (
      let at = firstHighByte(view, this.checked - start, length);
      at < length;
      at = firstHighByte(view, at, length)
    ) {
      while (at < length && bytes[at] >= 0x80) {
        const first = at;
        utf8.needed = 0;
        do {
          const code = at < length ? utf8.push(bytes[at++]) : BROKEN_OFF;
          if (code === INVALID || code === BROKEN_OFF) return start + first;
        } while (utf8.needed > 0);
        // Any other valid pair of bytes may be two of a PC's graphics, so it does not prove UTF-8.
        this.hasUtf8 ||= at - first > 2 || bytes[first] < 0xc4 || (bytes[first] > 0xcd && bytes[first] < 0xd5);
      }
    }
    return to;
  }

  private runStart(): number {
    const { bytes, start, released } = this.backlog;
    let at = this.checked;
    while (at > released && this.checked - at < LONGEST_RUN && bytes[at - start - 1] >= 0x80) at--;
    // The limit on a run's length may have put `at` inside a character.
    while (at < this.checked && bytes[at - start] < 0xc0) at++;
    return at;
  }

  /** A stretch ends between two characters. */
  private stretchEnd(from: number, last: number): number {
    if (last - from <= STRETCH) return last;
    const bytes = this.backlog.between(from, from + STRETCH);
    const end = bytes.findLastIndex((byte) => byte < FIRST_TRAILING_BYTE);
    return from + (end > LONGEST_RUN ? end : withoutCutCharacter(bytes).length);
  }

  /** The converter that `Backlog.release` needs for a stretch. There is none for line noise, which is left as it is. */
  private converterFor(from: number, to: number): Converter | undefined {
    const { backlog, out } = this;
    const first = Math.max(0, from - 1);
    const bytes = backlog.between(first, to);
    const { strays: all, hasUtf8 } = findStrays(bytes, from - first);
    this.hasUtf8 ||= hasUtf8;
    this.isIn8BitText = !hasUtf8 && all.length >= MANY_STRAYS;
    const name = this.set.choose(bytes, all, this.hasUtf8);
    const strays = name === undefined ? all.filter(({ isCsi }) => isCsi) : all;
    if (strays.length === 0) return undefined;
    this.noteUse(name);
    const characters = name === undefined ? [] : this.tableOf(name);
    if (!characters)
      return this.wideConverter(new TextDecoder(name), wholeLines(bytes, strays, from - first), bytes, first);
    // Windows-1252 has no glyph for five bytes, and a PC has one for each.
    const spare = this.tableOf("cp437") ?? [];
    let next = 0;
    return (start, end) => {
      for (let at = start - first; at < end - first; ) {
        const stray = strays[next];
        const limit = Math.min(stray?.from ?? bytes.length, end - first);
        if (at < limit) {
          out.append(bytes.subarray(at, limit));
          at = limit;
          continue;
        }
        const byte = bytes[at++];
        if (stray.isCsi) out.raw("\x1b[");
        else out.codePoint(characters[byte] === REPLACEMENT ? spare[byte] : characters[byte]);
        if (at === stray.to) next++;
      }
      return out.take();
    };
  }

  /** `bytes` start at the offset `first`. */
  private wideConverter(
    decoder: InstanceType<typeof TextDecoder>,
    lines: readonly Stray[],
    bytes: Uint8Array,
    first: number,
  ): Converter {
    const { out } = this;
    let next = 0;
    return (start, end) => {
      for (let at = start - first, to = at; at < end - first; at = to) {
        const line = lines[next];
        const isInLine = line !== undefined && at >= line.from;
        to = Math.min(isInLine ? line.to : (line?.from ?? bytes.length), end - first);
        const part = bytes.subarray(at, to);
        // A byte that the set lacks may come out as a control.
        if (isInLine) out.text(decoder.decode(part, { stream: to < line.to }).replace(/[\x80-\x9f]/g, "\ufffd"));
        else out.append(part);
        if (isInLine && to === line.to) next++;
      }
      return out.take();
    };
  }

  private tableOf(name: string): Int32Array | undefined {
    if (!this.tables.has(name)) this.tables.set(name, findCodePage(name)?.characters);
    return this.tables.get(name);
  }

  private noteUse(name: string | undefined): void {
    const { idle, note } = this.findings;
    idle.delete(eightBit.name);
    if (name !== undefined) note(charsetNote(name));
  }
}

export const eightBit: Filter<DialectFindings> = {
  name: "8-bit",
  summary: "text in an 8-bit character set, in a stream that is read as UTF-8",
  recognise: (head, { dialect, charset, declared }) =>
    dialect.capture?.encoding === "utf8" && charset === undefined && !declared && !(head.complete && isUtf8(head)),
  apply(input, findings) {
    findings.idle.add(eightBit.name);
    return new EightBitReader(findings).read(input);
  },
};
