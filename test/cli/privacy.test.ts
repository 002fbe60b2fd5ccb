import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, IS_ROOT, script, start, termconv, until } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";

const modeOf = (cwd: string, name: string) => (statSync(join(cwd, name)).mode & 0o777).toString(8);
const contentOf = (cwd: string, name: string) => readFileSync(join(cwd, name), "utf8");
const filesIn = (cwd: string, folder: string) => readdirSync(join(cwd, folder), { recursive: true }).sort();

describe("a new output is no more readable than its input", () => {
  test.each(
    some(
      [
        ["termconv secret -o out", "out"],
        ["termconv public secret -o out", "out"],
        ["termconv -o out <secret", "out"],
        ["termconv screen secret -o out", "out"],
        ["termconv assemble -f cpc secret -o out", "out"],
        ["termconv diff public secret --html out", "out"],
        ["termconv golden -u secret", "secret.golden"],
        ["termconv golden secret -o out", "out"],
        ["termconv -t text --out-dir o public secret", "o/secret.text"],
      ],
      9,
    ),
  )("%s", (command, output) => {
    const cwd = folderWith({ secret: '"a"', public: '"b"' });
    script(`umask 002; chmod 600 secret; ${command}`, cwd);
    expect(modeOf(cwd, output)).toBe("600");
  });

  test.each(
    some(
      [
        ["chmod 640 in", "640"],
        ["chmod 444 in", "644"],
        ["chmod 755 in", "644"],
        ["chmod 666 in; umask 077", "600"],
        ["chmod 600 in; echo old >out", "644"],
        ...(IS_ROOT ? ["640", "604"].map((mode) => [`chmod ${mode} in; chgrp 1234 in`, "600"]) : []),
      ],
      9,
    ),
  )("after `%s` it has the mode %s", (setup, mode) => {
    const cwd = folderWith({ in: "a" });
    script(`umask 022; ${setup}; termconv in -o out`, cwd);
    expect(modeOf(cwd, "out")).toBe(mode);
  });

  test("but a gallery, and the output of a pipe, have the usual modes", () => {
    const cwd = folderWith({ a: "a" });
    script("umask 022; chmod 600 a; termconv --index --out-dir site a; cat a | termconv -o out", cwd);
    const names = ["site/a.png", "site/thumbnails/a.png", "site/index.html", "out"];
    expect(names.map((name) => modeOf(cwd, name))).toEqual(names.map(() => "644"));
  });
});

describe("a planted link", () => {
  test.each(
    some(
      [
        "ln -s ../home/key out/a.text; termconv -t text --out-dir out in",
        "ln -s ../home/new out/a.text; termconv -t text --out-dir out in",
        "ln -s ../home out/sub; termconv -t text --out-dir out in",
        "ln -s ../home out/thumbnails; termconv --index --out-dir out in",
        "ln -s ../home/new out/index.html; termconv --index --out-dir out in",
        "ln -s ../home/key in/a.golden; termconv golden -u in",
        "ln -s ../home/new.golden in/a.golden; termconv golden -u in",
        "termconv golden -u home/key; mv home/key.golden out; ln -s ../out/key.golden in/a.golden; termconv golden -u in/a",
        "termconv golden -u home/key; mv home/key.golden out/b.golden; echo b >out/b; ln -s ../out/b.golden in/a.golden; termconv golden -u in/a",
      ],
      9,
    ),
  )("is not written through: %s", (command) => {
    const cwd = folderWith({ "in/a": "one", "in/sub/b": "two", "home/key": "precious" });
    expect(script(`mkdir out; ${command}`, cwd).status).toBe(2);
    expect([filesIn(cwd, "home"), contentOf(cwd, "home/key")]).toEqual([["key"], "precious"]);
  });

  slowTest("is not a golden file that is kept elsewhere, nor an --out-dir that is a link", () => {
    const cwd = folderWith({ a: "one", "kept/readme": "" });
    const link = "termconv golden -u a; mv a.golden kept; ln -s kept/a.golden .; ln -s kept out; echo two >a";
    expect(script(`${link}; termconv golden -u a && termconv -t text --out-dir out a`, cwd).status).toBe(0);
    expect([contentOf(cwd, "kept/a.golden"), contentOf(cwd, "kept/a.text")]).toEqual([
      expect.stringContaining("|two"),
      "two\n",
    ]);
  });
});

describe("a gallery", () => {
  const PACK = { "pack/a.ans": "art", "pack/old/private.log": "secret" };
  const GALLERY = "termconv --index --out-dir site pack";
  const ONLY_A = ["a.ans.png", "index.html", "thumbnails", "thumbnails/a.ans.png"];

  test.each(
    some(
      [
        ["ln -s ../home/key pack/b.ans", "pack"],
        ["ln -s ../home/key pack/b.ans", "pack/*"],
        ["ln -s ../home pack/b.ans", "pack/*"],
        ["cp home/key pack/.key; ln -s .key pack/b.ans", "pack"],
        ["cp home/key pack/key; ln -s key pack/b.ans", "pack --exclude key"],
      ],
      6,
    ),
  )("publishes nothing by way of `%s` in %s", (link, operands) => {
    const cwd = folderWith({ "pack/a.ans": "art", "home/key": "secret" });
    const { status, err } = script(`${link}; termconv --index --out-dir site ${operands}`, cwd);
    expect([status, filesIn(cwd, "site")]).toEqual([0, ONLY_A]);
    expect(err).toContain("pack/b.ans: skipped, since it is a link that leads out");
  });

  test("follows a link that stays in its folder, and one that names the folder", () => {
    const cwd = folderWith({ "real/sub/a.ans": "art" });
    script(`ln -s real pack; ln -s sub/a.ans real/b.ans; ${GALLERY}`, cwd);
    expect(filesIn(cwd, "site")).toEqual(expect.arrayContaining(["b.ans.png", "sub/a.ans.png"]));
  });

  test.each(
    some(
      [
        ["excluded", `${GALLERY}; ${GALLERY} --exclude 'private*'`],
        ["gone", `${GALLERY}; rm -r pack/old; ${GALLERY}`],
        [
          "gone, under a name that is not UTF-8",
          `mv pack/old pack/$'\\xe9 %20'; ${GALLERY}; rm -r pack/*20; ${GALLERY}`,
        ],
        [
          "gone after it has failed",
          `${GALLERY}; echo 'PK\x03\x04' >pack/old/private.log; ${GALLERY}; rm -r pack/old; ${GALLERY}`,
        ],
        [
          "gone from a page with no list",
          `${GALLERY}; sed -i.bak '/^<!-- made/d' site/index.html; rm -r site/*.bak pack/old; ${GALLERY}`,
        ],
      ],
      6,
    ),
  )("removes what it made for a file that is %s", (_, commands) => {
    const cwd = folderWith(PACK);
    expect(script(commands, cwd).status).toBe(0);
    expect(filesIn(cwd, "site")).toEqual(ONLY_A);
    expect(contentOf(cwd, "site/index.html")).not.toContain("private");
  });

  slowTest("leaves out an excluded folder that a * has named, but not the one folder that was named", () => {
    const cwd = folderWith(PACK);
    script(`${GALLERY}/* --exclude old; termconv --index --out-dir other pack --exclude 'p*'`, cwd);
    expect([filesIn(cwd, "site"), filesIn(cwd, "other")]).toEqual([ONLY_A, ONLY_A]);
    expect(script(`${GALLERY} --exclude '*.{log,tmp}'`, cwd).err).toContain("give one pattern for each choice");
  });

  slowTest("removes that file's pages in every format, and those of no other file", () => {
    const cwd = folderWith(PACK);
    script(`${GALLERY} -t html; ${GALLERY}; ${GALLERY} --exclude old`, cwd);
    expect(filesIn(cwd, "site")).toEqual(["a.ans.html", ...ONLY_A]);
  });

  slowTest("is emptied by patterns that leave no file, but not by a mistyped folder", () => {
    const cwd = folderWith({ "pack/a.ans": "art" });
    expect(script(`${GALLERY}; ${GALLERY}x`, cwd).status).toBe(2);
    expect(filesIn(cwd, "site")).toEqual(ONLY_A);
    expect(script(`${GALLERY} --exclude '*'`, cwd).status).toBe(2);
    expect(filesIn(cwd, "site")).toEqual(["index.html"]);
  });

  slowTest(
    "keeps the pictures of a folder that it could not list, but not those of a file that it knows has left",
    () => {
      const cwd = folderWith({ "one/private": "secret", "two/a.ans": "art", gone: "text" });
      const gallery = "termconv --index --out-dir site one gone";
      expect(script(`${gallery} two; rm gone; ${gallery} twx --exclude private`, cwd).status).toBe(2);
      expect(filesIn(cwd, "site")).toEqual(ONLY_A);
    },
  );

  slowTest("is not emptied when every input is a link that it skips", () => {
    const cwd = folderWith({ "pack/a.ans": "art" });
    const links = "mkdir links; ln -s ../pack links/a; ln -s ../pack links/b";
    const { status, err } = script(`${GALLERY}; ${links}; termconv --index --out-dir site links/*`, cwd);
    expect([status, err, filesIn(cwd, "site")]).toEqual([
      2,
      expect.stringContaining("every input was skipped"),
      ONLY_A,
    ]);
  });

  slowTest("removes none of the user's own files", () => {
    const cwd = folderWith({ ...PACK, "site/logo.ans.png": "mine", "site/thumbnails/logo.ans.png": "mine" });
    const { err } = script(`${GALLERY}; echo mine >site/old/private.log.png; ${GALLERY} --exclude old`, cwd);
    expect(filesIn(cwd, "site")).toEqual(
      [...ONLY_A, "logo.ans.png", "old", "old/private.log.png", "thumbnails/logo.ans.png"].sort(),
    );
    expect(err).toContain("site/old/private.log.png: its input has left the gallery, but it stays");
  });

  test("removes nothing outside its folder, whatever its page says", () => {
    const cwd = folderWith({ "pack/a.ans": "art", "home/key": "1234" });
    script(`${GALLERY}; ln -s ../home site/link`, cwd);
    const urls = ["../home/key", "%2E%2E%2Fhome/key", "link/key", join(cwd, "home/key")];
    const lines = urls.map((url) => `<!-- made ${url} from gone 4 -->\n`).join("");
    writeFileSync(join(cwd, "site/index.html"), contentOf(cwd, "site/index.html") + lines);
    expect([script(GALLERY, cwd).status, contentOf(cwd, "home/key")]).toEqual([0, "1234"]);
  });

  slowTest("that is interrupted leaves no picture that its page does not list", async () => {
    const cwd = folderWith({ "a.ans": "art", b: "new" });
    termconv("--index --out-dir site a.ans", { cwd });
    const running = start("--index --out-dir site a.ans b -", { cwd });
    await until(() => expect(existsSync(join(cwd, "site/thumbnails/b.png"))).toBe(true));
    running.child.kill("SIGINT");
    await running.ended;
    expect(filesIn(cwd, "site")).toEqual(ONLY_A);
  });
});

describe("a batch", () => {
  test("converts an input that only has the ending of its results", () => {
    const cwd = folderWith({ "caps/a.bin": "one", "caps/menu.cpc": "two" });
    const { err } = script("for out in . caps caps; do termconv -f cpc -t cpc --out-dir $out caps; done", cwd);
    expect(filesIn(cwd, ".").filter((name) => /\..*\./.test(name))).toEqual([
      "a.bin.cpc",
      "caps/a.bin.cpc",
      "caps/menu.cpc.cpc",
      "menu.cpc.cpc",
    ]);
    expect(err.match(/\S+(?=: skipped, since it is an earlier result)/g)).toEqual([
      "caps/a.bin.cpc",
      "caps/menu.cpc.cpc",
    ]);
  });

  slowTest("names what it skips, unless a pattern leaves that out too", () => {
    const hidden = Object.fromEntries([1, 2, 3, 4, 5, 6].map((count) => [`in/.${count}.log`, "x"]));
    const cwd = folderWith({ ...hidden, "in/a.log": "x", "in/.cache/b.log": "x", "in/.profile": "x" });
    const skips = (flags: string) =>
      script(`termconv -t text --out-dir out in ${flags}`, cwd).err.match(/.*skipped.*/g);
    script("ln -s .cache in/link", cwd);
    expect(skips("").slice(4)).toEqual([
      "termconv: in/.5.log: skipped, since it is hidden",
      "termconv: skipped 3 more of that kind, which --verbose names",
      "termconv: in/link: skipped, since it is a link to a folder",
    ]);
    expect(skips("--verbose --include '*.log'")).toHaveLength(8);
    expect(skips("--exclude '.*' --exclude link")).toBeNull();
    skips("--include .profile");
    skips("--include in/.1.log");
    expect(filesIn(cwd, "out")).toEqual([".1.log.text", ".profile.text", "a.log.text"]);
  });

  const NAMES = ["apple", "Berry", "logo (1)", "logo 1", "a|b", "{a,b}", "+(a)", "a", "[a]", "!x", "#1", "a*", '"a"'];
  const PATTERNS = [
    "[!a]*",
    "[^a]*",
    "* (1)",
    "a|b",
    "{a,b}",
    "+(a)",
    "[a]",
    "\\[a]",
    "!x",
    "#?",
    "a\\*",
    '"a"',
    "b*Y",
  ];
  test.each(some([...PATTERNS, "*[[:digit:]]", "[a-b]????"], 9))("takes what find -iname takes: %s", (pattern) => {
    const cwd = folderWith(Object.fromEntries(NAMES.map((name) => [`in/${name}`, "x"])));
    const found = script('cd in; find . -type f -iname "$PATTERN"', cwd, { PATTERN: pattern }).out.match(/(?<=\/).+/g);
    termconv(["-t", "text", "--out-dir", "out", "in", "--include", pattern], { cwd });
    expect(filesIn(cwd, "out")).toEqual(found.map((name) => `${name}.text`).sort());
  });

  slowTest("refuses an output that only differs in case from another, where those are one file", () => {
    // This makes the folder `out` ignore case, as on macOS and Windows.
    const ignoringCase = `const fs = require("fs");
      const fold = (path) => (typeof path === "string" ? path.replace(/\\bout\\/.*/, (rest) => rest.toLowerCase()) : path);
      for (const name of ["statSync", "openSync", "renameSync", "accessSync", "rmSync"]) {
        const real = fs[name];
        fs[name] = (...given) => real(...given.map(fold));
      }`;
    const cwd = folderWith({ "one/MENU": "1", "two/menu": "2", "fold.cjs": ignoringCase });
    expect(termconv("-t text --out-dir out one two", { cwd, nodeFlags: ["-r", "./fold.cjs"] })).toMatchObject({
      status: 2,
      err: expect.stringContaining("two/menu: its output out/menu.text would overwrite that of MENU"),
    });
    expect(contentOf(cwd, "out/menu.text")).toBe("1\n");
    if (process.platform === "linux") expect(termconv("-t text --out-dir both one two", { cwd }).status).toBe(0);
  });

  test("counts the hidden characters of all its files in its last line", () => {
    const cwd = folderWith({ a: "\x1b[8m123", b: "\x1b[8m45" });
    expect(termconv("-t text --out-dir out a b", { cwd }).err).toBe(
      "termconv: wrote 2 files to out; left out 5 hidden characters, which --reveal shows\n",
    );
  });
});

test("an output named .txt holds text, unless a target is given", () => {
  const cwd = folderWith({ log: "\x1b[31mred\x1b[m\n" });
  script("termconv log -o a.TXT; termconv -t xterm log -o b.txt", cwd);
  expect([contentOf(cwd, "a.TXT"), contentOf(cwd, "b.txt")]).toEqual(["red\n", "\x1b[31mred\x1b[0m\r\n"]);
});
