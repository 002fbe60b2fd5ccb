// Maps the characters of a listing's quoted text to the bytes that print them on the machine.
import { openParser, type Source } from "../convert/source.js";
import type { Parser } from "../dialects/dialect.js";
import { ASCII, charset } from "../dialects/kit/charset.js";
import { glyphsIn, printableIn } from "../dialects/kit/code-page.js";
import type { Observer } from "../ir/sink.js";
import { type Device, freshPen } from "../paint/device.js";
import { Screen } from "../screen/screen.js";
import { REPLACEMENT } from "../util/utf8.js";
import type { CommandSet } from "./commands.js";

export class Alphabet {
  /** The code point that stands for each byte. It is 0 if no character assembles to exactly that byte. */
  readonly glyphs = new Int32Array(256);

  /** `spellings` has a byte string for each code point. Without it the text is UTF-8. */
  constructor(readonly spellings?: ReadonlyMap<number, string>) {
    for (const [glyph, bytes] of spellings ?? []) if (bytes.length === 1) this.glyphs[bytes.charCodeAt(0)] ||= glyph;
  }
}

/** The bytes that print each glyph on a machine that has just been reset, followed by any that end a shift state. */
function deviceSpellings(device: Device | undefined): [number, string][] {
  if (!device) return [];
  const maps = device.glyphSets?.map(({ glyphs }) => glyphs) ?? [device.glyphs ?? []];
  return maps
    .flatMap((glyphs) => [...glyphs])
    .flatMap(([glyph, plain]): [number, string][] => {
      const { bytes = plain, shift = 0, loss } = device.encodeGlyph?.(glyph, plain, freshPen(device), 0) ?? {};
      return loss === undefined ? [[glyph, bytes + (shift === 0 ? "" : (device.endShift?.(shift) ?? ""))]] : [];
    });
}

/**
 * The dialect's glyphs in the chosen character set, or `undefined` if its text is UTF-8. An old terminal's parser may
 * accept UTF-8, as its emulators do, so the device decides: the real terminal has a fixed set of glyphs.
 */
function glyphTable(
  { dialect, options: { codePage } }: Source,
  device: Device | undefined,
): ArrayLike<number> | undefined {
  const { encoding } = dialect.capture ?? {};
  if (codePage ? !codePage.characters : (encoding === "utf8" || encoding === "json") && !device?.glyphs)
    return undefined;
  if (dialect.charset) return glyphsIn(Int32Array.from(dialect.charset), codePage);
  return (codePage && printableIn(codePage)) ?? dialect.keyboard?.charset ?? charset({ 0x20: ASCII });
}

/** Runs the machine's parser over the bytes so far, to know which alphabet is in use. */
export class Alphabets {
  /** The stream can change its alphabet, so `current` is right only after `parser` has read all earlier bytes. */
  readonly vary: boolean;
  readonly parser: Parser;
  private readonly hasSets: boolean;
  private readonly firstTable: ArrayLike<number> | undefined;
  private readonly fixed: Alphabet;
  private readonly sent: readonly [number, string][];
  private readonly known = new WeakMap<ArrayLike<number>, Alphabet>();

  constructor(
    source: Source,
    private readonly commands: CommandSet,
    observer?: Observer,
  ) {
    const device = source.dialect.device?.({ codePage: source.options.codePage });
    const table = glyphTable(source, device);
    this.parser = openParser(source, new Screen(observer));
    this.firstTable = this.parser.charset;
    this.vary = this.firstTable !== undefined;
    this.hasSets = device?.glyphSets !== undefined;
    this.sent = deviceSpellings(device);
    this.fixed = table ? this.make(table, this.sent) : new Alphabet();
  }

  /** Whether a glyph that the current alphabet lacks may be in another of the machine's character sets. */
  get isInDoubt(): boolean {
    return this.hasSets || this.parser.charset !== this.firstTable;
  }

  get current(): Alphabet {
    const { charset: table } = this.parser;
    return table ? this.of(table) : this.fixed;
  }

  of(table: ArrayLike<number>): Alphabet {
    let alphabet = this.known.get(table);
    if (!alphabet) {
      alphabet = this.make(
        table,
        this.sent.filter(([glyph, bytes]) => bytes.length === 1 && table[bytes.charCodeAt(0)] === glyph),
      );
      this.known.set(table, alphabet);
    }
    return alphabet;
  }

  /** The device's spellings in `sent` win, since it knows which of two bytes to prefer and which glyphs need a prefix. */
  private make(table: ArrayLike<number>, sent: readonly [number, string][]): Alphabet {
    const spellings = new Map<number, string>();
    for (let byte = 0; byte < table.length; byte++) {
      // The table holds a combining mark as a negative number.
      const glyph = Math.abs(table[byte]);
      if (glyph !== 0 && glyph !== REPLACEMENT && !this.commands.starts.has(byte) && !spellings.has(glyph))
        spellings.set(glyph, String.fromCharCode(byte));
    }
    return new Alphabet(new Map([...spellings, ...sent]));
  }
}
