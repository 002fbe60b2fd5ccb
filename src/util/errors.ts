/** A fault in the input or the request. Its message is for the user: one line with the cause and the cure. */
export class TermconvError extends Error {
  override readonly name = "TermconvError";
}

/** A file that is whole, but is of some other kind than a stream or a picture. `kind` finishes "This is ...". */
export class NoStream extends TermconvError {
  constructor(
    readonly kind: string,
    rest: string,
  ) {
    super(`this is ${kind}${rest}`);
  }
}

/** A refusal, with the name of what it is about before its message. */
export const faultIn = (name: string, error: unknown): unknown =>
  error instanceof TermconvError ? new TermconvError(`${name}: ${error.message}`) : error;

export const hexByte = (byte: number): string => byte.toString(16).toUpperCase().padStart(2, "0");

/** A byte string in hex, with a space between its bytes. */
export const hexBytes = (bytes: string): string => Array.from(bytes, (byte) => hexByte(byte.charCodeAt(0))).join(" ");

export const codePointName = (codePoint: number): string =>
  `U+${codePoint.toString(16).toUpperCase().padStart(4, "0")}`;

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/**
 * Escapes whatever a terminal would obey or reorder, so that text from a stream stays text. A lone surrogate from
 * U+DC80 to U+DCFF is a byte of a file's name that is not UTF-8.
 */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/gu, (char) => {
    const code = char.charCodeAt(0);
    const isByte = code < 0x100 || (code >= 0xdc80 && code <= 0xdcff);
    return isByte ? `\\x${hexByte(code & 0xff)}` : `\\u${code.toString(16)}`;
  });
}

/** A short, safe quotation for a message. */
export function quote(text: string): string {
  return `"${printable(text.length > 60 ? `${text.slice(0, 57)}...` : text)}"`;
}
