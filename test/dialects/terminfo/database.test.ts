import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readCompiled } from "../../../src/dialects/terminfo/compiled.js";
import { TerminfoDatabase } from "../../../src/host/terminfo-database.js";
import { TermconvError } from "../../../src/index.js";
import { ENV, folderWith, termconv } from "../../support/command.js";
import { SLOW, scaled, slowTest, some } from "../../support/effort.js";
import { seeded } from "../../support/streams.js";
import { compiled, HAS_ALL_ENTRIES, HAS_TIC } from "../../support/terminfo.js";

const ESCAPES = { E: "\x1b", n: "\n", r: "\r", s: " ", 0: "\x80" };

const unescaped = (text: string) =>
  text.replace(/%%|%\^|\\([0-7]{3}|.)|\^(.)/g, (all, escaped, control) => {
    if (control) return control === "?" ? "\x7f" : String.fromCharCode(control.charCodeAt(0) & 0x1f);
    if (!escaped) return all;
    return escaped.length === 3 ? String.fromCharCode(Number.parseInt(escaped, 8)) : (ESCAPES[escaped] ?? escaped);
  });

const sortedPairs = (acsc?: string) => acsc?.match(/../gs)?.sort().join("");

function byInfocmp(name: string) {
  const lines = execFileSync("infocmp", ["-1xq", name], { encoding: "latin1" }).split("\n");
  const fields = lines.filter((line) => line[0] === "\t").map((line) => /^\t([^=#@]+?)(?:([=#@])(.*))?,$/.exec(line));
  const values = fields.map(([, cap, kind, value]) => [
    cap,
    { "=": value && unescaped(value), "#": Number(value), undefined: true }[kind],
  ]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}

const MINE = "mine|other-name|My terminal, am, cols#30, lines#5, clear=^L, cup=\\E=%p1%{32}%+%c%p2%{32}%+%c,";
const withColumns = (cols: number) => compiled(MINE.replace("#30", `#${cols}`));

describe.runIf(HAS_TIC)("an entry that tic compiled", () => {
  test.each([
    ["16-bit numbers", 256, 0o432],
    ["32-bit numbers", 0x1000000, 0o1036],
  ])("is read with %s and extended capabilities", (_, colors, magic) => {
    const source = `one|two|A terminal, bw, colors#${colors}, it#4, bel=^G, el=\\EK$<3>, XT, U8#1, Big#${colors}, smxx=\\E[9m, Z=z,`;
    const file = readFileSync(join(compiled(source), "o/one"));
    expect(file.readUInt16LE()).toBe(magic);
    expect(readCompiled(file)).toEqual({
      names: ["one", "two"],
      description: "A terminal",
      capabilities: {
        bw: true,
        colors,
        it: 4,
        bel: "\x07",
        el: "\x1bK$<3>",
        XT: true,
        U8: 1,
        Big: colors,
        smxx: "\x1b[9m",
        Z: "z",
      },
    });
  });

  test("lacks what it cancels", () => {
    const folder = compiled("base|b b, am, it#8, el=a, ed=b, Xa=c, Xb=d,\nless|l l, am@, it@, el@, Xa@, use=base,");
    expect(new TerminfoDatabase({ TERMINFO: folder }).find("less").capabilities).toEqual({ ed: "b", Xb: "d" });
  });

  test("is looked for in TERMINFO, ~/.terminfo and TERMINFO_DIRS, in that order", () => {
    const HOME = folderWith();
    renameSync(withColumns(2), join(HOME, ".terminfo"));
    const TERMINFO_DIRS = [folderWith(), withColumns(3), withColumns(4)].join(":");
    const cols = (environment) => new TerminfoDatabase(environment).find("mine")?.capabilities.cols;
    expect(cols({ TERMINFO: withColumns(1), HOME, TERMINFO_DIRS })).toBe(1);
    expect(cols({ TERMINFO: folderWith(), HOME, TERMINFO_DIRS })).toBe(2);
    expect(cols({ TERMINFO_DIRS })).toBe(3);
    expect(cols({})).toBeUndefined();
  });

  test("is found in a hexadecimal folder, as on macOS", () => {
    const TERMINFO = folderWith({ "6d/mine": readFileSync(join(compiled(MINE), "m/mine")) });
    const database = new TerminfoDatabase({ TERMINFO });
    expect(database.find("mine").description).toBe("My terminal");
    expect(database.list((name) => name === "mine").map(({ names }) => names[0])).toEqual(["mine"]);
    if (SLOW) expect(database.list().filter(({ names }) => names[0] === "mine")).toHaveLength(1);
  });

  slowTest("is a dialect under each of its names, is listed, and is suggested", () => {
    const run = (args: string) => termconv(args, { input: "\x1b=!#x", env: { ...ENV, TERMINFO } });
    const TERMINFO = compiled(MINE);
    for (const name of ["mine", "terminfo:mine", "other-name", "TERMINFO:Mine"])
      expect(run(`-f ${name} -t text`).out).toBe("\n   x\n");
    expect(run("list terminfo").out).toMatch(/^ {2}mine +My terminal$/m);
    expect(run("-f minee").err).toMatch(/did you mean .*\bmine\b/);
  });

  test("takes the place of a built-in terminal only after the prefix, and of no other dialect", () => {
    const env = {
      ...ENV,
      TERMINFO: compiled(`${MINE.replace("mine|other-name", "adm3a")}\n${MINE.replace("mine|other-name", "cpc")}`),
    };
    const cols = (from: string) =>
      JSON.parse(termconv(`screen --format json -f ${from}`, { env, input: "x" }).out).cols;
    expect(["adm3a", "terminfo:adm3a", "cpc", "terminfo:cpc"].map(cols)).toEqual([80, 30, 40, 30]);
  });

  test("cannot be reached by a path", () => {
    const folder = compiled(MINE);
    mkdirSync(join(folder, "inner"));
    const database = new TerminfoDatabase({ TERMINFO: join(folder, "inner") });
    for (const name of ["../m/mine", "./../m/mine", join(folder, "m/mine"), "m/../../m/mine", "..", "", "m\0"])
      expect(database.find(name), name).toBeUndefined();
  });

  test.each(
    some(
      [
        ["cut short", (file) => file.subarray(0, 60), /m\/mine .*cut short, at offset 60; compile it again/],
        ["empty", () => "", /m\/mine .*cut short/],
        ["too large", (file) => Buffer.concat([file, Buffer.alloc(40_000)]), /m\/mine .*too large/],
        ["text", () => MINE, /m\/mine .*does not start as a compiled entry does/],
        [
          "a bad program",
          (file) => Buffer.from(file.toString("latin1").replace("%p2", "%z2"), "latin1"),
          /"mine" .*cup, "%z"/,
        ],
      ],
      5,
    ),
  )("gets one line and status 2 if it is %s", (_, damage, message) => {
    const TERMINFO = compiled(MINE);
    writeFileSync(join(TERMINFO, "m/mine"), damage(readFileSync(join(TERMINFO, "m/mine"))));
    for (const args of ["-f mine", "-f xterm -t terminfo:mine"]) {
      const { status, out, err } = termconv(args, { input: "x", env: { ...ENV, TERMINFO } });
      expect([status, out, err.trimEnd().split("\n").length]).toEqual([2, "", 1]);
      expect(err).toMatch(message);
    }
    if (SLOW) expect(termconv("list terminfo", { env: { ...ENV, TERMINFO } }).status).toBe(0);
  });

  test("is refused if it is a pipe, or describes no terminal", () => {
    const TERMINFO = compiled("line|a line, gn, cols#80,");
    execFileSync("mkfifo", [join(TERMINFO, "l/long")]);
    const run = (name: string) => termconv(`-f ${name}`, { env: { ...ENV, TERMINFO } });
    expect(run("long")).toMatchObject({ status: 2, err: expect.stringContaining("no ordinary file") });
    expect(run("line")).toMatchObject({ status: 2, err: expect.stringContaining("says nothing of a terminal") });
  });

  test("is read or refused, whatever bytes of it are changed", () => {
    const file = readFileSync(join(compiled(`${MINE} XT, U8#1, smxx=a,`), "m/mine"));
    const changes = fc.array(fc.tuple(fc.nat(file.length - 1), fc.nat(255)), { maxLength: 4 });
    const property = fc.property(changes, fc.nat(4 * file.length), (changed, length) => {
      const copy = Uint8Array.from(file);
      for (const [offset, byte] of changed) copy[offset] = byte;
      let names: readonly string[];
      try {
        names = readCompiled(copy.subarray(0, length)).names;
      } catch (error) {
        expect(error).toBeInstanceOf(TermconvError);
        return;
      }
      expect(names.length).toBeGreaterThan(0);
    });
    fc.assert(property, seeded(1000));
  });
});

test.runIf(HAS_ALL_ENTRIES)("some of the system's entries, and the richest, are read as infocmp reads them", () => {
  const database = new TerminfoDatabase(process.env);
  const entries = database.list();
  expect(entries.length).toBeGreaterThan(1000);
  const names = entries.filter((_, index) => index % scaled(25, 250) === 0).map(({ names }) => names[0]);
  for (const name of [...names, "xterm-direct", "tmux-256color", "wy60"]) {
    const [ours, theirs] = [database.find(name).capabilities, byInfocmp(name)];
    // infocmp sorts these pairs.
    expect({ ...ours, acsc: sortedPairs(ours.acsc) }, name).toEqual({ ...theirs, acsc: sortedPairs(theirs.acsc) });
  }
});

describe.runIf(HAS_TIC)("TERMINFO that holds an entry", () => {
  const SOURCE = "mine|my own,\n\tam, cols#33, lines#4, clear=^Z, cup=\\E=%p1%{32}%+%c%p2%{32}%+%c,";
  const held = (flag: string) =>
    String(execFileSync("infocmp", ["-A", compiled(SOURCE), "-0", flag, "-q", "mine"]))
      .trim()
      .split("\n")
      .at(-1)
      .trim();

  test.each(["-Q1", "-Q2"])("is read as infocmp %s prints it", (flag) => {
    const database = new TerminfoDatabase({ TERMINFO: held(flag) });
    expect(database.find("mine").capabilities.cols).toBe(33);
    expect(database.find("vt100").capabilities.cols).toBe(80);
  });

  test("reaches a program beside termconv's own entry", () => {
    const env = { ...ENV, TERMINFO: held("-Q2") };
    const args = ["run", "-f", "kaypro", "-t", "text", "--", "sh", "-c", "tput -T mine longname; tput bw && echo !"];
    expect(termconv(args, { env }).out).toBe("my own!\n");
  });

  test("is named if it is damaged", () => {
    expect(() => new TerminfoDatabase({ TERMINFO: "b64:AAAA" }).find("mine")).toThrow(
      /^TERMINFO holds no usable entry/,
    );
  });
});
