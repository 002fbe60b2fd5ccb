// What comes late in a stream is read as it would be at its start, from a file and from a pipe that pauses.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { convert, convertCapture, detect, openCapture, snapshot } from "../../src/index.js";
import { numbered, piped, read } from "../support/capture.js";
import { bytes, FIXTURES, latin1, samples, utf8 } from "../support/cases.js";
import { folderWith, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { seeded } from "../support/streams.js";

const plain = (count: number, end = "\n") => numbered(count, (number) => `step ${number} of the build is done${end}`);
/** Its head is not plain, so all that follows is judged as it comes. */
const coloured = (count: number, end = "\r\n") =>
  numbered(count, (number) => `\x1b[32mok\x1b[m step ${number} is done${end}`);
const inUtf8 = (text: string) => latin1(Buffer.from(text));
const textOf = async (file: string | Uint8Array, options = {}) =>
  utf8((await convertCapture(typeof file === "string" ? bytes(file) : file, { to: "text", ...options })).bytes);
const lastLines = (text: string, count: number) => text.trimEnd().split("\n").slice(-count);

const frame = (state: string, count = 40) => numbered(count, (number) => `service-${number} ${state}\x1b[K\r\n`);
const bar = (percent: number) => `\rDownloading ${"#".repeat(percent).padEnd(100)} ${percent}%`;

const CAPTURES = {
  "an Amiga's codes": "\x9b1mGr\xf6\xdfe\x9b0m\n",
  "Latin-1": "Gr\xf6\xdfe caf\xe9\n",
  "UTF-8 with noise": `${inUtf8("café — ─\n")}\xff\xfe\n`,
  "an Amiga's codes saved as Unicode": inUtf8("\x9b1mGröße\x9b0m\n"),
  art: "\x1b[1;33m\xdb\xdb\xdb\xb2\xb2\xb1\xb0 \x1b[44m\xc9\xcd\xcd\xcd\xbb\x1b[0m\r\n".repeat(3),
  "a CPC's codes": "\x0f\x02one\r\n\x0f\x03two\r\n\x1c\x01\x06\x06\x18three\x18\r\n\x1d\x02\x02",
  "a tall block": `${frame("Creating")}\x1b[40A${frame("Started")}`,
  "a wide progress bar": `${[0, 50, 100].map(bar).join("")}\r\ndone\r\n`,
  "a session of SymShell": `OK\r\n\x03run\x02\r\n${plain(8, "\r\n")}`.repeat(5),
  overstrike: "N\bNA\bAM\bME\bE\n  _\bl_\bs\n",
  telnet: "\xff\xfd\x18\xff\xfb\x01login: \x1b[1mroot\x1b[m\r\n",
  "bare LFs": "\x1b[1mone\x1b[m\ntwo\nthree\n",
  ...Object.fromEntries(
    samples
      .filter(({ name }) => /^(amiga|xterm)/.test(name))
      .map(({ name, input }) => [name, `\x1b[H\x1b[2J${latin1(input)}`]),
  ),
};

test.each(some(Object.entries(CAPTURES), 9))(
  "200 KB of plain lines, and a pause in them, change nothing in %s",
  async (_name, capture) => {
    const alone = await read(capture);
    const lines = alone.text.trim().split("\n");
    const property = fc.asyncProperty(fc.constantFrom("\n", "\r\n"), fc.nat(200_000), async (end, pause) => {
      const lead = plain(6700, end);
      const wanted = `${plain(6700)}${lines.join("\n")}`.replace(/\s*\n\s*/g, "\n");
      const file = await read(lead + capture);
      const pipe = piped([lead.slice(0, pause), lead.slice(pause) + capture], { to: "text" });
      for (const { text, from } of [file, pipe]) {
        expect(from).toBe(alone.from);
        expect(text.trim().replace(/\s*\n\s*/g, "\n") === wanted, lastLines(text, 5).join("\n")).toBe(true);
      }
    });
    await fc.assert(property, seeded(10));
  },
);

const WRAPPED = readdirSync(join(FIXTURES, "samples/captures")).filter((name) => !/README|refuse|timing/.test(name));

test.each(some(WRAPPED, 12))("a pause in the first bytes of %s changes nothing", (name) => {
  const file = readFileSync(join(FIXTURES, "samples/captures", name));
  const { text } = piped([file], { to: "text" });
  for (let at = 1; at <= 40; at++)
    expect(piped([file.subarray(0, at), file.subarray(at)], { to: "text" }).text, `${at}`).toBe(text);
});

test.each(["script.log", "asciicast-v2.cast", "putty.log", "gzip.bin.gz", "xxd.txt", "utf16le.txt"])(
  "nothing of the header of %s is drawn, wherever a pipe pauses in it",
  (name) => {
    const file = readFileSync(join(FIXTURES, "samples/captures", name));
    for (const at of [1, 2, 5]) expect(piped([file.subarray(0, at), file.subarray(at)]).text).toBe(piped([file]).text);
  },
);

describe("a live pipe", () => {
  const AMIGA = "\x9b1mGr\xf6\xdfe\x9b0m\n";

  test("shows its plain lines at once, and once only", () => {
    const { atPauses, text, from } = piped(["Ready\n> ", AMIGA, "more\n"]);
    expect([from, atPauses[0]]).toEqual(["amiga", "Ready\r\n> "]);
    expect(atPauses[1]).toBe("Ready\r\n> \x1b[1mGröße\x1b[0m\r\n");
    expect(text).toBe(`${atPauses[1]}more\r\n`);
  });

  test("and so does a transcript that is line-buffered", () => {
    const { atPauses, text } = piped(["Ready\n> ", AMIGA], { to: "text", lineBuffered: true });
    expect([atPauses, text]).toEqual([["Ready\n"], "Ready\n> Größe\n"]);
  });

  test("any other transcript has the lines that have scrolled off", () => {
    const { atPauses, text } = piped([`${plain(30)}${"long ".repeat(50)}end\n${plain(22)}`, AMIGA], { to: "text" });
    expect(atPauses).toEqual([plain(30)]);
    expect(text).toBe(`${plain(30)}${"long ".repeat(50)}end\n${plain(22)}Größe\n`);
  });

  test("another machine ends with the screen that it would have had", () => {
    const parts = [plain(40), AMIGA];
    const [paused, whole] = [parts, [parts.join("")]].map((given) => piped(given, { to: "vt100" }).text);
    expect(snapshot(Buffer.from(paused), { from: "vt100" }).lines).toEqual(
      snapshot(Buffer.from(whole), { from: "vt100" }).lines,
    );
  });

  test("a loss has its offset in all of the stream", () => {
    const { losses } = piped([plain(9000), `${AMIGA}\x9b1y`], { to: "text" });
    expect(losses).toMatchObject([
      { count: 1, example: expect.stringMatching(`offset ${plain(9000).length + AMIGA.length}$`) },
    ]);
  });

  test("its padding is still known by its whole length", () => {
    const parts = [plain(30), AMIGA];
    const padded = `${parts[1]}${"\x1a".repeat(128 - (parts.join("").length % 128))}`;
    expect(piped([parts[0], padded], { to: "text" }).notes).toEqual([expect.stringMatching(/padding/)]);
  });

  test("a prompt that ends in an accent is shown at once", () => {
    expect(piped(["hi\n", "Passwort f\xfcr Ren\xe9", ""]).atPauses[1]).toContain("Passwort für Ren");
  });

  test("a CR at the end of a chunk may show that the lines are not plain", () => {
    const frames = [0, 50, 100].map((percent) => `${bar(percent).slice(1)}\r`);
    expect(piped([plain(30), ...frames, "\n"], { to: "text" }).text).toBe(`${plain(30)}${bar(100).slice(1)}\n`);
  });

  test.each([{}, { to: "text", lineBuffered: true }, { to: "text" }])(
    "firmware, a pause and then UTF-8, with %j",
    (options) => {
      const box = "\x1b[1m\xc9\xcd\xcd\xcd\xbb\r\n\xc8\xcd\xcd\xcd\xbc\x1b[0m\r\n".repeat(13);
      const { text, from } = piped(["hi\n", box, inUtf8("boot\r\ncafé ✓\r\n"), "end\r\n"], options);
      const words = text
        .replace(/\x1b\[[\d;]*[mG]/g, "")
        .trim()
        .split(/\s+/);
      expect([from, words]).toEqual([
        "xterm",
        ["hi", ...Array(13).fill(["╔═══╗", "╚═══╝"]).flat(), "boot", "café", "✓", "end"],
      ]);
    },
  );

  test("line noise does not decide for the rest", () => {
    const { text } = piped(["boot\n", "\xf8\xe0\xad\xf8\xff\x14\xc2\xff\r\n", "\x1b[38;5;9mred\x1b[m\r\n"]);
    expect(text).toMatch(/\n\x1b\[91mred\x1b\[0m\r\n$/);
  });

  test("a pause inside a sequence or a character decides nothing", () => {
    expect(piped(["\x9b1", "mGr\xf6\xdfe\x9b0m\n"]).from).toBe("amiga");
    expect(piped(["\x1b[1mcaf\xc3", "\xa9\n"]).text).toContain("café");
  });

  test("a tall block is right although each frame is followed by a pause", () => {
    const { text } = piped([coloured(30), frame("Creating"), `\x1b[40A${frame("Started")}`], { to: "text" });
    expect([text.includes("Creating"), text.match(/Started/g).length]).toEqual([false, 40]);
  });
});

test("plain lines of any length do not hide a machine's codes", async () => {
  const file = `${plain(40_000)}\x9b1mGr\xf6\xdfe\x9b0m\n`;
  expect([(await openCapture(bytes(file))).options.from, detect(bytes(file)).dialect]).toEqual(["amiga", "amiga"]);
  expect((await textOf(file)) === `${plain(40_000)}Größe\n`).toBe(true);
  expect(await textOf(file, { to: "html" })).toContain("Größe");
});

test.each([
  ["IRC's formatting", "\x02bold\x02 \x0304red\x03 \x1funder\x1f\x0f\n".repeat(2) + plain(30)],
  ["the frames of a serial protocol", "\x02DATA 123\x03\x06\n".repeat(4) + plain(30)],
  ["such frames among lines with a CR", "\x02DATA 123\x03\x06\r\n".repeat(4) + plain(300, "\r\n")],
  ["a burst of noise", `${"\xff".repeat(16)}\nend\n`],
])("%s, late in a plain log, does not make it an old machine's", async (_name, end) => {
  const { from, text } = await read(plain(3000) + end);
  expect([from, text.startsWith(plain(3000))]).toEqual(["xterm", true]);
});

describe("line ends", () => {
  test.each([
    ["turn into bare LFs", `${coloured(4000)}1\n22\nthree\n`, ["1", "22", "three"]],
    ["stay moves after an address", `${coloured(4000)}\x1b[2J\x1b[1;1Hab\ncd`, ["ab", "  cd"]],
    [
      "but not in a staircase",
      `${coloured(4000)}\x1b[2J\x1b[1;1H\x1b[Kone\r\ntwo\nthree\nfour\n`,
      ["   three", "four"],
    ],
    ["or long after it", `\x1b[1;1H${coloured(4000)}one\ntwo\n`, ["one", "two"]],
    ["or once a full screen is left", `${coloured(4000)}\x1b[?1049h\x1b[9;1Hx\x1b[?1049lone\ntwo\n`, ["one", "two"]],
    [
      "are moves in a full-screen program on a tty, late in a log of bare LFs",
      `${coloured(4000, "\n")}\x1b[?1049h\x1b[1;1Htop\r\nab\ncd`,
      ["ab", "  cd"],
    ],
  ])("%s", async (_name, log, lines) => {
    expect(lastLines(await textOf(log), lines.length)).toEqual(lines);
  });

  test("are judged by what is near in art too", async () => {
    const art = "\x1b[1;33m\xdb\xdb\xdb\xb2\xb1\x1b[m\r\n".repeat(5000);
    expect(lastLines(await textOf(`${art}one\ntwo\n`), 2)).toEqual(["one", "two"]);
  });

  test("are left alone by --keep lf, by --raw and by convert()", async () => {
    const log = `${coloured(4000)}one\ntwo\n`;
    const texts = [await textOf(log, { keep: ["lf"] }), await textOf(log, { raw: true })];
    for (const text of [...texts, utf8(convert(bytes(log), { from: "xterm", to: "text" }))])
      expect(lastLines(text, 2)).toEqual(["one", "   two"]);
  });
});

describe("bytes that are no UTF-8", () => {
  const BOX = "\xda\xc4\xc4\xc4\xc4\xbf\r\n\xb3BIOS\xb3\r\n\xc0\xc4\xc4\xc4\xc4\xd9\r\n";
  const RUSSIAN = "Съешь же ещё этих мягких французских булок, да выпей чаю. Это простой текст для проверки.";
  const utf8Line = inUtf8("café — ─\r\n");

  test.each([
    ["an accent", "Gr\xf6\xdfe caf\xe9\r\n", ["Größe café"]],
    ["an accent in a log in UTF-8", `${utf8Line}Gr\xf6\xdfe\r\n${utf8Line}`, ["café — ─", "Größe", "café — ─"]],
    ["boxes", `${utf8Line}${BOX}`, ["┌────┐", "│BIOS│", "└────┘"]],
    ["blocks that start as UTF-8", "\xdb\xb2\xb1\xb0\xb0\xb0\r\n", ["█▓▒░░░"]],
    ["another alphabet", `${latin1(iconv.encode(RUSSIAN, "koi8-r"))}\r\n`, [RUSSIAN]],
    ["an 8-bit CSI", "\x9b1mbold\x9b0m\r\n", ["bold"]],
    ["a few bytes in a log with no UTF-8", "-=\xf0 Mill \xf0=-\r\n", ["-=≡ Mill ≡=-"]],
    ["bytes that Windows-1252 lacks", "Gr\xf6\xdfe caf\xe9 na\xefve Se\xf1or \x81\r\n", ["Größe café naïve Señor ü"]],
    ["signs beside numbers in a log in UTF-8", `${utf8Line}25\xb0C \xa35\r\n`, ["25°C £5"]],
    ["noise in a log in UTF-8", `${utf8Line}a\xff\xfeb \x80 c\xe2\x94\r\n`, ["a��b � c�"]],
  ])("late in a log: %s", async (_name, end, lines) => {
    const log = coloured(3000) + end;
    const { text } = await read(log, { from: "xterm" }, 4093);
    expect(lastLines(text, lines.length)).toEqual(lines);
    expect(lastLines(piped([coloured(30), end], { to: "text" }, 1).text, lines.length)).toEqual(lines);
  });

  test("a word that is UTF-8 by chance belongs to the text around it", async () => {
    const text = `${RUSSIAN} ${RUSSIAN} Её\n`.repeat(700);
    for (const part of [text, text.slice(0, 900)])
      expect((await textOf(iconv.encode(part, "cp1251"))).trim() === part.trim()).toBe(true);
  });

  test.each(["euc-jp", "shift_jis"])("UTF-8 straight after %s is still UTF-8", async (name) => {
    const [one, other] = [
      "これは日本語の文章です。文字コードを判定します。\n".repeat(12),
      "café — ✓ 日本語\nnext line\n",
    ];
    expect(await textOf(Buffer.concat([iconv.encode(one, name), Buffer.from(other)]))).toBe(one + other);
  });

  test("UTF-8 that comes long after 8-bit text is still UTF-8", async () => {
    const text = await textOf(`Gr\xf6\xdfe caf\xe9\n${plain(4000)}${utf8Line}`);
    expect([text.split("\n")[0], ...lastLines(text, 1)]).toEqual(["Größe café", "café — ─"]);
  });

  test.each([3, 3000])("%i screens of firmware do not make art of a system's log", async (count) => {
    const { from, text } = await read(`\x1b[2J\x1b[1;1H\x1b[1;37;44m${BOX}\x1b[0m`.repeat(count) + utf8Line);
    expect([from, ...lastLines(text, 2)]).toEqual(["xterm", "└────┘", "café — ─"]);
  });

  test("are read alike in any chunks", () => {
    const part = fc.constantFrom(BOX, utf8Line, "caf\xe9 ", "\xdb\xb2", "\xff", "\xe2\x94", plain(300), "\x9b1m");
    const property = fc.property(fc.array(part, { maxLength: 12 }), fc.integer({ min: 1, max: 900 }), (parts, size) => {
      const log = [`\x1b[m${parts.join("")}`];
      expect(piped(log, { from: "xterm", to: "text" }, size).text).toBe(piped(log, { from: "xterm", to: "text" }).text);
    });
    fc.assert(property, seeded(200));
  });

  test("become U+FFFD with --raw, with --charset utf-8 and in convert()", async () => {
    for (const options of [{ raw: true }, { charset: "utf-8" }, { keep: ["8-bit"] }])
      expect(await textOf("caf\xe9\n", { from: "xterm", ...options })).toBe("caf�\n");
    expect(utf8(convert(bytes("caf\xe9\n"), { from: "xterm", to: "text" }))).toBe("caf�\n");
  });
});

describe("the window grows", () => {
  const climbing = "\x1b[1A\x1b[2K".repeat(40);

  test.each([
    ["for an address", "\x1b[H\x1b[2J\x1b[30;100Hstatus", "105x30", `${" ".repeat(99)}status`],
    ["for a column", "a\x1b[100Gb\r\n", "100x25", `a${" ".repeat(98)}b`],
    ["for a move to the right", "a\x1b[100Cb\r\n", "102x25", `a${" ".repeat(100)}b`],
    ["for a tall block", `${frame("Creating")}\x1b[40A${frame("Started")}`, "80x41", "service-40 Started"],
    [
      "for one that is climbed row by row",
      `${frame("Creating")}${climbing}${frame("Started")}`,
      "80x41",
      "service-40 Started",
    ],
    ["for a wide line that is drawn again", `${[0, 50, 100].map(bar).join("")}\r\n`, "116x25", bar(100).slice(1)],
  ])("%s", async (_name, end, size, lastLine) => {
    const log = coloured(5000) + end;
    const { bytes: output, notes } = await convertCapture(bytes(log), { to: "text" });
    expect(notes).toEqual([expect.stringContaining(`read at ${size},`)]);
    expect(lastLines(utf8(output), 1)).toEqual([lastLine]);
    expect(utf8(output)).not.toMatch(/Creating| 0%| 50%/);
    expect(piped([log], { to: "text" }, 777).text === utf8(output)).toBe(true);
    const { cols, rows } = (await openCapture(bytes(log))).options.guesses.window;
    expect(`${cols}x${rows}`).toBe(size);
  });

  test("but not for a long line, a far corner or a narrow progress bar", async () => {
    const end = `${"long ".repeat(60)}\r\n\x1b7\x1b[999;999H\x1b[6n\x1b8${"\r\x1b[32m─\x1b[m".repeat(99)}\r\n`;
    expect((await convertCapture(bytes(coloured(5000) + inUtf8(end)), { to: "text" })).notes).toEqual([]);
  });

  test("or if it was given, by the user or by the stream", async () => {
    const end = "\x1b[H\x1b[2J\x1b[1;100Hab";
    expect(lastLines(await textOf(coloured(5000) + end, { size: "80x25" }), 1)).toEqual([`${" ".repeat(79)}ab`]);
    expect(lastLines(await textOf(`\x1b[8;25;80t${coloured(5000)}${end}`), 1)).toEqual([`${" ".repeat(79)}ab`]);
  });

  test("and a scroll region stays", () => {
    const { screen } = piped([`\x1b[2;5r\x1b[1;1Htop\x1b[5;1H${coloured(5000)}\x1b[100Gx\r\n${coloured(30)}`], {
      to: "text",
    });
    expect([screen.cols, screen.row]).toEqual([100, 4]);
  });
});

slowTest("a golden file records what was found late, and its check reads the log in the same way", () => {
  const cwd = folderWith({
    "a.log": `${coloured(5000)}caf\xe9\r\n\x1b[100Gwide\r\n`,
    "b.log": `${plain(5000)}\x0f\x02one\r\n\x0f\x03two\r\n\x1c\x01\x06\x06\x18three\x18\r\n\x1d\x02\x02`,
  });
  expect(termconv("golden -u a.log b.log", { cwd }).status).toBe(0);
  const [one, other] = ["a", "b"].map((name) => readFileSync(join(cwd, `${name}.log.golden`), "utf8"));
  expect(one).toMatch(/inferred-size: 103x25\nfilters: 8-bit\n.*\|café\n/s);
  expect(other).toMatch(/dialect: cpc\nfilters: plain-lines\n/);
  expect(termconv("golden a.log b.log", { cwd }).status).toBe(0);
});
