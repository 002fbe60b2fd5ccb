import fc from "fast-check";
import { expect, test } from "vitest";
import { LineSplitter } from "../../src/util/lines.js";

const LIMIT = 6;

function split(bytes: Buffer, step: number) {
  const found = [];
  const splitter = new LineSplitter((line) => found.push([line, splitter.lineNumber, splitter.lineOffset]), {
    limit: LIMIT,
    countsBytes: true,
  });
  for (let at = 0; at < bytes.length; at += step) splitter.write(bytes.subarray(at, at + step));
  splitter.end();
  return found;
}

test("each line has its text, number and offset, however the file is cut and its lines end", () => {
  const line = fc.string({ unit: fc.constantFrom("a", "é", "€", "😀"), minLength: 1, maxLength: 9 });
  const lines = fc.array(fc.tuple(line, fc.constantFrom("\n", "\r\n", "\r\r\n", "\r")));
  const property = fc.property(lines, fc.integer({ min: 1, max: 40 }), (lines, step) => {
    const upTo = (count: number) => Buffer.from(lines.slice(0, count).flat().join(""));
    expect(split(upTo(lines.length), step)).toEqual(
      lines.map(([text], at) => [text.length > LIMIT ? undefined : text, at + 1, upTo(at).length]),
    );
  });
  fc.assert(property, { seed: 1 });
});

test("an offset counts the bytes of a long file's blank and overlong lines", () => {
  const before = `${"é".repeat(200_000)}\n${" \r\n".repeat(100_000)}`;
  expect(split(Buffer.from(`${before}end`), 5000).at(-1)).toEqual(["end", 100_002, Buffer.byteLength(before)]);
});

test("a byte order mark is dropped from each of several files that were joined", () => {
  expect(split(Buffer.from("\ufeffa\n\ufeffb"), 9).map(([line]) => line)).toEqual(["a", "b"]);
});
