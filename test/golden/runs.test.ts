// A run of `termconv golden` leaves nothing that looks like a pass, unless all of it passed.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bytes } from "../support/cases.js";
import { folderWith, start, termconv, until } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { diff, goldenOf } from "../support/golden.js";

const GREEN = '<?xml version="1.0"?>\n<testsuites tests="1" failures="0" errors="0">\n</testsuites>\n';
const passing = (more = {}) =>
  folderWith({ x: "a", "x.golden": goldenOf(bytes("a"), { from: "amiga" }), "r.xml": GREEN, ...more });
const read = (cwd: string, name = "r.xml") => readFileSync(join(cwd, name), "utf8");

describe("an earlier report", () => {
  test.each([
    ["golden --nonsense -o r.xml x", "--nonsense"],
    ["golden --plugin ./missing.js --output=r.xml x", "missing.js"],
    ...some(
      [
        ["golden -f -o r.xml x", "-o"],
        ["golden -qor.xml x --mask", "--mask"],
        ["-o r.xml golden -f nonsense x", "nonsense"],
        ["--nonsense golden -o r.xml x", "--nonsense"],
        ["golden --reporter nonsense -o r.xml x", "nonsense"],
        ["golden -o r.xml", "missing required argument"],
        ["golden -o r.xml -", "standard input"],
      ],
      7,
    ),
  ])("gives way to an error after %s", (line, cause) => {
    const cwd = passing();
    expect(termconv(line, { cwd }).status).toBe(2);
    expect(read(cwd)).toMatch(new RegExp(`errors="1"[\\s\\S]*<error message="[^"]*${cause}`));
  });

  test.each(some(["SIGKILL", "SIGTERM"], 2))("is gone before %s can end a run", async (signal) => {
    const cwd = passing({
      "slow.mjs": 'console.log("loading"); await new Promise((done) => setTimeout(done, 60_000));',
    });
    const running = start("golden --plugin ./slow.mjs -o r.xml x", { cwd });
    await until(() => expect(running.out).toBe("loading\n"));
    running.child.kill(signal);
    expect(await running.ended).toBe(signal);
    expect(read(cwd)).toContain('<error message="it was stopped before its end"');
  });

  test("in text gives way too", () => {
    const cwd = passing({ "r.txt": "1 passed, 0 failed, 2 skipped\n" });
    termconv("golden --reporter text -o r.txt --nonsense x", { cwd });
    expect(read(cwd, "r.txt")).toMatch(/^ERROR .*--nonsense.*\n0 passed, 1 failed\n$/);
  });

  test.each([
    ["golden --nonsense -o notes .", "notes", "my notes"],
    ["golden -o log .", "log", "3 passed, 0 failed\n"],
    ["golden -o empty .", "empty", ""],
    ...some(
      [
        ["golden -o r.xml r.xml", "r.xml", GREEN],
        ["golden --help -o r.xml", "r.xml", GREEN],
        ["screen --nonsense -o r.xml golden", "r.xml", GREEN],
      ],
      3,
    ),
  ])("is all that %s may replace", (line, name, content) => {
    const cwd = passing({ notes: "my notes", log: "3 passed, 0 failed\n", "log.golden": "", empty: "" });
    termconv(line, { cwd });
    expect(read(cwd, name)).toBe(content);
  });
});

test("a file in a folder is skipped for what it is, and never just for its name", () => {
  const drawn = "\x9b1mAccept?\n";
  const captures = {
    "LICENSE_DIALOG.bin": "plain",
    "README.ans": "plain",
    "notes.txt": "plain",
    "a/README": drawn,
    "menu.md": "\x1b[1mMenu",
    "disc.timing": "Seek: 12 ms\n",
    ".boot": "\x0cMenu",
    ".gitlog": drawn,
    "b/README": "\x93HELLO\r",
  };
  const others = {
    README: "Caf\xc3\xa9 \xc3\x9b\r\n",
    LICENSE: "One\n\f\nTwo\n\x1a",
    "README.txt": "\xff\xfea\0\r\0\n\0",
    "a/notes.md": "# Caf\xe9\n",
    "log.timing": "0.5 12\n0.25 3\n",
    ".editorconfig": "root = true\n",
    ".DS_Store": "\0\0\0\x01Bud1",
    ".cache/x": drawn,
  };
  const cwd = folderWith({ ...captures, ...others });
  const { out, err } = termconv("golden -f amiga -u --verbose .", { cwd });
  expect(out).toMatch(/\n0 passed, 0 failed, 9 updated, 8 skipped\n$/);
  expect(Object.keys(captures).filter((name) => !existsSync(join(cwd, `${name}.golden`)))).toEqual([]);
  expect(err.match(/(?<=^termconv: ).*(?=: skipped)/gm).sort()).toEqual(Object.keys(others).sort());
});

describe("a mask that backtracks", () => {
  const words = "word ".repeat(14);
  const mask = "(\\w+\\s?)+:";

  test("stops a check with its text, though a golden file holds it, and the other captures are still checked", () => {
    const stored = goldenOf(bytes(`${words}!`), { from: "amiga", mask: ["\\d+", mask] });
    const cwd = passing({ a: `${words}?`, "a.golden": stored, b: `${words}!`, "b.golden": stored });
    expect(termconv("golden a b x", { cwd })).toMatchObject({
      status: 2,
      out: "2 passed, 1 failed\n",
      err: expect.stringContaining(`a.golden: the mask "${mask}" takes too long on lines such as "word word`),
    });
  });

  slowTest("stops when it is slow on each of many lines", () => {
    const log = (end: string) => Array.from({ length: 20_000 }, (_, at) => `${"a".repeat(25)} ${at}${end}\n`).join("");
    expect(() => diff(log("1"), log("2"), { mask: ["(a+)+b", "\\d+"] })).toThrow('the mask "(a+)+b" takes too long');
  });

  test("gives each line its own matches, though slow ones are remembered", () => {
    const line = "a".repeat(4000);
    expect(diff(`${line}X `, `${line}9`, { mask: ["a*@|9"] }).equal).toBe(false);
  });

  slowTest("goes on while it keeps its pace, for longer than any one line may take", () => {
    const log = (time: number) => Array.from({ length: 1200 }, (_, at) => `compiled part ${at} in ${time}s\n`).join("");
    expect(diff(log(1), log(2), { mask: ["(\\w+\\s?)+;|\\ds$"] }).report).toBe("");
  });

  test("works where it does end, as do masks that look around and refer back", () => {
    expect(diff("took 5: ok", "lasted 77: ok", { mask: [mask] }).report).toBe("");
    expect(diff("id=aa!", "id=bbb!", { mask: ["(?<=id=)(\\w)\\1+(?=!)"] }).report).toBe("");
  });
});

describe("a report quotes a long line around its difference", () => {
  const line = (middle: string, fill = "word ") => `start ${fill.repeat(90)}${middle} ${fill.repeat(90)}end\n`;

  test.each(["word ", "w\xc3\xb6rd "])("among %j", (fill) => {
    const { report } = diff(line("-O2", fill), line("-O3", fill), { from: "xterm" });
    const [lines, summary] = report.split("First difference: line 1, column 459\n");
    const [, , , removed, mark, added] = lines.split("\n");
    expect([removed, added]).toEqual(
      [/^-\.\.\..* -O2 .*\.\.\.$/, /^\+\.\.\..* -O3 .*\.\.\.$/].map((one) => expect.stringMatching(one)),
    );
    expect([removed.length < 100, mark.indexOf("^")]).toEqual([true, removed.indexOf("2")]);
    expect(summary).toMatch(/ a: .*".* -O2 .*\n +b: .*".* -O3 /);
  });

  test("and around each of several", () => {
    const { report } = diff(line("-O2"), line("-O3").replace("start", "Start").replace("end", "End"), {
      from: "xterm",
    });
    expect(report).toMatch(/^\+Start .*\.\.\..* -O3 .*\.\.\..* End$/m);
  });
});
