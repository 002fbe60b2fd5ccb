// Property tests for any dialect. They need fast-check, and throw when they fail, so any test runner will do.
import "./convert/whole-library.js";
import fc from "fast-check";
import { Converter, convert, snapshot } from "./convert/converter.js";
import type { SizeOption } from "./convert/option-types.js";
import { checkAgainst, PROPERTY_OPTIONS } from "./convert/options.js";
import { sourceDialect } from "./convert/source.js";
import { resolveTarget } from "./convert/target.js";
import type { Size } from "./ir/sink.js";
import { usableSize } from "./paint/device.js";
import { byteString, bytesOf, joinBytes } from "./util/bytes.js";
import { TermconvError } from "./util/errors.js";
import type { Snapshot } from "./views/snapshot.js";

export interface CheckOptions {
  /** The default is the dialect's own. On a small screen the corners come up often. */
  readonly size?: SizeOption | undefined;
  /** The dialect's commands, as byte strings. Random streams mix these with text and with random bytes. */
  readonly pieces?: readonly string[] | undefined;
  /** Characters that the machine can draw, but that its device cannot safely send. A round trip skips their screens. */
  readonly unwritable?: readonly string[] | undefined;
  readonly runs?: number | undefined;
  readonly seed?: number | undefined;
}

const TEXT = fc.stringMatching(/^[a-z ]{1,12}$/);

function streams({ pieces = [] }: Pick<CheckOptions, "pieces">): fc.Arbitrary<Uint8Array> {
  const byte = (max: number): fc.Arbitrary<string> =>
    fc.integer({ min: 0, max }).map((code) => String.fromCharCode(code));
  const commands = pieces.length > 0 ? fc.constantFrom(...pieces) : byte(0x1f);
  const part = fc.oneof({ arbitrary: commands, weight: 4 }, { arbitrary: TEXT, weight: 3 }, byte(0x1f), byte(0xff));
  return fc.array(part, { maxLength: 60, size: "max" }).map((parts) => bytesOf(parts.join("")));
}

/** Streams for xterm that move, write, erase and scroll all over a screen of this size. */
function drawings({ cols, rows }: Size): fc.Arbitrary<Uint8Array> {
  const near = (count: number): fc.Arbitrary<number> =>
    fc.oneof(fc.constantFrom(1, count - 1, count), fc.integer({ min: 1, max: count }));
  const move = fc.tuple(near(rows), near(cols)).map(([row, col]) => `\x1b[${row};${col}H`);
  const edit = fc.constantFrom(
    "\r\n",
    "\x1bM",
    ...["K", "1K", "J", "2J", "L", "2M", "@", "P", "S", "T"].map((end) => `\x1b[${end}`),
  );
  return fc
    .array(fc.oneof(TEXT, TEXT, move, edit), { maxLength: 40, size: "max" })
    .map((parts) => bytesOf(parts.join("")));
}

const CUTS = fc.array(fc.integer({ min: 1, max: 24 }), { minLength: 1, maxLength: 8 });

function convertInChunks(converter: Converter, bytes: Uint8Array, cuts: readonly number[]): Uint8Array {
  const parts: Uint8Array[] = [];
  for (let at = 0, nth = 0; at < bytes.length; at += cuts[nth++ % cuts.length]) {
    parts.push(converter.write(bytes.subarray(at, at + cuts[nth % cuts.length])));
  }
  return joinBytes([...parts, converter.end()]);
}

function assertSame(what: string, expected: unknown, actual: unknown): void {
  const [one, other] = [JSON.stringify(expected), JSON.stringify(actual)];
  if (one !== other) throw new Error(`${what}:\nexpected ${one}\n but got ${other}`);
}

/** Checks that a source draws the same screen and leaves the same transcript, wherever its stream is cut into chunks. */
export function checkChunking(from: string, options: CheckOptions = {}): void {
  const { size, runs = 100, seed = 1 } = checkAgainst(PROPERTY_OPTIONS, options);
  sourceDialect(from);
  const property = fc.property(streams(options), CUTS, (bytes, cuts) => {
    const chunked = (to: string): Uint8Array => convertInChunks(new Converter({ from, size, to }), bytes, cuts);
    assertSame("the screen", snapshot(bytes, { from, size }), snapshot(chunked("ir"), { from: "ir" }));
    assertSame(
      "the transcript",
      byteString(convert(bytes, { from, size, to: "ansi-text" })),
      byteString(chunked("ansi-text")),
    );
  });
  fc.assert(property, { numRuns: runs, seed });
}

/** Checks that a dialect's parser reads back the text and the cursor that termconv paints on its device. */
export function checkRoundTrip(name: string, options: CheckOptions = {}): void {
  const checked = checkAgainst(PROPERTY_OPTIONS, options);
  const { size = sourceDialect(name).size, unwritable = [], runs = 100, seed = 1 } = checked;
  const { device } = resolveTarget({ to: name, toSize: size });
  if (!device) throw new TermconvError(`${name} is a format, so nothing can read it back`);
  const window = usableSize(device, size);
  const sources = fc.oneof(
    drawings(window).map((bytes) => ({ from: "xterm", bytes, own: window })),
    streams(options).map((bytes) => ({ from: name, bytes, own: size })),
  );
  const property = fc.property(sources, CUTS, ({ from, bytes, own }, cuts) => {
    // Hidden text would be sent as blanks, and so go unchecked. Where colours take up cells, revealing may need more cells.
    const converter = new Converter({ from, size: own, to: name, toSize: size, reveal: !device.paintRows });
    const drawn = snapshot(convertInChunks(converter, bytes, cuts), { from: name, size });
    const wanted = snapshot(bytes, { from, size: own });
    fc.pre(wanted.cols === own.cols && wanted.rows === own.rows);
    fc.pre(!wanted.lines.some((line) => unwritable.some((char) => line.includes(char))));
    const [margin, topMargin] = [size.cols - own.cols, size.rows - own.rows];
    // A teletype cannot write its last cell or move up, and says so.
    const lost = (kind: string): boolean => converter.losses.some((loss) => loss.kind === kind);
    // What is left of an enlarged glyph once a part has been overwritten cannot be drawn by itself.
    fc.pre(!(lost("style") && wanted.runs.some(({ attrs }) => attrs?.some((attr) => attr.startsWith("double")))));
    const text = ({ lines }: Snapshot, indent = 0, above = 0): string[] =>
      Array.from({ length: size.rows }, (_, row) => {
        const cells = [...(" ".repeat(indent) + (lines[row - above] ?? "")).replaceAll("\u00a0", " ")];
        return cells
          .slice(0, row === size.rows - 1 && lost("cell") ? size.cols - 1 : undefined)
          .join("")
          .trimEnd();
      });
    assertSame("the text", text(wanted, margin, topMargin), text(drawn));
    if (!lost("cursor"))
      assertSame(
        "the cursor",
        [wanted.cursor.row + topMargin, wanted.cursor.col + margin],
        [drawn.cursor.row, drawn.cursor.col],
      );
  });
  fc.assert(property, { numRuns: runs, seed });
}
