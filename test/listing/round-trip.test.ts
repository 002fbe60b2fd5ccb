import { readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import vt52 from "../../docs/examples/vt52.js";
import { findDialect } from "../../src/convert/catalogue.js";
import { checkedSource } from "../../src/convert/source.js";
import { BUILT_IN } from "../../src/dialects/terminfo/built-in/index.js";
import { convert, listNames, registerDialect } from "../../src/index.js";
import { Assembler } from "../../src/listing/assembler.js";
import { CELL_FORMATS } from "../support/art-files.js";
import { bytes, cases, FIXTURES, inChunks, latin1 } from "../support/cases.js";
import { some } from "../support/effort.js";
import { assembled, listingOf } from "../support/listings.js";
import { chunkSizes, SHAPES, seeded } from "../support/streams.js";

registerDialect({ ...vt52, name: "plugged" });

function comesBack(input: Uint8Array, options) {
  const lines = listingOf(input, options);
  expect(lines.join("")).not.toMatch(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/u);
  expect(assembled(lines.join("\n"), options.from, options)).toBe(latin1(input));
}

const AWKWARD = [
  ...'"\\#{}\r\n\t\0\x1a\x1b\x7f\x9b\xa0\xad\xff\x0e\x0f\x8e',
  ...["\x1b[", "\x1b[01;034m", "\x9b;5H", "\x1b[38:2::1:2:3m", "\x1b[?25;>1h", "\x1b[65536A", "\x1b[1;2;3H", "\x1b(0"],
  ...["\x1b]0;a title\x07", "\x1b=!!", "\x1bY\x10~", "\x0c\x19", '{"fn":"cls"}\n', '{"fn":"cls"} \n', "\\x41"],
  ...["é", "e\u0301", "中", "😀", "\ufeff", "\ufffd", "\u202e", "\u2028", "\u2126", "“"].map((text) =>
    latin1(Buffer.from(text)),
  ),
];

function streamsOf(from: string) {
  const own = findDialect(from).codes?.map(({ bytes: hex }) => latin1(Buffer.from(hex.replaceAll(" ", ""), "hex")));
  const part = fc.oneof(
    fc.constantFrom(...AWKWARD),
    fc.constantFrom("", ...(SHAPES[from]?.pieces ?? []), ...(own ?? [])),
    fc.stringMatching(/^[ -~]{1,12}$/),
    fc.uint8Array({ maxLength: 6 }).map(latin1),
  );
  return fc.array(part, { maxLength: 40, size: "max" }).map((parts) => bytes(parts.join("")));
}

const STREAM_SOURCES = listNames().sources.filter((name) => !CELL_FORMATS.includes(name));

test.each(some([...STREAM_SOURCES, ...BUILT_IN.map(({ entry }) => entry.names[0])], 9))(
  "any stream of %s comes back",
  (from) => {
    fc.assert(
      fc.property(streamsOf(from), (input) => comesBack(input, { from })),
      seeded(40),
    );
    comesBack(
      Uint8Array.from({ length: 512 }, (_, at) => at >> 1),
      { from },
    );
  },
);

test("IR that is well formed comes back too", () => {
  fc.assert(
    fc.property(streamsOf("xterm"), (input) => comesBack(convert(input, { from: "xterm", to: "ir" }), { from: "ir" })),
    seeded(20),
  );
});

test.each([
  ["amiga", "koi8-r"],
  ["amiga", "windows-1255"],
  ["xterm", "cp866"],
  ["xterm", "windows-1258"],
  ["ansi-bbs", "utf-8"],
  ["adm3a", "latin2"],
])("any stream of %s in %s comes back", (from, charset) => {
  fc.assert(
    fc.property(streamsOf(from), (input) => comesBack(input, { from, charset })),
    seeded(30),
  );
});

test("every vector and sample comes back", () => {
  for (const { input, options } of some(cases, 40)) comesBack(input, options);
});

test.each([
  ["xterm", `\x1b]0;${"é".repeat(9000)}\x07after`],
  ["amiga", `\x9b${"1;".repeat(5000)}m`],
  ["xterm", latin1(Buffer.from(`a${"中😀".repeat(300)}`))],
  ["portfolio-calls", `{"fn":"text","text":"${"x".repeat(70_000)}"}\n{"fn":"cls"}`],
])("a very long command or run of %s comes back, in short lines", (from, input) => {
  comesBack(bytes(input), { from });
  expect(Math.max(...listingOf(bytes(input), { from }).map(({ length }) => length))).toBeLessThan(1000);
});

test.each([
  ["cpc", "\x04\x01\x1f\x05\x02Menu \xa3\r\n\x0c\x01\x08", ["MODE 1", 'LOCATE 5,2 "Menu £" CR LF', "CLS", "SOH 8"]],
  ["cpc", "a\x1f\x05", ['"a"', "BYTES 0x1F,0x05  # LOCATE: [unfinished] the stream ends inside a command"]],
  ["amiga", "\x9b1;33ma\n\x1b[;5H", ["CSI-BITS 8", 'SGR 1,33 "a" LF', "CSI-BITS 7", "CUP ,5"]],
  [
    "xterm",
    "\x1b[?25l\x1b(B\xc2\xa0\xe4\xb8\xad",
    ["RM ?25", 'ESC "(B"  # SCS: choose character set G0', '"\\xC2\\xA0中"'],
  ],
  ["conio", "\x17#%\x12\x02\x03", ["ATYX 3,5", "INK =0x02", "BYTES 0x03  # [ignored] 03 does nothing"]],
  ["symshell", "\x0c\x19\x17\x08\x08", ["CLEAR", "TAB", "CLEAR TAB", "LEFT LEFT"]],
  ["petscii", "A\x0eA\xc1\x61", ['"A"', 'LOWER "aA\\x61"']],
  ["atascii", "a\xe2\xe3d\x9b", ['"a" INVERSE "bc" "d" EOL']],
  ["adm3a", "\x1a\x1b=!$hi", ["clear", 'cup 2,5 "hi"']],
  ["plugged", "\x1bY#*x\x1bK", ['MOVE 3,10 "x"', "ERASE-RIGHT"]],
  ["portfolio-calls", '{"fn":"cls"}\n#\n', ['{"fn":"cls"}', '"#\\x0A"']],
])("the listing of %s %j", (from, input, lines) => {
  expect(listingOf(bytes(input), { from })).toEqual(lines);
});

const DEMOS = readdirSync(join(FIXTURES, "demo")).filter((name) => !name.endsWith(".golden"));

test.each(DEMOS)("the demo %s is its listing, however that is cut", (name) => {
  const text = readFileSync(join(FIXTURES, "listings", `${parse(name).name}.txt`), "utf8");
  const [, from] = /^# termconv assemble -f (\S+)/.exec(text);
  const forms = [
    Buffer.from(text),
    Buffer.from(text.replaceAll("\n", "\r\n")),
    Buffer.from(`\ufeff${text}`, "utf16le"),
  ];
  fc.assert(
    fc.property(fc.constantFrom(...forms), chunkSizes, (listing, sizes) => {
      const assembler = new Assembler(checkedSource({ from }));
      const parts = inChunks(listing, sizes).map((chunk) => latin1(assembler.write(chunk)));
      expect(parts.join("") + latin1(assembler.end())).toBe(readFileSync(join(FIXTURES, "demo", name), "latin1"));
    }),
    seeded(8),
  );
});
