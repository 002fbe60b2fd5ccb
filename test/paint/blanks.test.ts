// A longer random stream seldom erases just the blanks that it has styled, so these do little else.
import fc from "fast-check";
import { expect, test } from "vitest";
import { snapshot } from "../../src/index.js";
import { bytes } from "../support/cases.js";
import { firstDifference, looks } from "../support/looks.js";
import { convertInChunks, STYLES, seeded } from "../support/streams.js";

const CHANGES = ["\x1b[K", "\x1b[2X", "\x1b[2J", "\x1b[P", "  ", "\x1b[3Cx", "x"];

test.each(["xterm", "amiga-os4"])("blanks of any style are erased and overwritten on %s", (from) => {
  const options = { from, size: "10x4" };
  const changes = fc.array(fc.tuple(fc.constantFrom(...STYLES), fc.constantFrom(...CHANGES)), { maxLength: 3 });
  const property = fc.property(changes, (later) => {
    for (const style of STYLES) {
      const input = bytes(`${style}  a  \x1b[0m${later.map((parts) => `\r${parts.join("")}`).join("")}`);
      const { output } = convertInChunks(input, { ...options, to: from, toSize: "10x4", colors: "machine" }, 1);
      const [wanted, drawn] = [input, output].map((stream) => looks(snapshot(stream, options)));
      expect(firstDifference(wanted, drawn), JSON.stringify(style)).toBeUndefined();
    }
  });
  fc.assert(property, seeded(100));
});
