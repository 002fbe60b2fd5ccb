import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { convert } from "../../src/index.js";
import { cellFile } from "../support/art-files.js";
import { bytes } from "../support/cases.js";
import { folderWith, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { sauce } from "../support/pictures.js";
import { zipOf } from "../support/zip.js";

const ART = `\x1b[1;31m\xdb\xdb hi\r\n${sauce({ title: "Dawn" })}`;
const PHOTO = convert(bytes("photo"), { from: "xterm", to: "png" });
const MUSIC = `${"song".padEnd(1080, "\0")}M.K.`;

const filesIn = (cwd: string, folder: string) =>
  readdirSync(join(cwd, folder), { recursive: true })
    .filter((name) => statSync(join(cwd, folder, name)).isFile())
    .sort();

function run(args: string, files) {
  const cwd = folderWith(files);
  const result = termconv(args, { cwd });
  const contentOf = (name: string) => readFileSync(join(cwd, name), "utf8");
  return { ...result, cwd, contentOf, written: () => filesIn(cwd, "out") };
}

test("a pack becomes a gallery of its art and its images, with a list of the rest", () => {
  const pack = zipOf(
    ["ONE.ANS", ART],
    ["ONE.ANS.png", PHOTO, { method: 0 }],
    ["more/", ""],
    ["more/two.xb", cellFile("xbin")],
    ["more/page.txt", "GIF89a\x01\0\x01\0\0\0\0<script>"],
    ["song.mod", MUSIC],
    ["inner.zip", zipOf(["a.ans", ART])],
    ["index.html", "<html></html>"],
    ["__MACOSX/._ONE.ANS", "\0\x05\x16\x07"],
    ["link", "/etc/passwd", { mode: 0o120777 }],
  );
  const { status, err, cwd, contentOf, written } = run("--index --out-dir out Pack.ZIP", { "Pack.ZIP": pack });
  expect([status, err.trim().split("\n").at(-1)]).toEqual([
    0,
    "termconv: wrote 4 files and index.html to out; listed 3 files of other kinds",
  ]);
  expect(written()).toEqual([
    "ONE.ANS.png",
    "images/ONE.ANS.png",
    "images/more/page.txt.gif",
    "index.html",
    "more/two.xb.png",
    "thumbnails/ONE.ANS.png",
    "thumbnails/more/two.xb.png",
  ]);
  expect(readFileSync(join(cwd, "out/images/ONE.ANS.png")).equals(PHOTO)).toBe(true);
  const page = contentOf("out/index.html");
  for (const part of [
    "<h1>Pack</h1>",
    "Dawn</a>",
    '<img src="images/ONE.ANS.png"',
    "<td>song.mod</td><td>a piece of music</td>",
  ])
    expect(page).toContain(part);

  writeFileSync(join(cwd, "Pack.ZIP"), zipOf(["ONE.ANS", ART], ["more/two.xb", MUSIC]));
  expect(termconv("-q --index --out-dir out Pack.ZIP", { cwd }).status).toBe(0);
  expect(written()).toEqual(["ONE.ANS.png", "index.html", "thumbnails/ONE.ANS.png"]);
});

slowTest(
  "a batch skips what is no art, unless that is asked for by name, has the name of art, or may hold some",
  () => {
    const files = { "in/a.ans": ART, "in/song.mod": MUSIC, "in/photo.png": PHOTO };
    const batch = run("-t text --out-dir out in", files);
    expect([batch.status, batch.written()]).toEqual([0, ["a.ans.text"]]);
    expect(batch.err).toContain("in/song.mod: skipped, since it is a piece of music");
    expect(run("-t text --out-dir out in/a.ans in/song.mod", files).status).toBe(2);
    expect(run("--index --out-dir out in/a.ans in/song.mod in/photo.png", files).status).toBe(0);
    expect(run("--index --out-dir out in", { ...files, "in/b.ans": MUSIC }).status).toBe(2);
  },
);

slowTest("each of several packs gets a folder, and patterns choose among their files", () => {
  const pack = zipOf(["FILE_ID.DIZ", "id"], ["a.ans", ART]);
  const files = { "in/one.zip": pack, "in/two.zip": pack, "in/two/a.ans": ART, "in/bad.zip": "PK", "in/c.docx": pack };
  const found = run("-t text --out-dir out in --include *.ans --exclude bad.zip", files);
  expect([found.status, found.written()]).toEqual([0, ["one/a.ans.text", "two-zip/a.ans.text", "two/a.ans.text"]]);
  expect(found.contentOf("out/one/a.ans.text")).toBe("██ hi\n");
  expect(run("-t text --out-dir out pack", { pack }).written()).toEqual(["FILE_ID.DIZ.text", "a.ans.text"]);
});

test("no name leads out of the folder, and each keeps its letters", () => {
  const names = [
    "../../up.ans",
    "/abs.ans",
    "C:\\dos\\..\\..\\back.ans",
    "a/./b//c.ans",
    "nul\0.ans",
    "é.ans",
    bytes("\x8e.ans"),
  ];
  const { status, cwd, written } = run("-t text --out-dir out a.zip", {
    "a.zip": zipOf(...names.map((name) => [name, "hi"])),
  });
  const expected = ["a/b/c", "abs", "dos/back", "nul_", "up", "Ä", "é"];
  expect([status, written()]).toEqual([0, expected.map((name) => `${name}.ans.text`)]);
  expect(readdirSync(cwd).sort()).toEqual(["a.zip", "out"]);
});

test("a file that cannot be unpacked is refused by name, and the others go on", () => {
  const pack = zipOf(
    ["a", "good"],
    ["a", "twice"],
    ["b", "x", { method: 6 }],
    ["c", "x", { flags: 1 }],
    ["d", "x", { sum: 1 }],
    ["e", "x".repeat(1 << 20), { size: 9 }],
  );
  const { status, err, written } = run("-t text --out-dir out a.zip", {
    "a.zip": Buffer.concat([pack, bytes("\x1a".repeat(90))]),
  });
  expect([status, written()]).toEqual([2, ["a.text"]]);
  for (const reason of [
    /a: the ZIP holds this name twice/,
    /b: it is packed by Implode/,
    /c: it needs a password/,
    /d: .*checksum/,
    /e: .*damaged/,
  ])
    expect(err).toMatch(reason);
});

test.each(
  some(
    [
      [
        "too many files",
        () => zipOf(...Array.from({ length: 10_001 }, (_, at) => [`${at}`, "", { method: 0 }])),
        "over 10,000 files",
      ],
      [
        "too many bytes",
        () => zipOf(["a", "x"], ["b", "x", { size: 2 ** 29 }], ["c", "x", { size: 2 ** 29 }]),
        "over 1 GiB",
      ],
      ["no end", () => zipOf(["a", ART]).subarray(0, -30), "cut off"],
      ["only hidden files", () => zipOf([".a", ART]), "no files"],
      ["no files", () => zipOf(), "no files"],
    ],
    3,
  ),
)("a ZIP with %s is refused before anything is written", (_, make, message) => {
  const { status, err, cwd } = run("-t text --out-dir out a.zip", { "a.zip": make() });
  expect([status, err, readdirSync(cwd)]).toEqual([2, expect.stringContaining(message), ["a.zip"]]);
});

test("without --out-dir, a pack is refused with a hint", () => {
  expect(run("a.zip", { "a.zip": zipOf(["a", ART]) })).toMatchObject({
    status: 2,
    err: expect.stringContaining("--out-dir"),
  });
});

test("a pack may have a program before it", () => {
  const file = Buffer.concat([bytes("MZ".padEnd(300, "\0")), zipOf(["a.ans", ART])]);
  expect(run("-t text --out-dir out a.zip", { "a.zip": file }).contentOf("out/a.ans.text")).toBe("██ hi\n");
});

test("a folder with the name of the gallery's page fails alone", () => {
  const pack = zipOf(["index.html/a.ans", ART], ["b.ans", ART]);
  const { status, written } = run("--index --out-dir out a.zip", { "a.zip": pack });
  expect([status, written()]).toEqual([2, ["b.ans.png", "index.html", "thumbnails/b.ans.png"]]);
});

test("a ZIP in a ZIP must be unpacked", () => {
  const { err } = run("-t text --out-dir out a.zip", { "a.zip": zipOf(["b.zip", zipOf(["a", ART])]) });
  expect(err).toContain("b.zip: this is a ZIP archive: unpack it first\n");
});

slowTest("a pack that cannot be opened leaves a gallery as it was", () => {
  const pack = zipOf(["a.ans", ART]);
  const files = { "a.zip": pack, "cut.zip": pack.subarray(0, -30), "a.rar": "Rar!\x1a\x07\0" };
  const { cwd, written, contentOf } = run("--index --out-dir out a.zip", files);
  const before = [written(), contentOf("out/index.html")];
  for (const [name, cure] of [
    ["-", "save it to a file"],
    ["cut.zip", "get a whole copy"],
    ["a.rar", "unpack it"],
  ]) {
    const { status, err } = termconv(`--index --out-dir out ${name}`, { cwd, input: pack });
    expect([status, err, written(), contentOf("out/index.html")]).toEqual([
      2,
      expect.stringContaining(cure),
      ...before,
    ]);
  }
});
