import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMANDS, CONVERT } from "../../src/cli/args/definitions.js";
import { convert, listNames } from "../../src/index.js";
import { CELL_FORMATS, cellFile } from "../support/art-files.js";
import { bytes, latin1 } from "../support/cases.js";
import { folderWith, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";

test("each name is loaded when it is named", () => {
  const { sources, targets } = listNames();
  const pairs = targets.map((to, at) => [sources[at % sources.length], to]);
  const tiny = (from) => (CELL_FORMATS.includes(from) ? cellFile(from) : bytes("1"));
  for (const [from, to] of some(pairs, 12)) {
    const input = from === "ir" ? convert(bytes("1"), { from: "xterm", to: "ir" }) : tiny(from);
    const { bytes: written } = termconv(`-f ${from} -t ${to} --raw --colors theme in`, {
      cwd: folderWith({ in: input }),
    });
    expect(latin1(written), `${from} to ${to}`).toBe(
      latin1(convert(input, { from, to, title: "in", colors: "theme" })),
    );
  }
});

test.each(some([["", CONVERT], ...Object.entries(COMMANDS)], 3))(
  "the help of termconv %s leaves no flag out",
  (name, { options }) => {
    const { out } = termconv([name, "--help"].filter(Boolean));
    for (const { flags } of options()) expect(out).toContain(`\n  ${flags} `);
    expect(out).toContain("--plugin");
  },
);

test("the help starts with examples, the common flags and the commands", () => {
  const { out } = termconv(["--help"]);
  expect(out.match(/^\w.*:$/gm).slice(0, 4)).toEqual(["Examples:", "Options:", "Commands:", "Source:"]);
  expect(out.match(/^ {2}-\S+/gm).slice(0, 3)).toEqual(["  -f,", "  -t,", "  -o,"]);
  expect(out.match(/^\w.*:$/gm).at(-1)).toBe("Options of single machines:");
});

test("a repeated flag keeps its values from both sides of the command", () => {
  const cwd = folderWith({ a: "x", b: "y", c: "z" });
  expect(termconv("-f amiga diff -f cpc a a", { cwd }).status).toBe(1);
  expect(termconv("-f amiga diff a a", { cwd }).status).toBe(0);
  expect(termconv("--exclude a screen --exclude b -qf xterm --out-dir out .", { cwd }).status).toBe(0);
  expect(readdirSync(join(cwd, "out"))).toEqual(["c.text"]);
});

slowTest("after --, a file that is named as a command is converted", () => {
  const cwd = folderWith({ screen: "mine" });
  expect(termconv("-t text -- screen", { cwd }).out).toBe("mine\n");
  expect(termconv("screen -- screen", { cwd }).out).toBe("mine\n");
  expect(termconv("-- list", { cwd }).out).toContain("amiga-os4");
});

test("an empty --out-dir is refused", () => {
  const { status, err } = termconv(["--out-dir", "", "a.log"], { cwd: folderWith({ "a.log": "a" }) });
  expect([status, err]).toEqual([2, "termconv: --out-dir is empty: name a folder, or . for this one\n"]);
});

test.each(some([79, 80], 2))("a tab after %d characters keeps two fields apart, unless the width is known", (count) => {
  const [field, input] = ["1".repeat(count), `${"1".repeat(count)}\t23\n`];
  expect(termconv("-f xterm -t text", { input }).out).toBe(`${field} 23\n`);
  expect(termconv("-f xterm -t text --size 80x24", { input }).out).toBe(`${field}23\n`);
});

test("a machine is not taken for its namesake in terminfo", () => {
  const input = bytes("a\x1b[1;31mred\r\n");
  const { bytes: written } = termconv("-f xterm-256color -t amiga --to-palette workbench", { input });
  expect(latin1(written)).toBe(latin1(convert(input, { from: "xterm-256color", to: "amiga", toPalette: "workbench" })));
});

test("a font that the target has no use for gets only a note", () => {
  const cwd = folderWith({ font: new Uint8Array(2048).fill(1) });
  const err = expect.stringContaining("--font does nothing");
  expect(termconv("-f amiga -t text --font font", { cwd, input: "a" })).toMatchObject({ status: 0, out: "a\n", err });
});
