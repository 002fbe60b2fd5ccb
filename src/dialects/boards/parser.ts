import type { Sink } from "../../ir/sink.js";
import { SPACE } from "../../screen/glyphs.js";

import { AnsiBbsParser } from "../ansi-bbs/parser.js";
import type { Description, ParserOptions } from "../dialect.js";
import type { Carriage } from "../kit/carriage.js";
import { type Charset, without } from "../kit/charset.js";
import { CP437 } from "../kit/cp437.js";
import { EndOfFile } from "../kit/end-of-file.js";
import { type BoardCode, type CodeTrie, MOST_FIELDS, type State } from "./codes.js";

/** The longest code is Avatar's pattern of 255 bytes, with its start and its count. */
const LONGEST_CODE = 260;

export const WAITS = "the board waits for a key";

/** ANSI.SYS with a board's codes. What is not exactly a code is text. */
export class BoardParser extends AnsiBbsParser {
  declare readonly carriage: Carriage;
  /** The bytes of the code in hand. */
  protected readonly held = new Uint8Array(LONGEST_CODE);
  private heldCount = 0;
  protected codeOffset = 0;
  readonly #values = new Int32Array(MOST_FIELDS);
  #valueCount = 0;
  #reached: State<this>;
  #tailLeft = 0;
  /** Unlike `glyphs`, this includes the bytes that start a code. */
  readonly #allGlyphs: Charset;

  constructor(
    sink: Sink,
    options: ParserOptions,
    private readonly table: CodeTrie<never>,
  ) {
    super(sink, options);
    this.#reached = table.start;
    this.#allGlyphs = this.glyphs;
    this.glyphs = without(this.glyphs, (byte) => table.start.next[byte] !== undefined);
  }

  override get pending(): boolean {
    return this.heldCount > 0 || super.pending;
  }

  override settle(next: number): boolean {
    const isText = this.heldCount > 0 && this.#tailLeft === 0 && !this.#reached.next[next];
    if (isText) this.#printHeld();
    return isText;
  }

  override end(): void {
    if (this.held[0] >= SPACE) this.#printHeld();
    else if (this.heldCount > 0) this.carriage.cutOff(this.codeOffset);
    const { heldCount } = this;
    // The tokenizer would report the code again, as a sequence of its own.
    this.heldCount = 0;
    super.end();
    this.heldCount = heldCount;
  }

  override describe(bytes: Uint8Array): Description | undefined {
    if (this.ended || !this.table.start.next[bytes[0]]) return this.table.describe(bytes) ?? super.describe(bytes);
    return this.table.describe(bytes) ?? (bytes.length > 1 ? { name: "", meaning: "no code, and so text" } : undefined);
  }

  // The steps that the codes are made of.

  /** Prints the byte's glyph `count` times, even if the byte is a control. */
  repeat(byte: number, count: number): void {
    const { carriage } = this;
    for (let left = count; left > 0; ) {
      const fitting = Math.min(left, carriage.cols - carriage.col);
      carriage.repeat(this.glyphOf(byte), fitting);
      this.wrap();
      left -= fitting;
    }
  }

  /** Prints the byte's glyph up to just before column `col`, or to the edge. */
  fillTo(byte: number, col: number): void {
    this.repeat(byte, Math.min(col, this.carriage.cols) - this.carriage.col);
  }

  moveBy(down: number, right: number): void {
    this.carriage.moveTo(this.carriage.row + down, this.carriage.col + right);
  }

  /** `row` counts from the picture's first row, which may have scrolled away. */
  moveTo(row: number, col: number): void {
    this.carriage.moveTo(row - this.carriage.rowsGone, col);
  }

  eraseRight(): void {
    this.carriage.eraseInRow(this.carriage.col, this.carriage.cols);
  }

  pause(): void {
    this.carriage.sink.query("key", this.carriage.row, this.carriage.col);
  }

  endFile(): void {
    this.ended = new EndOfFile(this.carriage.sink, this.codeOffset);
  }

  ignore(reason: string): void {
    this.carriage.sink.unsupported("ignored", reason, this.codeOffset);
  }

  /** A board sends CR LF for a bare LF. */
  protected override startsLine(_offset: number): boolean {
    return true;
  }

  protected override ground(bytes: Uint8Array, at: number): number {
    const byte = bytes[at];
    if (this.heldCount === 0) {
      if (this.ended || this.isInCharacter || !this.table.start.next[byte]) return super.ground(bytes, at);
      this.codeOffset = this.carriage.offset + at;
    }
    if (this.#tailLeft > 0) {
      this.held[this.heldCount++] = byte;
      if (--this.#tailLeft === 0) this.#finish();
    } else if (this.settle(byte)) {
      return at;
    } else {
      this.#advance(byte);
    }
    return at + 1;
  }

  protected glyphOf(byte: number): number {
    return this.#allGlyphs[byte] > 0 ? this.#allGlyphs[byte] : CP437[byte];
  }

  protected obey(code: BoardCode<this>, values: Int32Array): void {
    code.run?.(this, values);
  }

  #advance(byte: number): void {
    const value = this.#reached.values[byte];
    if (value !== undefined) this.#values[this.#valueCount++] = value;
    this.held[this.heldCount++] = byte;
    this.#reached = this.#reached.next[byte] as State<this>;
    this.#tailLeft = this.#reached.code?.tail?.(this.#values) ?? 0;
    if (this.#reached.code && this.#tailLeft === 0) this.#finish();
  }

  #finish(): void {
    const { code } = this.#reached;
    this.#restart();
    if (code) this.obey(code, this.#values);
  }

  #printHeld(): void {
    for (let at = 0; at < this.heldCount; at++) this.repeat(this.held[at], 1);
    this.#restart();
  }

  #restart(): void {
    this.#reached = this.table.start;
    this.heldCount = 0;
    this.#valueCount = 0;
  }
}
