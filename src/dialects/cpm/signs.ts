// The codes that show which terminal a program was installed for.
import { ESC } from "../../util/control-codes.js";
import { once } from "../../util/once.js";
import type { TerminalName } from "./terminals.js";

/**
 * A pattern has a character or a class for each byte, and may look past the end of its command. The terminals in
 * `unless` have that code too, perhaps with another meaning. While one of them is in use, the row counts only at a
 * program's start.
 */
type Row = readonly [pattern: RegExp, terminal: TerminalName, ...unless: TerminalName[]];

const ALL: TerminalName[] = ["televideo", "wyse", "kaypro", "h19", "vt52", "hazeltine", "adds", "ansi"];

/** The first row that matches decides. */
// biome-ignore format: a table
const ROWS: readonly Row[] = [
  [/\x1b\[\?2l/, "vt52"],
  [/\x1b\[/, "ansi"],
  [/\x1b\([0B]/, "ansi", "televideo", "kaypro"],
  [/\x1b\)0/, "ansi", "televideo", "kaypro"],
  [/\x1b[<78]/, "ansi", "televideo"],
  [/\x1bc/, "ansi", "televideo", "h19", "vt52"],
  [/\x1b#[3-68]/, "ansi", "televideo"],

  [/[~\x1b][\x05\x06\x11-\x13\x15\x19\x1c\x1d]/, "hazeltine"],
  [/\x1b[\x0b\x0c\x0f\x17\x18\x1a\x1f]/, "hazeltine", "ansi"],
  [/~\x1f/, "hazeltine", "televideo"],
  [/~\x0f/, "hazeltine", "televideo", "ansi"],
  [/\x10/, "hazeltine", "televideo", "kaypro", "ansi"],

  [/\x1b0[@-q]/, "adds", ...ALL],
  [/\x0c\x1bY/, "adds", ...ALL],

  [/\x1bH[\x02\x03]/, "wyse"],
  [/\x1b`[0-;@A]/, "wyse"],
  [/\x1bc[B-E2]/, "wyse", "ansi", "h19", "vt52"],
  [/\x1bd[./]/, "wyse", "h19", "vt52"],
  [/\x1bw[0-2]/, "wyse", "h19", "vt52"],
  [/\x1b\{/, "wyse", "h19", "vt52"],

  [/[\x17\x18]/, "kaypro"],
  [/\x1b[BC][0-7]/, "kaypro", "h19", "vt52"],

  [/\x1a/, "televideo", "kaypro", "adds"],
  [/\x1e/, "televideo", "kaypro"],
  [/[\x0b\x0c]/, "televideo", "kaypro", "h19", "vt52", "adds", "ansi"],
  [/\x1f/, "televideo", "ansi"],
  [/\x1b=[ -8][ -\x7f]/, "televideo", "kaypro"],
  [/\x1bR/, "televideo", "kaypro"],
  [/\x1b\*/, "televideo", "kaypro"],
  // A Kaypro's pixel has two coordinates, and another command or a line end follows them.
  [/\x1b\*[\0-\x1f]/, "televideo"],
  [/\x1b\*.[\0-\x1f]/, "televideo"],
  [/\x1b\*..[ -\x7f]/, "televideo"],
  [/\x1b[TWQ+:;,.$&'"m]/, "televideo"],
  [/\x1b[()]/, "televideo", "ansi"],
  [/\x1bG[0-?p-t]/, "televideo", "h19", "vt52"],
  [/\x1bH[0-?]/, "televideo", ...ALL],

  [/\x1bH\x1bJ/, "vt52", "h19"],
  [/\x1bY[ -8][ -o]/, "h19", "televideo", "vt52", "adds"],
  [/\x1bY/, "televideo", "h19", "vt52", "adds"],
  [/\x1b[JK]/, "h19", "vt52", "adds"],
  [/\x1bp/, "h19"],
  [/\x1b[xy][1-9]/, "h19", "televideo"],
  [/\x1b[tylr]/, "televideo", "h19", "vt52", "adds"],
  [/\x1bE/, "h19", "televideo", "kaypro", "ansi"],
  [/\x1bL/, "h19", "kaypro"],
  [/\x1bM/, "h19", "adds", "ansi"],
  [/\x1b[NOno]/, "h19", "televideo", "ansi"],
  [/\x1b[@bdefjkqvw]/, "h19", "televideo", "adds"],
  [/\x1b[tylr]/, "h19", "televideo", "adds"],
  [/\x1bz[\0-\x1f]/, "h19"],
  [/\x1bz/, "h19", "televideo"],
  [/\x1bH[^0-?\x02\x03]/, "h19", "vt52", "ansi"],
  [/\x1b=[\x01-\x1f]/, "h19", "vt52", "ansi"],
  [/\x1b[ADG=]/, "h19", "televideo", "kaypro", "vt52", "ansi"],
  [/\x1b[BCFHIZ>]/, "h19", "televideo", "vt52", "ansi"],
];

const BYTES = 0x80;
const ONE_BYTE = /\[[^\]]*\]|\\x..|\\?./g;

interface Sign {
  /** For each position in the pattern, a table with 1 for the bytes that match there. */
  readonly bytes: readonly Uint8Array[];
  readonly terminal: TerminalName;
  readonly unless: readonly TerminalName[];
}

function bytesOf({ source }: RegExp): Uint8Array[] {
  return Array.from(source.matchAll(ONE_BYTE), ([one]) => {
    const pattern = new RegExp(one, "s");
    return Uint8Array.from({ length: BYTES }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
  });
}

const compiled = once(() =>
  ROWS.map(([pattern, terminal, ...unless]) => ({ bytes: bytesOf(pattern), terminal, unless })),
);

/** The signs that count at one point of a stream. */
export class Signs {
  /** The signs, indexed by their first byte, and from `BYTES` on by the byte after an ESC. */
  private readonly byStart: readonly (readonly Sign[])[];

  /** Without `inUse`, a program has just started, and every sign counts. */
  constructor(inUse?: TerminalName) {
    // A Wyse has all the codes of a TeleVideo that are signs here.
    const hasCode = ({ terminal, unless }: Sign): boolean =>
      unless.some((name) => name === inUse) || (inUse === "wyse" && [terminal, ...unless].includes("televideo"));
    const counting = compiled().filter((sign) => !hasCode(sign));
    this.byStart = Array.from({ length: 2 * BYTES }, (_, start) => {
      const signs = counting.filter(({ bytes: [first, second] }) =>
        start < BYTES ? first[start] : first[ESC] && second[start - BYTES],
      );
      // A sign for the terminal in use matters only if it comes before another terminal's. The rest are dropped, so
      // that no bytes are held back for them.
      return signs.slice(0, signs.findLastIndex(({ terminal }) => terminal !== inUse) + 1);
    });
  }

  /** The terminal that the bytes from `at` on point to. If more bytes may follow, it may be too early to say. */
  find(bytes: Uint8Array, at: number, mayGoOn: boolean): TerminalName | "too early" | undefined {
    const isEscape = bytes[at] === ESC;
    if (isEscape && at + 1 === bytes.length) return mayGoOn ? "too early" : undefined;
    for (const sign of this.byStart[isEscape ? BYTES + bytes[at + 1] : bytes[at]]) {
      const length = Math.min(sign.bytes.length, bytes.length - at);
      let matched = 1;
      while (matched < length && sign.bytes[matched][bytes[at + matched]] === 1) matched++;
      if (matched === sign.bytes.length) return sign.terminal;
      if (matched === length && mayGoOn) return "too early";
    }
    return undefined;
  }
}

export const AT_START = once(() => new Signs());

export const AGAINST = Object.fromEntries(ALL.map((name) => [name, once(() => new Signs(name))])) as Readonly<
  Record<TerminalName, () => Signs>
>;
