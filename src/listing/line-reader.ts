// Decodes a listing's file, and splits it into lines.
import { joinBytes } from "../util/bytes.js";

/** No line is kept beyond this many characters. */
export const LONGEST_LINE = 1 << 20;

/** UTF-16 is recognised by its byte order mark, or by the 00 byte in its first character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? "utf-16be" : "utf-8";
}

/** Takes lines that end in LF, CR LF or CR. Bytes that are not in the encoding become U+FFFD. */
export class ListingLines {
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private start: Uint8Array = new Uint8Array();
  private rest = "";
  private afterCr = false;

  /** A line that is longer than `LONGEST_LINE` may be cut short. */
  constructor(private readonly onLine: (line: string) => void) {}

  write(bytes: Uint8Array): void {
    const all = this.decoder ? bytes : joinBytes([this.start, bytes]);
    if (!this.decoder && all.length < 2) {
      this.start = all;
      return;
    }
    this.decoder ??= new TextDecoder(encodingOf(all));
    this.split(this.decoder.decode(all, { stream: true }));
  }

  end(): void {
    this.split(this.decoder ? this.decoder.decode() : new TextDecoder().decode(this.start));
    // CP/M and DOS editors end a file with 1A.
    this.onLine(this.rest.replace(/(?<!\x1a)\x1a+$/, ""));
  }

  private split(text: string): void {
    if (text === "") return;
    const lines = (this.afterCr && text[0] === "\n" ? text.slice(1) : text).split(/\r\n?|\n/);
    this.afterCr = text.endsWith("\r");
    lines[0] = this.rest + lines[0];
    this.rest = lines.pop() ?? "";
    for (const line of lines) this.onLine(line);
    if (this.rest.length > LONGEST_LINE) this.onLine(this.rest);
  }
}
