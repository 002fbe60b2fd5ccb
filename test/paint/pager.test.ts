import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { convert } from "../../src/index.js";
import { cases, utf8 } from "../support/cases.js";
import { folderWith, script, termconv, until } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { onXterm } from "../support/headless.js";
import { onTerminal } from "../support/live.js";
import { firstDifference, judgedFields, plainLooks } from "../support/looks.js";
import { seeded } from "../support/streams.js";

/** What `less -R` passes on: text and colours. It starts each line in the normal pen. */
const throughPager = (output: Uint8Array) =>
  utf8(output)
    .replace(/\x1b\[[\d;?]*[^\d;?m]/g, "")
    .replace(/\r(?!\n)/g, "^M")
    .replaceAll("\r\n", "\x1b[m\r\n");

test("a pager shows each vector and sample, in every cell", () => {
  for (const { name, input, options, screen } of some(cases, 48, 2)) {
    const { rows } = screen;
    const { grid } = onXterm([throughPager(convert(input, { ...options, colors: "machine" }))], {
      cols: 140,
      rows,
    });
    expect(firstDifference(plainLooks(screen), grid.slice(-rows), judgedFields(screen)), name).toBeUndefined();
  }
});

test("a screen that is drawn from top to bottom takes nothing but text, colours and line ends", () => {
  const step = fc.record({
    down: fc.nat(12),
    right: fc.nat(30),
    pen: fc.constantFrom(0, 1, 7, 31, 44),
    erase: fc.boolean(),
  });
  const property = fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
    const parts = steps.map(
      ({ down, right, pen, erase }) => `\x1b[${down + 1}E\x1b[${right}C\x1b[${pen}m${erase ? "\x1b[K" : ""}x\x1b[m`,
    );
    const output = utf8(convert(Buffer.from(`${parts.join("")}\r\n`), { from: "xterm", size: "40x200" }));
    expect(output.replace(/\x1b\[[\d;]*m|\r\n/g, "")).toMatch(/^[x ]*$/);
  });
  fc.assert(property, seeded(100));
});

test("a pipe that does not pause gives the bytes that its file does", () => {
  const cwd = folderWith({ a: "\x02\x1f\x05\x02one\x03" });
  const { out } = script(
    "termconv -f cpc --colors machine a | cksum; cat a | termconv -f cpc --colors machine | cksum",
    cwd,
  );
  expect(new Set(out.trim().split("\n")).size).toBe(1);
});

describe("the bell", () => {
  const input = "a\x07b";

  slowTest("does not go into a pipe or a file for xterm, and is no loss there", () => {
    const cwd = folderWith({ a: input });
    expect(termconv("-f amiga --strict a", { cwd })).toMatchObject({ status: 0, out: "ab", err: "" });
    expect(termconv(["run", "--", "printf", "a\\ab"]).out).toBe("ab");
    termconv("-f amiga a -o b", { cwd });
    termconv("-f amiga a --out-dir .", { cwd });
    expect(["b", "a.xterm"].map((name) => readFileSync(join(cwd, name), "utf8"))).toEqual(["ab", "ab"]);
  });

  test("still goes to a machine, into a recording, and out of the library", () => {
    expect(termconv("-f amiga -t cpc", { input }).out).toContain("\x07");
    expect(termconv("-f amiga -t asciicast", { input }).out).toContain("\\u0007");
    expect(utf8(convert(Buffer.from(input), { from: "amiga" }))).toContain("\x07");
  });

  test.each(["", "-o /dev/tty"])("rings on a terminal %s", async (flags) => {
    const path = join(folderWith(), "a");
    writeFileSync(path, input);
    const terminal = onTerminal(`termconv -f amiga ${flags} "${path}"; echo done`);
    await until(() => expect(terminal.out).toContain("done"));
    expect(terminal.out).toContain("\x07");
  });
});
