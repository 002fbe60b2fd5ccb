import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { convert, detect } from "../../src/index.js";
import { numbered, read } from "../support/capture.js";
import { bytes, utf8 } from "../support/cases.js";

const log = (end: string) => numbered(20, (line) => `${line} The quick brown fox jumps over the lazy dog${end}`);
const ODD = [..."\x01\x02\x03\x04\x05\x06\x0e\x0f\x10\x12\x14\x15\x16\x17\x18\x19\x1c\x1d\x1e\x1f"];

describe("the odds", () => {
  test.each(["\n", "\r\n"])("a stray control or two leave a log with %j a log, and no guess", async (end) => {
    for (const odd of ODD) {
      for (const text of [
        log(end).replace("7 ", `${odd}17 `),
        log(end).replaceAll("9 ", `${odd}19 `),
        `a${end}${odd}10 b`,
      ]) {
        const { from, isGuess, text: shown } = await read(text);
        expect([from, isGuess, shown], JSON.stringify(odd)).toEqual([
          "xterm",
          false,
          text.replace(/[\0-\t\v-\x1f]/g, "").replace(/b$/, "b\n"),
        ]);
      }
    }
  });

  test("a reading that loses most of the text is marked down", async () => {
    const records = numbered(30, (line) => `\x1e{"record": "number ${line}"}\r\n`);
    expect((await read(records)).from).toBe("xterm");
  });

  test.each([
    ["cpc", "\x04\x01Hello\r\n"],
    ["cpc", "Score\r\n\x0f\x02\x1c\x01\x1a\x1a100"],
    ["symshell", "Name: \x03Ada\x02\r\nAge: \x0336\x02\r\n"],
    ["conio-hires", "\x0c\x17%$Menu"],
    ["conio-hires", "Ready\rLIST\r10 PRINT\rRUN\rHello\rReady\r"],
    ["amiga", "\x9b1mhi"],
    ["amiga", "\x1b[33mGr\xf6\xdfe\x1b[0m\n"],
    ["amiga-ansi", " _/\xaf\xaf\xaf\\_\n|\xb7 hi \xa6|\n\\\xaf\xaf\xaf\xaf/\n"],
    ["ansi-bbs", numbered(9, (row) => `\x1b[0;1;3${row % 7}m\x1b[12C_/\\_\r\n`)],
    ["ansi-bbs", "\xdb\xdb hi\r\n\x1astale bytes follow the end of this file\r\n"],
    ["xterm", "<a> \x034red\x03 and \x02bold\x02 text\n<bob> \x1funder\x1f ok\x0f\n<al> fine\n"],
    ["xterm", "\x1b[01;34mGr\xf6\xdfe\x1b[0m\n"],
    ["xterm", "The first line of an old Mac's text, which is wide.\rThe second.\rAnd a third one here.\r"],
  ])("%s is found in %j", async (dialect, stream) => {
    expect((await read(stream)).from).toBe(dialect);
  });

  test.each(["\r\n", "\n"])("an NFO file with %j is no guess", async (end) => {
    const nfo = `\xdc\xdc\xdc${end}\xb3 Release notes \xb3${end}${log(end)}`;
    expect(await read(nfo)).toMatchObject({ from: "ansi-bbs", isGuess: false });
  });

  test("a byte that tells is found late in the look-ahead", async () => {
    expect((await read(`\x07${log("\r\n").repeat(50)}\xc9\xcd\xcd\xcd\xbb\r\n`)).from).toBe("ansi-bbs");
  });

  test.each([
    ["top.ans", "Top\xfa\xfaten\r\n", "ansi-bbs"],
    ["top.txt", "Top\xfa\xfaten\r\n", "xterm"],
    ["LOGO.ASC.gz", " /\\\n/__\\\n", "ansi-bbs"],
    ["key.asc", "-----BEGIN PGP SIGNATURE-----\nabc\n", "xterm"],
    ["film.nfo", `${"wide ".repeat(20)}\nnext\n`, "ansi-bbs"],
    ["film.nfo", `<?xml version="1.0"?>\n<movie/>\n`, "xterm"],
    ["wide.asc", `${"wide ".repeat(20)}\nnext\n`, "xterm"],
    ["read.nfo", "Gr\xfc\xdfe aus K\xf6ln\n", "amiga-ansi"],
    ["log.ans", "\xe2\x9c\x93 ok\n", "xterm"],
  ])("the name %s is evidence", async (name, stream, from) => {
    expect((await read(stream, { name })).from).toBe(from);
  });

  test.each([
    [{ palette: "workbench13" }, "plain \x1b[32mtext\n", "amiga"],
    [{ iceColors: true }, "plain \x1b[5;42mtext\r\n", "ansi-bbs"],
    [{ undo: ["amigados"] }, 'Echo "*E[1mhi"\n', "amiga"],
    [{ undo: ["cr"] }, "Ready\rLIST\r10 PRINT\rRUN\rHello\rReady\r", "xterm"],
    [{ size: "100x40" }, "Ready\rLIST\r10 PRINT\rRUN\rHello\rReady\r", "xterm"],
    [{ size: "40x25" }, "\x0c\x1f\x05\x05hi", "cpc"],
    [{ charset: "cp866" }, "\xc9\xcd\xcd\xcd\xbb \x8f\xe0\xa8\r\n", "ansi-bbs"],
    [{ charset: "koi8-r" }, "\xf0\xd2\xcf\xd7\xc5\xd2\xcb\xc1\n", "xterm"],
  ])("the flags %j are evidence", async (options, stream, from) => {
    expect((await read(stream, options)).from).toBe(from);
  });

  test("the library's answer is enough to read Latin-1 by, as it has no character set to give", () => {
    const input = bytes("Gr\xf6\xdfe\n");
    expect(utf8(convert(input, { from: detect(input).dialect, to: "text" }))).toBe("Größe\n");
  });
});

describe("character sets", () => {
  const RUSSIAN =
    "Это простой текст, который нужно прочитать без ошибок.\nВторая строка тоже состоит из обычных русских слов.\n";

  test.each([
    ["windows-1252", "She said “fine” – it’s 5€\n"],
    ["windows-1252", "Où est le café? Über die Straße, señor.\n"],
    ["windows-1252", "© 1999, 21°C, £5\n"],
    ["windows-1252", `title\f\n${log("\n").repeat(40)}Größe\n`],
    ["windows-1252", "the London–Paris line\n"],
    ["windows-1252", "Hola, ¿qué tal? Y tú, ¿dónde estás?\n"],
    ["cp437", "Die Tür ist schön.\n"],
    ["cp866", RUSSIAN],
    [
      "iso-8859-2",
      "Zażółć gęślą jaźń. Nie można otworzyć pliku, ponieważ został usunięty.\nProszę sprawdzić ustawienia.\n",
    ],
    ["koi8-r", RUSSIAN],
    ["windows-1251", RUSSIAN],
    [
      "iso-8859-2",
      "Zażółć gęślą jaźń. To jest prosty tekst, który należy przeczytać bez błędów, ponieważ jest po polsku i się nie kończy.\n",
    ],
  ])("text in %s is recognised, with a note", async (charset, text) => {
    const found = await read(iconv.encode(text, charset));
    expect([found.charset, found.text.replace(/\s+/g, " ")]).toEqual([charset, text.replace(/\s+/g, " ")]);
    expect(found.notes).toEqual([`read as ${charset} text: --charset overrides that`]);
  });

  test("with -f xterm it is guessed too", async () => {
    const { text, notes } = await read("it\x92s\n", { from: "xterm" });
    expect([text, notes]).toEqual(["it’s\n", ["read as windows-1252 text: --charset overrides that"]]);
  });

  test("a picture with Russian in it is code page 866", async () => {
    const { from, lines } = await read(iconv.encode(`╔═══╗\n${RUSSIAN}${"║ ░░░ ║ ▓▓▓ ║\n".repeat(4)}`, "cp866"));
    expect([from, lines[1]]).toEqual(["ansi-bbs", RUSSIAN.split("\n")[0]]);
  });

  test("a set of several bytes is read", async () => {
    const text = "これは日本語の文章です。このファイルは、文字コードを判定するために使われます。\n".repeat(4);
    for (const name of ["shift_jis", "euc-jp"])
      expect(await read(iconv.encode(text, name), {}, 7)).toMatchObject({
        text,
        notes: [`read as ${name} text: --charset overrides that`],
      });
  });

  test.each(["\xff\xfe", "\xdb\xdb\xdb\x85\xe9a\x90", "\xc3"])(
    "the line noise %j leaves UTF-8 as it is",
    async (noise) => {
      const found = await read(Buffer.concat([bytes(`boot${noise}\r\n`), Buffer.from("✓ disk\r\n21°C\r\n")]));
      expect([found.from, found.charset, found.lines.slice(1)]).toEqual(["xterm", undefined, ["✓ disk", "21°C"]]);
    },
  );
});

test("a character that the look-ahead cuts in two is still UTF-8", async () => {
  const { charset, text } = await read(Buffer.from(`${"a\n".repeat(32_767)}cé\n`), {}, 4096);
  expect([charset, text.slice(-3)]).toEqual([undefined, "cé\n"]);
});

test.each(["```json\n", "[\n  ", "// saved today\n"])("IR after %j is text, with a note", async (start) => {
  const { from, notes } = await read(start + utf8(convert(bytes("hi"), { from: "amiga", to: "ir" })));
  expect([from, notes]).toEqual(["xterm", [expect.stringMatching(/IR with other text around it/)]]);
});
