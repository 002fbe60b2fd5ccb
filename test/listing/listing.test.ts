import fc from "fast-check";
import { expect, test } from "vitest";
import { checkedSource } from "../../src/convert/source.js";
import { BUILT_IN } from "../../src/dialects/terminfo/built-in/index.js";
import { explain } from "../../src/index.js";
import { Lister } from "../../src/listing/lister.js";
import { TABLE_HEADER, writeTableLine } from "../../src/listing/table.js";
import { Output } from "../../src/util/output.js";
import { bytes, inChunks } from "../support/cases.js";
import { SHAPES, seeded, streamsOf } from "../support/streams.js";

function entriesOf(chunks: Uint8Array[], options) {
  const entries = [];
  const lister = new Lister(checkedSource(options), (entry) => entries.push(entry));
  for (const chunk of chunks) lister.write(chunk);
  lister.end();
  return entries;
}

const EVERY_GLYPH = String.fromCharCode(...Array.from({ length: 95 }, (_, at) => 0x20 + at));
const MORE = [EVERY_GLYPH, "a".repeat(250), "\x0e", "\x0f", "\x1b(0", "\x1bN", "\x1b[4h", "\x1a", '"', "\x16\x01"];
const sources = [...Object.keys(SHAPES), ...BUILT_IN.map(({ entry }) => entry.names[0])];

// A byte by itself never takes the way that runs of text do.
test.each(sources)("%s is listed the same in runs as byte by byte", (from) => {
  const options = { from, size: SHAPES[from]?.size };
  fc.assert(
    fc.property(streamsOf(from in SHAPES ? from : "xterm", MORE), (input) => {
      expect(entriesOf([input], options)).toEqual(entriesOf(inChunks(input, 1), options));
    }),
    seeded(15),
  );
});

test("a long run of text is cut at 256 bytes, wherever the chunks end", () => {
  const listed = explain(bytes(`\r${"x".repeat(5000)}`), { from: "amiga" });
  expect(listed.map(({ length }) => length)).toEqual([1, ...Array(19).fill(256), 136]);
  expect(listed.at(-1)).toMatchObject({ offset: 4865, meaning: "x".repeat(136) });
});

test.each([
  [{}, "       7  0D                          1,1      CR        to column 1"],
  [
    { offset: 2 ** 33, row: 9999, col: 999 },
    "8589934592  0D                          10000,1000  CR        to column 1",
  ],
  [
    { bytes: "abcdefgh", length: 8, name: "text", meaning: "é\x1b " },
    `       7  61 62 63 64 65 66 67 68     1,1      text      "é\\x1B "`,
  ],
  [{ bytes: "abcdefghi", length: 9, name: "", meaning: "" }, "       7  61 62 63 64 65 66 67 68 ..  1,1"],
  [{ name: "\x07", status: "lost" }, "       7  0D                          1,1      \\x07      [lost] to column 1"],
])("a line of the table: %j", (changes, line) => {
  const out = new Output();
  const entry = { offset: 7, length: 1, bytes: "\r", name: "CR", meaning: "to column 1", status: "ok", row: 0, col: 0 };
  writeTableLine(out, { ...entry, ...changes });
  expect(Buffer.from(out.take()).toString()).toBe(line);
});

test("a command that comes again is written as before, and not as another of the same meaning", () => {
  const entry = { offset: 7, length: 1, bytes: "\r", name: "CR", meaning: "zurück", status: "ok", row: 0, col: 0 };
  const lines = [{}, {}, { name: "NEL" }, { status: "ignored" }, { meaning: "back" }, {}].map((changes) => {
    const out = new Output();
    writeTableLine(out, { ...entry, ...changes });
    return Buffer.from(out.take()).toString().slice(TABLE_HEADER.indexOf("name"));
  });
  const usual = "CR        zurück";
  expect(lines).toEqual([usual, usual, "NEL       zurück", "CR        [ignored] zurück", "CR        back", usual]);
});

test.each([0, 9, 10, 999_999_999, 1e9, 1_000_000_007, 2 ** 31, 2 ** 53 - 1])(
  "the offset %d is written whole",
  (value) => {
    const out = new Output();
    out.decimal(value, 12, 0x20);
    expect(Buffer.from(out.take()).toString()).toBe(String(value).padStart(12));
  },
);

test("the table's headings stand over its columns", () => {
  expect(TABLE_HEADER).toBe("  offset  bytes                       cursor   name      meaning");
});
