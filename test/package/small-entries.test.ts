import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { rolldown } from "rolldown";
import { expect, test } from "vitest";
import { convert, listNames } from "../../src/index.js";
import { CELL_FORMATS, cellFile } from "../support/art-files.js";
import { bytes, cases, latin1 } from "../support/cases.js";
import { folderWith, ROOT } from "../support/command.js";
import { some } from "../support/effort.js";

const MACHINES = readdirSync(join(ROOT, "src/only")).map((file) => file.replace(".ts", ""));

const BROWSER_GLOBALS = { TextDecoder, TextEncoder, btoa };

/** Bundles a program for a browser, and runs it where nothing of Node's is. */
async function bundled(program: string) {
  const cwd = folderWith({ "main.js": program });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/termconv"));
  const bundle = await rolldown({ input: join(cwd, "main.js"), platform: "browser", logLevel: "silent" });
  const { output } = await bundle.generate({ format: "iife", name: "library", minify: true, codeSplitting: false });
  const [{ code }] = output;
  return { size: Buffer.byteLength(code), library: runInNewContext(`${code}; library`, BROWSER_GLOBALS) };
}

const isOf = (machine: string, name: string) =>
  machine === "art-files" ? CELL_FORMATS.includes(name) : name.startsWith(machine);

// cpm is made of the terminals in terminfo, which have no entry either.
test("each machine has an entry", () => {
  const machines = listNames().sources.filter((name) => !MACHINES.some((machine) => isOf(machine, name)));
  expect(machines).toEqual(["cpm", "ir"]);
});

test.each(some(MACHINES, 3))(
  "termconv/only/%s is under 150 kB, and converts as the whole library does",
  async (machine) => {
    const { size, library } = await bundled(`export * from "termconv/only/${machine}";`);
    expect(size).toBeLessThan(150_000);
    const own = cases.filter(({ options }) => options.from.startsWith(machine));
    const names = listNames().sources.filter((name) => isOf(machine, name) && name !== "portfolio-calls");
    const small = names.map((from) => ({ input: cellFile(from) ?? bytes("\x1b[1mab"), options: { from } }));
    for (const { input, options } of [...some(own, 5), ...small])
      expect(latin1(library.convert(input, options))).toBe(latin1(convert(input, options)));
    expect(latin1(new library.Converter({ from: names.includes(machine) ? machine : names[0] }).keys(bytes("1")))).toBe(
      "1",
    );
  },
);

test("entries add up, and what is left out is named", async () => {
  const { library } = await bundled('import "termconv/only/cpc"; export * from "termconv/only/amiga";');
  expect(latin1(library.convert(bytes("caf\xe9"), { from: "amiga", to: "cpc" }))).toBe("cafe");
  for (const [options, message] of [
    [{ from: "xterm" }, /cannot read "xterm", only .*amiga.*: import that machine's entry too/],
    [{ from: "cpc", to: "png" }, /has no target "png".*: import from "termconv"/],
    [{ from: "amiga", charset: "cp866" }, /has no character set "cp866".*: import from "termconv"/],
  ])
    expect(() => library.convert(bytes("a"), options)).toThrow(message);
});

test.each(
  some(
    [
      'import "termconv/only/petscii"; export * from "termconv";',
      'export * from "termconv"; import "termconv/only/petscii"; import "termconv/only/xterm";',
    ],
    2,
  ),
)("beside a small entry, the whole library is as it was: %s", async (program) => {
  const { library } = await bundled(program);
  expect(JSON.stringify(library.listNames())).toBe(JSON.stringify(listNames()));
});
