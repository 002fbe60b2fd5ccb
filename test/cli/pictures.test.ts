import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { pageFaults } from "../support/browser.js";
import { BIN, folderWith, isInstalled, script, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { firstDifference, readPng, sauce, screenPng } from "../support/pictures.js";

const read = (cwd: string, path: string) => readFileSync(join(cwd, path));
const filesIn = (cwd: string, folder = "out") =>
  readdirSync(join(cwd, folder), { recursive: true })
    .filter((name) => name.includes("."))
    .sort();

test.each(
  some(
    [
      ["-o a.png", /^\x89PNG/],
      ["-o a.GIF", /^GIF89a/],
      ["-o a.svg", /^<svg/],
      ["-o a.html", /^<!DOCTYPE/],
      ["-o a.cast", /^{"version":2/],
      ["-o a.txt", /^hi\n$/],
      ["-o a.out", /^hi$/],
      ["-t text -o a.png", /^hi\n$/],
      ["screen -o a.png", /^\x89PNG/],
      ["screen -o a.html", /^<!DOCTYPE/],
      ["screen --format text -o a.svg", /^hi\n$/],
    ],
    6,
  ),
)("%s chooses its format", (flags, start) => {
  const cwd = folderWith();
  expect(termconv(`${flags} -f amiga`, { cwd, input: "hi" })).toMatchObject({ status: 0, err: "" });
  expect(read(cwd, flags.split(" ").at(-1)).toString("latin1")).toMatch(start);
});

test.each(
  some(
    [
      ["screen -o a.cast a", /one screen makes no asciicast/],
      ["-t png a -o /dev/tty", /would garble this terminal/],
      ["-t png --font . a", /give --font one font file/],
      ["-t png a a", /one png file holds one stream: use --out-dir/],
      ["screen --format png a a", /use --out-dir/],
      ["--index a", /--index is for a batch/],
      ["screen --exclude a a", /--exclude is for a batch/],
      ["screen --out-dir out -o b a", /not both/],
      ["-t png --scale 1.5 a", /whole number from 1 to 16/],
      ["--out-dir out --include *.ans a", /leave no file/],
      ["--out-dir out --include= a", /need a pattern/],
      ["--index --out-dir . index.html", /would overwrite the input index.html/],
      ["--index --out-dir . .", /would overwrite the input index.html/],
    ],
    6,
  ),
)("%s is refused", (args, message) => {
  const cwd = folderWith({ a: "a", "index.html": "mine" });
  expect(termconv(args, { cwd })).toMatchObject({ status: 2, out: "", err: expect.stringMatching(message) });
  expect(String(read(cwd, "index.html"))).toBe("mine");
});

test.each(
  some(["-t text --scale 2", "--border", "screen --scale 2", "-t svg --baud 1", "-t gif --char-delay 9000"], 3),
)("%s gets a note", (flags) => {
  expect(termconv(`${flags} -f amiga`, { input: "a" }).err).toMatch(
    /^termconv: --(scale|border|baud|char-delay) does nothing/,
  );
});

test.skipIf(!isInstalled("script --version"))("a picture is not written to a terminal", () => {
  const onTty = (args: string) =>
    script(`script -qec '"${process.execPath}" "${BIN}" ${args} -f amiga a' /dev/null`, folderWith({ a: "a" }));
  for (const args of ["-t png", "-t gif", "screen --format png"])
    expect(onTty(args)).toMatchObject({
      status: 2,
      out: expect.stringMatching(/^termconv: a \w+ file would garble.* -o picture/),
    });
  for (const args of ["-t png --force", "-t svg", "screen -o b.png", "-qt gif --out-dir out"])
    expect(onTty(args).status).toBe(0);
});

slowTest("only a picture loads the fonts and the encoders", () => {
  const cwd = folderWith({ "list.cjs": 'process.on("exit", () => console.error(Object.keys(require.cache).join()))' });
  const loaded = (args: string) =>
    termconv(`${args} -f amiga`, { cwd, input: "a", nodeFlags: ["-r", "./list.cjs"] }).err;
  expect(loaded("-t png")).toMatch(/pako.*gifenc|gifenc.*pako/);
  for (const args of ["-t xterm", "-t text", "screen", "-o out.txt"])
    expect(loaded(args)).not.toMatch(/pako|gifenc|open-picture|minimatch|chardet/);
});

test.each(["", "screen "])("%s-o refuses the name of another kind of picture, and takes .htm for a page", (command) => {
  const cwd = folderWith();
  const { status, err } = termconv(`${command}-f amiga -o a.jpg`, { cwd, input: "a" });
  expect([status, err, readdirSync(cwd)]).toEqual([2, expect.stringMatching(/a\.jpg: .* end the name in \.png/), []]);
  termconv(`${command}-f amiga -o a.HTM`, { cwd, input: "a" });
  expect(readFileSync(join(cwd, "a.HTM"), "utf8")).toMatch(/^<!doctype html>/i);
});

test("screen heeds the font, the scale and the border", () => {
  const font = new Uint8Array(2048).fill(0x55);
  const drawn = termconv("screen -f cpc --format png --scale 2 --border --font f", {
    cwd: folderWith({ f: font }),
    input: "a",
  });
  expect(
    firstDifference(readPng(drawn.bytes), screenPng("a", "cpc", { font, scale: 2, border: true })),
  ).toBeUndefined();
});

describe("a batch", () => {
  const ART = `\x1b[32m\xdb\xdb\xb1${sauce({ title: "Dawn <b>", author: 'J\x94rg "&"', group: "</ul>" })}`;
  const PACK = {
    "pack/A.ANS": ART,
    "pack/bad.ans": "PK\x03\x04",
    "pack/log.txt": Buffer.from("\x1b[38;5;9m中\n"),
    "pack/old/b.ans": ART,
    "pack/old/cpc.bin": "\x04\x01\x0f\x02\xa4",
  };

  test.each(some(["png", "gif", "svg", "html", "text", "json", "ansi"], 9))(
    "of screens writes %s, as it would for each alone",
    (format) => {
      const cwd = folderWith(PACK);
      expect(termconv(`screen --format ${format} --out-dir out pack/old`, { cwd })).toMatchObject({
        status: 0,
        err: "termconv: wrote 2 files to out\n",
      });
      for (const name of ["b.ans", "cpc.bin"])
        expect(read(cwd, `out/${name}.${format}`)).toEqual(
          termconv(`screen --format ${format} pack/old/${name}`, { cwd }).bytes,
        );
    },
  );

  slowTest("lists the failures, ends in one count, and prints no note for each file unless it is asked", () => {
    const run = (flags: string) => termconv(`-t png --out-dir out pack${flags}`, { cwd: folderWith(PACK) });
    const refusal = "termconv: pack/bad.ans: this is a ZIP archive: unpack it first\n";
    expect(run("")).toMatchObject({
      status: 2,
      err: `${refusal}termconv: wrote 4 files to out; 1 failed; 1 had losses or doubts, which --verbose shows\n`,
    });
    expect(run(" -q").err).toBe(refusal);
    expect(run(" --verbose").err).toMatch(
      /A.ANS: read its SAUCE record\n.*log.txt: 1 glyph replaced.*1 had losses or doubts\n$/s,
    );
    expect(run(" --strict --exclude bad*")).toMatchObject({
      status: 1,
      err: expect.stringMatching(/^termconv: pack\/log.txt: 1 glyph/),
    });
  });

  test.each(
    some(
      [
        ["--include *.ans --exclude bad*", "A.ANS old/b.ans"],
        ["--include *.bin --include *.txt", "log.txt old/cpc.bin"],
        ["--include old/*.[ax]*", "old/b.ans"],
        ["--include pack/old/", "old/b.ans old/cpc.bin"],
        ["--exclude old --exclude bad.ans", "A.ANS log.txt"],
      ],
      6,
    ),
  )("%s takes %s", (flags, names) => {
    const cwd = folderWith(PACK);
    expect(termconv(`-t text --out-dir out pack ${flags}`, { cwd }).status).toBe(0);
    expect(filesIn(cwd)).toEqual(names.split(" ").map((name) => `${name}.text`));
  });

  test.each(some(["", "screen ", "-t text "], 3))("%s--index writes a gallery", async (flags) => {
    const cwd = folderWith({ ...PACK, "pack/javascript:a <i>#?%.ans": "x" });
    script(String.raw`cp pack/A.ANS pack/$'caf\xe9'`, cwd);
    expect(termconv(`${flags}--index --out-dir out pack`, { cwd }).status).toBe(2);
    const page = String(read(cwd, "out/index.html"));
    expect(await pageFaults(page)).toEqual([]);
    expect(page).toContain("Dawn &lt;b&gt;</a><p>by Jörg &quot;&amp;&quot; of &lt;/ul&gt;</p>");
    expect(page).toMatch(/A\.ANS · ansi-bbs.*<h2>old<\/h2>.*>cpc</s);
    expect(page).toContain("<td>bad.ans</td><td>this is a ZIP archive: unpack it first</td>");
    expect(page).not.toContain("<i>");

    const urls = [...page.matchAll(/(?:href|src)="([^#"][^"]*)"/g)].map(([, url]) => url);
    expect(urls.length).toBe(12);
    for (const url of urls) {
      expect(url).toMatch(/^[\w./%-]+$/);
      expect(existsSync(Buffer.from(join(cwd, "out", unescape(url)), "latin1")), url).toBe(true);
    }
    const thumbnail = readPng(read(cwd, "out/thumbnails/old/cpc.bin.png"));
    expect(firstDifference(thumbnail, screenPng(PACK["pack/old/cpc.bin"], "cpc"))).toBeUndefined();
  });

  test("a gallery tells of each file's losses", () => {
    const cwd = folderWith(PACK);
    termconv("--index --out-dir out pack", { cwd });
    expect(String(read(cwd, "out/index.html")).match(/<details>.*?U\+\w+/g)).toEqual([
      "<details><summary>1 note</summary><p>1 glyph replaced (first: U+4E2D",
    ]);
  });

  test("a guess at the machine counts as a doubt", () => {
    const cwd = folderWith({ a: "a\x1b[32mb\xe9 caf\xe9\n" });
    expect(termconv("--index --out-dir out a", { cwd }).err).toContain("1 had losses or doubts");
    expect(String(read(cwd, "out/index.html"))).toContain("which is a guess");
  });

  test("a gallery leaves someone's own index.html alone", () => {
    const cwd = folderWith({ ...PACK, "out/index.html": "mine" });
    expect(termconv("--index --out-dir out pack", { cwd })).toMatchObject({
      status: 2,
      err: "termconv: the gallery would overwrite out/index.html: move that away, or give another --out-dir\n",
    });
    expect(String(read(cwd, "out/index.html"))).toBe("mine");
  });

  slowTest("a thumbnail is the top of a tall picture, at its own scale", () => {
    const cwd = folderWith({ log: "x\n".repeat(99) });
    termconv("-f amiga --index --scale 2 --out-dir out log", { cwd });
    expect(["log.png", "thumbnails/log.png"].map((name) => readPng(read(cwd, `out/${name}`)).size)).toEqual([
      "1280x3168",
      "640x512",
    ]);
  });

  test.each(some(["png", "html", "svg"], 3))("a gallery of %s inside its own folder can be made again", (format) => {
    const cwd = folderWith({ "pack/a.ans": ART });
    const run = () => termconv(`-t ${format} --index --out-dir pack/site pack`, { cwd });
    expect([run(), run()]).toMatchObject(
      Array(2).fill({ status: 0, err: "termconv: wrote 1 file and index.html to pack/site\n" }),
    );
  });

  slowTest("a gallery inside its own folder can be made again in another format", () => {
    const cwd = folderWith({ "pack/a.ans": ART });
    for (const format of ["html", "png", "svg"])
      expect(termconv(`-t ${format} --index --out-dir pack/site pack`, { cwd }).err).toMatch(
        /^termconv: wrote 1 file and/,
      );
  });

  slowTest("a gallery is in the order of its numbers, and names no folder of this computer", () => {
    const cwd = folderWith({ "in/a10": "x", "in/a2": "x", "in/index": "x" });
    termconv(["-t", "html", "--index", "--out-dir", join(cwd, "out"), join(cwd, "in")]);
    const page = String(read(cwd, "out/index.html"));
    expect(page).toMatch(/>a2<.*>a10<.*its output index.html would/s);
    expect(page).not.toContain(cwd);
  });

  slowTest("no output takes the place of the gallery or of a thumbnail", () => {
    const cwd = folderWith({ "in/index": "x", "in/a": "x", "in/thumbnails/a": "x" });
    expect(termconv("-t html --index --out-dir out in", { cwd }).err).toMatch(
      /in\/index: .* would overwrite the gallery/,
    );
    expect(termconv("--index --out-dir site in", { cwd }).status).toBe(0);
    expect(["thumbnails/a.png", "thumbnails_/a.png"].map((name) => readPng(read(cwd, `site/${name}`)).size)).toEqual([
      "640x16",
      "640x400",
    ]);
  });
});
