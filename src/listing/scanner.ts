// The words, numbers and punctuation of one line of a listing.
import { codePointName, quote, TermconvError } from "../util/errors.js";

const BLANKS = /[\s\ufeff\u200b]*/y;
const WORD = /[a-z][\w-]*/iy;
const NUMBER_LIKE = /[-+]?[\d&$%][\w.]*/y;
const NUMBER = /^(?:(\d+)|(?:0x|&h?|\$)([\da-f]+)|(?:0b|&x|%)([01]+))$/i;

export const CURLY_QUOTES = /[“”„‟«»]/;
export const NOT_UTF_8 = "the listing is not UTF-8 here: save it as UTF-8";

export class Scanner {
  line = "";
  at = 0;
  /** The number of the line, counted from 1. */
  lineNumber = 0;

  start(line: string, number: number): void {
    this.line = line;
    this.at = 0;
    this.lineNumber = number;
  }

  /** Skips blanks, and returns the character after them. It is "" at the end of the line and at a comment. */
  peek(): string {
    const { line } = this;
    while (line.charCodeAt(this.at) === 0x20) this.at++;
    const code = line.charCodeAt(this.at);
    if (code < 0x20 || code > 0x7e) this.match(BLANKS);
    const char = line[this.at] ?? "";
    return char === "#" ? "" : char;
  }

  take(char: string): boolean {
    if (this.peek() !== char) return false;
    this.at++;
    return true;
  }

  word(): string | undefined {
    this.peek();
    return this.match(WORD);
  }

  get atNumber(): boolean {
    this.peek();
    NUMBER_LIKE.lastIndex = this.at;
    return NUMBER_LIKE.test(this.line);
  }

  /** Reads a number in the given range. `what` names it in error messages. */
  number(what: string, least: number, most: number): number {
    const found = this.peek();
    const start = this.at;
    const text = this.match(NUMBER_LIKE);
    if (text === undefined && found === "")
      throw this.fault(`${what} is missing: give a number from ${least} to ${most}`);
    if (text === undefined) throw this.fault(`${what} must be a number from ${least} to ${most}`);
    const [, decimal, hex, binary] = NUMBER.exec(text.replace(/^-/, "")) ?? [];
    if ((decimal ?? hex ?? binary) === undefined)
      throw this.fault(`${quote(text)} is not a number: write it as 31, 0x1F, &1F or $1F`, start);
    const size = decimal ? Number(decimal) : hex ? Number.parseInt(hex, 16) : Number.parseInt(binary, 2);
    if (text[0] === "-" || size < least || size > most)
      throw this.fault(`${quote(text).slice(1, -1)} is out of range for ${what}: give ${least} to ${most}`, start);
    return size;
  }

  /** The error for a character that can start neither a command nor text. */
  stray(): TermconvError {
    const char = String.fromCodePoint(this.line.codePointAt(this.at) ?? 0);
    if (CURLY_QUOTES.test(char)) return this.fault(`${char} is a curly quote: put text in straight double quotes (")`);
    if (/['‘’]/.test(char)) return this.fault(`${char} is a single quote: put text in straight double quotes (")`);
    if (/^(;|\/\/)/.test(this.line.slice(this.at)))
      return this.fault("a comment starts with #, and commands need only a space between them");
    if (char === ":") return this.fault("commands need only a space between them: leave out the colon");
    if (char === "\ufffd") return this.fault(NOT_UTF_8);
    if (char < " ")
      return this.fault(
        `the control ${codePointName(char.charCodeAt(0))} is no part of a listing: if this is a stream, \`termconv explain --format source\` makes its listing`,
      );
    return this.fault(`${quote(char)} starts no command: write a command's name, or put text in double quotes`);
  }

  fault(message: string, at = this.at): TermconvError {
    return new TermconvError(`line ${this.lineNumber}, column ${[...this.line.slice(0, at)].length + 1}: ${message}`);
  }

  private match(pattern: RegExp): string | undefined {
    const start = this.at;
    pattern.lastIndex = start;
    if (!pattern.test(this.line)) return undefined;
    this.at = pattern.lastIndex;
    return this.line.slice(start, this.at);
  }
}
