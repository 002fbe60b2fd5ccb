// Detection skips some searches where they can find nothing. These inputs lie just beyond each of those shortcuts.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import "../../src/index.js";
import { parseInto, sourceDialect, sourceOf } from "../../src/convert/source.js";
import { detectWith } from "../../src/detect/dialect.js";
import { textEncoding } from "../../src/detect/encoding.js";
import { tellingPart } from "../../src/detect/sample.js";
import { countRows } from "../../src/dialects/ansi-bbs/parser.js";
import { hasLatinSigns } from "../../src/dialects/kit/clues.js";
import { Screen } from "../../src/screen/screen.js";
import { byteString, bytesOf, utf8Bytes } from "../../src/util/bytes.js";
import { firstRecord } from "../../src/util/json-lines.js";
import { scaled } from "../support/effort.js";

test("a stretch of plain lines is shortened even if most of it lies beyond the sample", () => {
  const art = "\xdb".repeat(12 * 1024 - 600);
  const [before, middle, after] = ["\r\n".repeat(256), "\r\n".repeat(860), "x\r\n".repeat(100)];
  const part = byteString(tellingPart(bytesOf(`${art}${before}${middle}${"y".repeat(220)}\n${after}\xdb`), false));
  expect(part.slice(art.length)).toBe(`${before}${after}`.slice(0, 600));
});

test.each(["", " \t\r\n", "\ufeff", "\xa0\n"])("the first record is found after %j", (blank) => {
  expect(firstRecord(utf8Bytes(`${blank}{"op":"start"}\n`))?.values).toEqual({ op: "start" });
});

test.each([
  ["_\xaf ", true],
  [" \xaf|", true],
  ["a\xaf ", false],
  ["\xa1", true],
  [" \xa1", true],
  ["a\xa1", false],
])("%j has signs of Latin-1: %s", (text, expected) => {
  expect(hasLatinSigns(text)).toBe(expected);
});

test.each([
  [0, "graphics"],
  [99, "graphics"],
  [100, "utf8"],
])("400 runs of blocks and then %i of UTF-8 are %s", (count, expected) => {
  const blocks = `${"\xdb\xdb\xdb ".repeat(10)}\n`.repeat(40);
  expect(textEncoding(blocks + "caf\xc3\xa9 ".repeat(count))).toBe(expected);
});

test("a long byte string has the bytes of its own part of a buffer, and each as it is", () => {
  const codes = Array.from({ length: 600 }, (_, at) => at & 0xff);
  expect(byteString(Uint8Array.from(codes).subarray(3, 590))).toBe(String.fromCharCode(...codes.slice(3, 590)));
});

describe("the rows of a plain picture", () => {
  const plain = [
    "\xdb",
    "abc",
    "\x01\xff",
    "\r\n",
    "\x1b[C",
    "\x1b[0C",
    "\x1b[3C",
    "\x1b[99999C",
    "\x1b[1;44m",
    "\x1b[1;2;3;4t",
  ];
  const others = [
    "\n",
    "\r",
    "\t",
    "\x08",
    "\x1a",
    "\x1b",
    "\x1b[",
    "\x1b[2;5C",
    "\x1b[3B",
    "\x1b[A",
    "\x1b[2J",
    "\x1b[=7l",
  ];
  const pictures = (pieces: string[]) =>
    fc.array(fc.constantFrom(...pieces), { maxLength: 40, size: "max" }).map((parts) => bytesOf(parts.join("")));
  const sourceFor = (cols: number, options = {}) =>
    sourceOf(sourceDialect("ansi-bbs"), { size: { cols, rows: 1 }, guesses: { growsTo: 1000 }, ...options });

  test("are counted as the parser draws them", () => {
    const check = (bytes: Uint8Array, cols: number) => {
      const source = sourceFor(cols);
      expect(countRows(bytes, source.options)).toBe(parseInto(source, bytes, new Screen()).rows);
    };
    fc.assert(fc.property(pictures(plain), fc.integer({ min: 1, max: 12 }), check), { numRuns: scaled(3000) });
  });

  test("are never counted wrongly if it has other codes, late wraps or another character set", () => {
    const readings = [{}, { dialectOptions: { "late-wrap": true } }, { charset: "utf-8" }, { charset: "latin1" }];
    const check = (bytes: Uint8Array, options: object) => {
      const source = sourceFor(3, options);
      expect([undefined, parseInto(source, bytes, new Screen()).rows]).toContain(countRows(bytes, source.options));
    };
    const mixed = pictures([
      ...Array(8)
        .fill([...plain, "\xe2\x96\x88"])
        .flat(),
      ...others,
    ]);
    fc.assert(fc.property(mixed, fc.constantFrom(...readings), check), { numRuns: scaled(5000) });
  });
});

test.each([
  ["IBM VGA", "ANSi", "\x1b[31m\xdb\xdb\xdb\r\n", "ansi-bbs"],
  ["", "ASCII", "plain words\r\n", "ansi-bbs"],
  ["IBM VGA", "PCBoard", "@X1Fcolours\r\n", "pcboard"],
  ["IBM VGA", "ANSi", "@X1Fone @X2Ftwo @X3Fthree @X07\r\n", "pcboard"],
  ["Amiga Topaz 1", "ANSi", "\x1b[31mwords\n", "amiga-ansi"],
  ["C64 PETSCII unshifted", "ASCII", "\x93\x05WORDS\r", "petscii"],
])(
  "a SAUCE record with the font %j and the type %s gives the verdict of weighing all",
  (sauceFont, sauceType, text, name) => {
    const [quick, full] = [{}, { accept: () => true }].map((more) =>
      detectWith(bytesOf(text), { sauceFont, sauceType, ...more }),
    );
    expect(quick).toEqual(full);
    expect(quick.dialect).toBe(name);
    expect(quick.runnerUp).not.toBe(name);
  },
);
