// An emulator hands over views of its own memory, which may be reused, huge or resizable.
import { expect, test } from "vitest";
import { Converter, convert } from "../../src/index.js";
import { latin1 } from "../support/cases.js";

const TO_TEXT = { from: "amiga", to: "text" };

test("chunks of different lengths may come from the same place", () => {
  const [memory, converter] = [Buffer.alloc(64), new Converter(TO_TEXT)];
  for (const text of ["hello there world", "hi"]) converter.write(memory.subarray(8, 8 + memory.write(text, 8)));
  expect(latin1(converter.end())).toBe("hello there worldhi\n");
});

test("a chunk may lie more than 2 GiB into its buffer", () => {
  const chunk = new Uint8Array(new ArrayBuffer(2 ** 31 + 128), 2 ** 31 + 64, 20).fill(0x41);
  expect(latin1(convert(chunk, TO_TEXT))).toBe(`${"A".repeat(20)}\n`);
});

test("a view may grow with its buffer between two writes", () => {
  const buffer = new ArrayBuffer(10, { maxByteLength: 64 });
  const [view, converter] = [new Uint8Array(buffer), new Converter(TO_TEXT)];
  converter.write(view.fill(0x41));
  buffer.resize(50);
  converter.write(view.fill(0x42));
  expect(latin1(converter.end())).toBe(`${"A".repeat(10)}${"B".repeat(50)}\n`);
});
