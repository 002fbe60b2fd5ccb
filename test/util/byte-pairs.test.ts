import fc from "fast-check";
import { expect, test } from "vitest";
import { plainEnd } from "../../src/detect/plain.js";
import { bytes } from "../support/cases.js";
import { seeded } from "../support/streams.js";

test("the end of the plain lines is found wherever it lies in a word", () => {
  const plain = fc.array(fc.constantFrom("a", "text ", "\t", "\n", "\r\n"), { maxLength: 20, size: "max" });
  const odd = fc.constantFrom("", "\r", "\r\r", "\x1b", "\x7f", "\xe9", "\0");
  const property = fc.property(plain, odd, plain, (before, middle, after) => {
    const text = before.join("") + middle + after.join("");
    expect(plainEnd(bytes(text))).toBe(text.search(/[^ -~\t\r\n]|(?<=\r)[^\n]|$/));
  });
  fc.assert(property, seeded(3000));
});
