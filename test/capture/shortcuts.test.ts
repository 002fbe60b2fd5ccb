// Detection skips some searches where they can find nothing. These inputs lie just beyond each of those shortcuts.
import { expect, test } from "vitest";
import { tellingPart } from "../../src/detect/sample.js";
import { hasLatinSigns } from "../../src/dialects/kit/clues.js";
import { byteString, bytesOf, utf8Bytes } from "../../src/util/bytes.js";
import { firstRecord } from "../../src/util/json-lines.js";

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
