// What the vectors leave out. The rules for Mystic's moves and for AVT/0+ are model-labelled.
import { describe, expect, test } from "vitest";
import { assemble, convert, convertCapture, detect, explain, snapshot } from "../../src/index.js";
import { read, withSauce } from "../support/capture.js";
import { bytes, latin1, utf8 } from "../support/cases.js";
import { convertInChunks } from "../support/streams.js";

const BOARDS = ["pcboard", "pipe", "synchronet", "wwiv", "avatar"];
const screenOf = (from: string, text: string) => snapshot(bytes(text), { from, size: "10x4" });
const sentTo = (to: string, text: string, from = "ansi-bbs") => latin1(convert(bytes(text), { from, to }));

test.each([
  ["pcboard", "a@POS:5@b@POS:2@c@POS:009@d", ["a   bc  d"]],
  ["pcboard", "@XOFF@@X1F@XON@@X1Fa", ["@X1Fa"]],
  ["pcboard", "a@MORE@@DELAY:10@@BEEP@b", ["ab"]],
  ["pcboard", "@@X1F@x1F@CL", ["@@x1F@CL"]],
  ["pipe", "old|CLa|CRb|PI07", ["a", "b|07"]],
  ["pipe", "|[Y03|[X05a|[A01b|[B02|[D03c|[C02d", ["", "     b", "    a", "   c  d"]],
  ["pipe", "abcdef|[X03|[K|PA", ["ab"]],
  ["pipe", "|$D03-|$X06=|$X02!|$D12\r", ["---===♪♪♪♪", "♪♪♪♪♪♪♪♪"]],
  ["pipe", "|32|UH||071|", ["|32|UH|1|"]],
  ["synchronet", "\x01A\x01z\x01D\x01\x01a", ["☺a"]],
  ["synchronet", "a\x01\xffb", ["a        b"]],
  ["wwiv", "\x03xa|@b|CL", ["a|@b|CL"]],
  ["avatar", "abc\r\x16\x09X\x19y\x02\x16\x06Z", ["XyyaZc"]],
  ["avatar", "abc\r\x16\x0e\x16\x20", ["bc"]],
  ["avatar", "\x16\x19\x06a\x19-\x02\r\n\x02!", ["a--", "a--", "!"]],
  ["avatar", "a\x19\n\x02b\x19\x1a\x02", ["a", "", " b→→"]],
  ["avatar", "abc\r\ndef\r\nghi\x16\x0a\x01\x01\x02\x02\x03", ["aef", "d", "ghi"]],
  ["avatar", "abc\r\ndef\r\nghi\x16\x0b\x01\x02\x01\xff\x02", ["abc", "  f", "dei", "gh"]],
  ["avatar", "abc\r\ndef\x16\x0a\x00\x01\x01\x02\x02", ["  c", "  f"]],
  ["avatar", "\x16\x08\x03\x09\x16\x0d\x07#\x09\x09x", ["", "", "        x#", "        ##"]],
  ["avatar", "abc\r\ndef\x16\x08\x00\x02\x16\x0c\x07\x02\x01", ["a c", "d f"]],
])("%s draws %j", (from, text, lines) => {
  expect(screenOf(from, text).lines).toEqual(lines);
  const { output } = convertInChunks(bytes(text), { from, size: "10x4", to: "ir" }, 1);
  expect(snapshot(output, { from: "ir" })).toEqual(screenOf(from, text));
});

test.each([
  ["pcboard", "\x1b[31;44m@X00@X0F@XFFa", { fg: "#aa0000", bg: "#0000aa" }],
  ["pcboard", "@X1C\x1b[32ma", { fg: "#55ff55", bg: "#0000aa" }],
  ["pipe", "\x1b[48;2;1;2;3m|12a", { fg: "#ff5555", bg: "#010203" }],
  ["synchronet", "\x01E\x014\x01Ra", { fg: "#aa0000", bg: "#5555ff" }],
  ["synchronet", "\x1b[7m\x01N\x01Ga", { fg: "#00aa00" }],
  ["avatar", "\x16\x0d\x9ea\x01\x01", { fg: "#ffff55", bg: "#0000aa", attrs: ["blink"] }],
])("in %s, the colours of %j", (from, text, pen) => {
  expect(screenOf(from, text).runs).toEqual([{ row: 0, col: 0, len: 1, bg: "#000000", attrs: [], ...pen }]);
});

test("with iCE colours, a code's blink is a bright paper", async () => {
  expect((await read(withSauce("@X9Fa\x1a", { fileType: 4, flags: 1 }))).runs).toMatchObject([{ bg: "#5555ff" }]);
});

test("Avatar's patterns cannot draw without end, and what follows them is still drawn", async () => {
  const nested = [1, 2, 3, 4, 5, 6].reduce(
    (inner) => `\x16\x19${String.fromCharCode(inner.length)}${inner}\xff`,
    "\x19x\xff",
  );
  const four = [1, 2, 3].reduce((inner) => `\x16\x19${String.fromCharCode(inner.length)}${inner}\xff`, "\x19x\xff");
  for (const bomb of [nested, four]) {
    const { bytes: text, losses } = await convertCapture(bytes(`${bomb.repeat(20)}\r\nend`), {
      from: "avatar",
      to: "text",
    });
    expect([text.length < 600_000, utf8(text).slice(-4), losses]).toMatchObject([true, "end\n", [{ kind: "lost" }]]);
  }
});

test("a listing names the codes, and a code that is cut off is reported", () => {
  const names = (from, text) =>
    explain(bytes(text), { from }).map(({ name, status }) => (status === "ok" ? name : status));
  expect(names("pcboard", "@X1Fa@b@CLS@")).toEqual(["COLOUR", "text", "CLS"]);
  expect(names("avatar", "\x19a\x05\x16\x08\x01")).toEqual(["REPEAT", "unfinished"]);
  expect(latin1(assemble('COLOUR 30 "a" POS 12 CLS', { from: "pcboard" }))).toBe("@X1Ea@POS:12@@CLS@");
});

describe("as a target", () => {
  const MENU = "\x1b[1;33;44m\xc4\xc4\xc4\xc4\xc4 Menu\x1b[0m\r\n\x1b[31mA\x1b[20C\x1b[0mMail\r\n";

  test.each([
    ["pcboard", `@X1E\xc4\xc4\xc4\xc4\xc4 Menu\r\n@X04A${" ".repeat(20)}@X07Mail\r\n`],
    ["synchronet", "\x01H\x01Y\x014\xc4\xc4\xc4\xc4\xc4 Menu\r\n\x01N\x01RA\x01\x93\x01WMail\r\n"],
    ["pipe", `|14|17\xc4\xc4\xc4\xc4\xc4 Menu\r\n|04|16A${" ".repeat(20)}|07Mail\r\n`],
    ["avatar", "\x16\x01\x1e\x19\xc4\x05 Menu\r\n\x16\x01\x04A\x16\x08\x02\x16\x16\x01\x07Mail\r\n"],
  ])("%s writes a menu in its own codes", (to, expected) => {
    expect(sentTo(to, MENU)).toBe(expected);
  });

  test.each(BOARDS)("%s keeps all the colours, with and without blink", (to) => {
    const all = Array.from(
      { length: 256 },
      (_, at) => `\x1b[0;${at & 8 ? "1;" : ""}${at & 128 ? "5;" : ""}3${at & 7};4${(at >> 4) & 7}m\xb1`,
    );
    const text = `\x1b[2J${all.join("")}`;
    expect(snapshot(bytes(sentTo(to, text)), { from: to })).toEqual(snapshot(bytes(text), { from: "ansi-bbs" }));
  });

  test.each(BOARDS)("%s never turns text into a code, and leaves a macro whole", (to) => {
    const text = "@X1F @@CLS@ @CLS\x1b[32m@ @POS:9\x1b[33m |07 ||#1 |CL |$D05\x1b[34m- |\x1b[35m12 \x01R @USER@ |UH";
    const sent = sentTo(to, text);
    expect(snapshot(bytes(sent), { from: to }).lines).toEqual(snapshot(bytes(text), { from: "ansi-bbs" }).lines);
    expect(sent).toContain("@USER@ |UH");
  });

  const PAUSES = { pcboard: "@WAIT@", pipe: "|PA", synchronet: "\x01P" };

  test.each([...Object.entries(PAUSES), ["pcboard", "@MORE@"], ["pipe", "|PN"]])(
    "%s's %j stays in its place",
    (from, pause) => {
      const menu = `one\r\n${pause}two ${pause}three`;
      const ir = latin1(convert(bytes(menu), { from, to: "ir" }));
      for (const [to, own] of Object.entries(PAUSES))
        expect([sentTo(to, menu, from), sentTo(to, ir, "ir")]).toEqual(Array(2).fill(`one\r\n${own}two ${own}three`));
      expect(sentTo("ansi-bbs", menu, from)).toBe("one\r\ntwo three");
    },
  );

  test("avatar gives its colour again after a clear", () => {
    const text = "\x1b[31mone\x1b[2Jtwo";
    expect(snapshot(bytes(sentTo("avatar", text)), { from: "avatar" }).runs).toEqual(
      snapshot(bytes(text), { from: "ansi-bbs" }).runs,
    );
  });

  test("pipe gives both colours again on each line", () => {
    expect(sentTo("pipe", "\x1b[31ma\r\nb")).toBe("|04a\r\n|04|16b|07");
  });

  test.each([
    ["wwiv", "♥☼"],
    ["avatar", "♀▬↓"],
  ])("%s has no %s", async (to, glyphs) => {
    const { losses } = await convertCapture(Buffer.from(glyphs), { from: "xterm", to });
    expect(losses).toMatchObject([{ kind: "glyph", count: glyphs.length }]);
  });
});

describe("detection", () => {
  const lines = (line: string) => `${line}\r\n`.repeat(3);

  test.each([
    ["pcboard", lines("@X0FFiles @X03and mail")],
    ["pipe", lines("|15Files |03and mail")],
    ["pipe", `${lines("|15Files |03and mail").repeat(200)}\xdb\r\n`],
    ["pipe", "|15\xdb\xdb\xdb|03 Files\r\n"],
    [
      "synchronet",
      `\x01h\x01cTitle\x01n\x01g\r\n${lines("A long page of help, with no more codes in it.").repeat(20)}`,
    ],
    ["wwiv", lines("\x032Files \x039and mail")],
    ["wwiv", lines("|#2Files |03and |09mail")],
    ["avatar", lines("\x16\x01\x0f\x19-\x1a\x16\x01\x03 Files")],
    ["synchronet", withSauce(`${lines("\x01h\xdb\x01n\xdb")}\x1a`)],
    ["avatar", withSauce("\x19a\x05\x1a", { fileType: 5 })],
    ["synchronet", "\x01gWelcome\r\n", "hello.msg"],
    ["pcboard", "@X0FWelcome\r\n", "hello.pcb"],
    ["avatar", "\x19-\x20 Menu \x19-\x20\r\n", "menu.avt"],
    ["wwiv", lines("|#5 Folders|#0\r\n|#2 G|#7)|#1 go")],
    ["synchronet", lines("[\x01n\x01hP\x01n\x01b]rivate")],
    ["synchronet", "\x01[\x01\x80\x01N\x01C\xdc\xdc\xdc\r\n"],
    ["xterm", "Welcome\r\n", "hello.msg"],
    ["xterm", lines("|01 Jan |rent   |02 Feb |paid   |")],
    ["xterm", lines("7|03|12:30|05.2|1|09")],
    ["xterm", lines("<al> \x0304red\x03 and \x0312,01blue\x03")],
    ["xterm", `${"Send mail to the address below. ".repeat(40)}me@X12.org you@X3F.org a@X10 b@X11\n`],
    ["ansi-bbs", "\xdb\xdb\xdb \x01B \xdb\xdb\xdb\r\n", "a.ans"],
  ])("%s is found (%#)", async (from, file, name) => {
    expect((await read(file, { name })).from).toBe(from);
  });

  test.each([
    ["|#10%|a|"],
    ["|#%|first|"],
    ["|#% first|open|"],
    ["build|#12% passed"],
    ["build |#% passed"],
    ["id|#%|foo", "mail.msg"],
    [" 0%|03|05|07|08|10|12) days=31;;"],
    ["(0%a|02b|03c|04d|05e)"],
    ["INFO|0% Jan 2024"],
    ["INFO|0%Jan2024"],
    ["bolt |0%ms"],
    ["gr\xc3\xbc|0%\xd0\xb0"],
    ["\xdb\xdb\xdb |0% Intro", "tracks.nfo"],
    ["8=FIX.4.2\x019=65\x0135=A\x0149=SERVER\x0134=17%\x01"],
    ["%\x01bob\x01red\x014%\x01M"],
  ])("the separators in %j are no codes", async (line, name) => {
    const file = [..."123456"].map((digit) => `${line.replaceAll("%", digit)}\n`).join("");
    expect((await read(file, { name })).from).toBe(name === "tracks.nfo" ? "ansi-bbs" : "xterm");
  });

  test("printable codes are not called plain text", () => {
    expect(detect(bytes(lines("@X0FFiles @X03and mail")))).toMatchObject({ dialect: "pcboard", same: false });
  });

  test("a 1A in a code of Avatar does not end the file", async () => {
    expect((await read(lines("\x16\x01\x1a\x19-\x1a\x16\x01\x03!"))).text).toBe(`${"-".repeat(26)}!\n`.repeat(3));
  });
});
