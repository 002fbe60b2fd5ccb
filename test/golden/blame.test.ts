import { expect, test } from "vitest";
import { bytes } from "../support/cases.js";
import { checkAgainst, diff, goldenOf } from "../support/golden.js";

const blamed = (a: string, b: string, options = {}) =>
  diff(a, b, { from: "cpc", ...options })
    .report.split("The command that differs:\n")[1]
    ?.match(/^ {2}[ab]: offset \d+|(?<= {2})[A-Z]+(?= {2})/gm)
    .map((word) => word.trim())
    .join(" ");

test.each([
  ["an added INK", "\x0f\x02Hi", "\x1c\x02\x06\x06\x0f\x02Hi", "b: offset 0 INK"],
  ["a dropped INK", "\x1c\x02\x06\x06\x0f\x02Hi", "\x0f\x02Hi", "a: offset 0 INK"],
  ["an INK after the text", "\x0f\x02Hi", "\x0f\x02Hi\x1c\x02\x06\x06", "b: offset 4 INK"],
  ["the INK that the cell uses", "\x0f\x02Hi", "\x1c\x02\x06\x06\x0f\x02\x1c\x03\0\0Hi", "b: offset 0 INK"],
  [
    "a changed PEN, and not an INK of both",
    "\x0f\x02Hi\x1c\x02\0\0",
    "\x0f\x03Hi\x1c\x02\0\0",
    "a: offset 0 PEN b: offset 0 PEN",
  ],
  ["a LOCATE to another column", "\f\x1f\x01\x02Hi", "\f\x1f\x02\x02Hi", "a: offset 1 LOCATE b: offset 1 LOCATE"],
  [
    "a LOCATE to another row",
    "\f\x1f\x01\x02Hi\x1f\x09\x09x",
    "\f\x1f\x01\x03Hi\x1f\x09\x09x",
    "a: offset 1 LOCATE b: offset 1 LOCATE",
  ],
  ["a WINDOW, and not the LOCATE of both", "\x1f\x02\x02Hi", "\x1a\x02\x09\0\x09\x1f\x02\x02Hi", "b: offset 0 WINDOW"],
  ["the nearer of two", "\x1f\x01\x01a\x1f\x01\x02b", "\x1ea\x1f\x02\x02b", "a: offset 4 LOCATE b: offset 2 LOCATE"],
  ["no later one", "\x1f\x01\x01a\x1f\x01\x05b", "\x1f\x02\x01a\x1f\x02\x05b", "a: offset 0 LOCATE b: offset 0 LOCATE"],
  [
    "a move, and not a harmless pen",
    "\x1f\x01\x01\x0f\x01a",
    "\x1f\x02\x01\x0f\x01\x0e\0a",
    "a: offset 0 LOCATE b: offset 0 LOCATE",
  ],
  ["a PEN that hides text", "Hi", "\x0f\0Hi", "b: offset 0 PEN"],
])("blame goes to %s", (_, a, b, commands) => expect(blamed(a, b)).toBe(commands));

test("blame passes over masked text and other spellings", () => {
  const options = { from: "amiga", mask: ["\\d+ ms"] };
  expect(blamed("\x9b32m\x9bH5 ms a", "\x9b33m\x1b[H15 ms a", options)).toBe("a: offset 0 SGR b: offset 0 SGR");
});

test("blame is found far into a long stream, whose offsets differ", () => {
  const log = "a line of the log\r\n".repeat(20_000);
  expect(blamed(`${log}\x0f\x02Hi${log}`, `\x0f\x01${log}\x1c\x02\x06\x06\x0f\x02Hi${log}`)).toBe(
    `b: offset ${log.length + 2} INK`,
  );
});

test("against a golden file, each command that can be at fault is named", () => {
  const check = (a: string, b: string) => checkAgainst(goldenOf(bytes(a), { from: "cpc" }), bytes(b));
  const recoloured = check("\x0f\x02Hi", "\x1c\x02\x06\x06\x0f\x02Hi\x1c\x03\0\0");
  expect(recoloured.match(/(?<=were set at offset )\d+.*? {2}[A-Z]+/g)).toEqual([
    "4: 0F 02  PEN",
    "0: 1C 02 06 06  INK",
  ]);
  expect(check("\f\x1f\x01\x02Hi", "\f\x1f\x02\x02Hi")).toContain("placed at offset 1: 1F 02 02  LOCATE");
  expect(check("\f\x1f\x01\x02Hi", "\f\x1f\x01\x03Hi")).toContain("placed at offset 1: 1F 01 03  LOCATE");
});

test("blame names the start of a stretch that differs, and a change of the background", () => {
  expect(blamed("one\r\ntwo\r\nthree", "one\r\n\x15two\r\n\x06three")).toContain("b: offset 5 NAK");
  expect(blamed("A\n", "A\n\x9b>2m", { from: "amiga" })).toBe("b: offset 2 SGR");
});

test.each([
  ["\x0f\0\x0f\x01\x0f\0\x0f\0", "offset 7: 0F 00  PEN"],
  ["\x07\x1f\x01\x02", "offset 3: 07  BEL"],
  ["\x1d\x06\x06\r", "offset 3: 1D 06 06  BORDER"],
  ["\x1f\x05", "offset 3: 1F 05  LOCATE"],
])("a remark that a golden file lacks is traced to its command: %j", (tail, command) => {
  const file = goldenOf(bytes("a\r\n"), { from: "cpc", by: "history" });
  expect(checkAgainst(file, bytes(`a\r\n${tail}`))).toContain(`x: it came of the command at ${command}`);
});
