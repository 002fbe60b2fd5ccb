import type { Sink } from "../../ir/sink.js";
import { byteString } from "../../util/bytes.js";
import { SUB } from "../../util/control-codes.js";
import { Gist } from "../../util/gist.js";

export const SAUCE_RECORD = 128;
const COMMENT_LINE = 64;
const COMMENT_MARK = "COMNT";
export const LONGEST_SAUCE = 1 + COMMENT_MARK.length + 255 * COMMENT_LINE + SAUCE_RECORD;

/** How many of a file's last bytes are a SAUCE record, with its comments and the 1A before them. */
export function sauceLength(tail: Uint8Array): number {
  let start = tail.length - SAUCE_RECORD;
  if (start < 0 || !byteString(tail.subarray(start)).startsWith("SAUCE00")) return 0;
  const comments = start - tail[start + 104] * COMMENT_LINE - COMMENT_MARK.length;
  if (comments >= 0 && byteString(tail.subarray(comments, comments + COMMENT_MARK.length)) === COMMENT_MARK)
    start = comments;
  return tail.length - (tail[start - 1] === SUB ? start - 1 : start);
}

/** What usually follows a 1A and holds no text: padding, a line end that an editor has added, and a SAUCE record. */
const AFTER_END = /^[\0\x1a\r\n ]*(COMNT(?:.{64}){1,255}?(?=SAUCE00))?(SAUCE00.{121}[\0\x1a\r\n ]*)?$/s;
/** Matches any text that more bytes may yet turn into a match of `AFTER_END`. */
const UNFINISHED = /^[\0\x1a\r\n ]*(C(O(M(N(T.*)?)?)?)?|S(A(U(C(E(0(0.{0,121}[\0\x1a\r\n ]*)?)?)?)?)?)?)?$/s;
/** This has room for a SAUCE record with the most comments, and for the padding of a long block. */
export const LONGEST_TRAILER = 18 * 1024;

const PADDING = [0x00, 0x1a];
const TEXT_AFTER_END = "text after the 1A that ends the file, which --undo stray-eof shows";

/** Gathers what follows the 1A that ends a DOS file, for as long as that may be only the usual trailer. */
export class Trailer {
  /** The bytes so far, as a byte string. */
  held = "";

  /** Returns false once the bytes are more than a trailer. */
  add(bytes: Uint8Array): boolean {
    this.held += byteString(bytes);
    return this.held.length <= LONGEST_TRAILER && UNFINISHED.test(this.held);
  }

  get isWhole(): boolean {
    return AFTER_END.test(this.held);
  }
}

/** Takes the bytes after the 1A that ends a file. It draws none of them, and reports any text among them. */
export class EndOfFile {
  #trailer: Trailer | undefined = new Trailer();
  readonly #rest = new Gist();

  /** `offset` is that of the 1A. */
  constructor(
    private readonly sink: Sink,
    private readonly offset: number,
  ) {}

  /** Takes the rest of a chunk, and returns its length. */
  skip(bytes: Uint8Array, at: number): number {
    let from = at;
    while (this.#trailer?.held === "" && PADDING.includes(bytes[from])) from++;
    if (this.#trailer?.add(bytes.subarray(from)) === false) {
      this.#trailer = undefined;
      this.sink.unsupported("lost", TEXT_AFTER_END, this.offset);
    }
    this.#rest.addAll(bytes, from);
    return bytes.length;
  }

  end(): void {
    if (!this.#trailer?.isWhole) this.sink.unsupported("lost", TEXT_AFTER_END, this.offset, this.#rest.inWords());
  }
}
