import { expect, test } from "vitest";
import { convert } from "../../src/index.js";
import { bytes, latin1 } from "../support/cases.js";

test("with 16 colours, Workbench's pale blue is still a blue, and its white is no colour", () => {
  const shown = (pen: number) => latin1(convert(bytes(`\x9b3${pen}mw`), { from: "amiga", colorDepth: "16" }));
  expect([3, 2].map(shown)).toEqual(["\x1b[94mw\x1b[0m", "\x1b[90mw\x1b[0m"]);
});
