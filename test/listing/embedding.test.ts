import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { latin1 } from "../support/cases.js";
import { folderWith, isInstalled, script, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";

const ALL = Array.from({ length: 256 + 5 }, (_, at) => at & 0xff);
const LISTINGS = { "every byte": ALL, "two whole rows": ALL.slice(0, 32), "no bytes": [] };
const listing = (values: number[]) => values.map((value) => `BYTES ${value}\n`).join("");

/** Runs a script that leaves the bytes in `out`. */
function built(values: number[], commands: string) {
  const cwd = folderWith({ "1 int.txt": listing(values), "main.c": MAIN });
  expect(script(`set -e; ${commands}`, cwd)).toMatchObject({ status: 0 });
  return readFileSync(join(cwd, "out"));
}

const MAIN = `#include <stdio.h>
#include "int.h"
int main(void) { return fwrite(int_data, 1, int_data_length, stdout) != int_data_length; }
`;

describe.each(Object.entries(LISTINGS))("%s", (_, values) => {
  test.skipIf(!isInstalled("echo '#include <stdio.h>' | gcc -E -"))("come out of C that gcc compiles", () => {
    const compile = "gcc -std=c89 -pedantic -Wall -Werror main.c && ./a.out > out";
    expect([...built(values, `termconv assemble -f cpc --as c '1 int.txt' -o int.h; ${compile}`)]).toEqual(values);
  });

  test.skipIf(!isInstalled("command -v pasmo"))("come out of db lines that pasmo assembles", () => {
    const commands = `termconv assemble -f cpc --as ASM '1 int.txt' > a.asm
      echo ' dw screen_1_int_data_length, screen_1_int_data' >> a.asm; pasmo a.asm out`;
    expect([...built(values, commands)]).toEqual([...values, values.length & 0xff, values.length >> 8, 0, 0]);
  });

  test.skipIf(!isInstalled("command -v ca65")).each(some(["petscii", "atascii", "conio"], 3))(
    "come out of .byte lines for %s that ca65 assembles",
    (from) => {
      const commands = `termconv assemble -q -f ${from} --as asm '1 int.txt' > a.s
        echo ' .word screen_1_int_data_length, screen_1_int_data' >> a.s; ca65 a.s; ld65 -t none -S 0 a.o -o out`;
      expect([...built(values, commands)]).toEqual([...values, values.length & 0xff, values.length >> 8, 0, 0]);
    },
  );

  // bwbasic cannot print every byte, so it prints each one's number.
  test.skipIf(!isInstalled("command -v bwbasic"))("are read in turn by the loop, as bwbasic runs it", () => {
    const commands = `termconv assemble -f cpc --as basic '1 int.txt' | sed 's/CHR$(B);/"=";B/' > a.bas; bwbasic a.bas > out`;
    const printed = String(built(values, commands));
    expect(printed).not.toMatch(/error/i);
    expect([...printed.matchAll(/= *(\d+)/g)].map(([, value]) => Number(value))).toEqual(values);
  });
});

test.each(
  some(
    [
      ["petscii-bbs", ".byte", "="],
      ["atascii-basic", ".byte", "="],
      ["conio-hires", ".byte", "="],
      ["atari-st", "dc.b", "equ"],
      ["cpm", "db", "equ"],
    ],
    3,
  ),
)("a conversion for %s is in the words of its own assemblers", (to, data, equals) => {
  const { out } = termconv(`-f cpc -t ${to} --as asm`, { input: "1" });
  expect(out).toMatch(new RegExp(`^screen_data:\\n\\t${data} [\\d,]+\\nscreen_data_length ${equals} \\d+\\n$`));
});

test("BASIC's lines fit a Commodore's editor, and stop at its last line number", () => {
  const basic = (rows: number) =>
    termconv("assemble -f cpc --as basic", { input: `BYTES ${Array(16).fill(255)}\n`.repeat(rows) });
  const lines = basic(6395).out.trimEnd().split("\n");
  expect(lines.slice(-4)).toEqual(["63960 FOR I=1 TO 102320", "63970 READ B", "63980 PRINT CHR$(B);", "63990 NEXT I"]);
  expect(Math.max(...lines.map(({ length }) => length))).toBeLessThan(80);
  expect(basic(6396)).toMatchObject({ status: 2, out: "", err: expect.stringContaining("use --as c or --as asm") });
});

const numbersIn = (code: string) => String.fromCharCode(...code.match(/0x\w\w/g).map(Number));

slowTest("a conversion's code holds just the bytes that it would have written, for one file or several", () => {
  const cwd = folderWith({ "Größe 1.bin": "\x0f\x02a line of more than sixteen bytes\r\n", "b.bin": "b" });
  for (const files of [["Größe 1.bin"], ["b.bin", "Größe 1.bin"]]) {
    const args = ["-f", "cpc", "-t", "amiga", ...files];
    const { out } = termconv([...args, "--as", "c"], { cwd });
    expect(numbersIn(out)).toBe(latin1(termconv(args, { cwd }).bytes));
    expect(out).toContain(files.length === 1 ? "Gro_e_1_data[] = {" : "b_data[] = {");
  }
});

test("a batch writes a file of code for each input, and does not wait for a line's speed", () => {
  const cwd = folderWith({ "in/a.bin": "a", "in/b.bin": "bb" });
  const { err } = termconv("-f cpc -t amiga --as asm --char-delay 60000 --out-dir out in", { cwd });
  expect(err).toContain("--char-delay does nothing with --as");
  expect(readdirSync(join(cwd, "out"))).toEqual(["a.bin.amiga.asm", "b.bin.amiga.asm"]);
  expect(readFileSync(join(cwd, "out/b.bin.amiga.asm"), "utf8")).toBe("b_data:\n\tdc.b 98,98\nb_data_length equ 2\n");
});

test.each(some([0, 1, 16, 17, 32], 3))("BASIC for %i bytes has each line number once, in order", (count) => {
  const { out } = termconv("assemble -f cpc --as basic", { input: listing(ALL.slice(0, count)) });
  const numbers = out.match(/^\d+/gm).map(Number);
  expect(numbers).toEqual(numbers.map((_, at) => 10 * (at + 1)));
});
