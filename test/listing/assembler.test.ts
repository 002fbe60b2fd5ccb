import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import vt52 from "../../docs/examples/vt52.js";
import { checkedSource } from "../../src/convert/source.js";
import { assemble, explain, listNames, registerDialect, snapshot, TermconvError } from "../../src/index.js";
import { Assembler } from "../../src/listing/assembler.js";
import { CELL_FORMATS } from "../support/art-files.js";
import { bytes, latin1 } from "../support/cases.js";
import { folderWith, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";
import { assembled } from "../support/listings.js";
import { seeded } from "../support/streams.js";

const MENU = 'MODE 1\nLOCATE 5,2 "Menu £"   # text is in the machine\'s own characters\n';
const MENU_BYTES = "\x04\x01\x1f\x05\x02Menu \xa3";

test.each([
  ["cpc", MENU, MENU_BYTES],
  ["cpc", "locate 0x10,&10 Ink $1F , &hFF,010 bytes %101,0b11,&x1", "\x1f\x10\x10\x1c\x1f\xff\x0a\x05\x03\x01"],
  ["cpc", '"# \\"^↑←\\\\\\x00\\r\\n" #"', '# "\xa0\x5e\x01\x08\\\0\r\n'],
  ["conio", 'ATYX 3,31 INK 2 PAPR =2 "♥⇲"', "\x17#?\x12\x22\x14\x02\x10\x10\x10\x04"],
  ["atari-st", "MOVE 24,79 INK 1 erase-below", "\x1bY8o\x1bb1\x1bJ"],
  ["symshell", "cursor  off CURSOR-ON CLEAR TAB CLEAR\nTAB CLEAR HOME", "\x02\x03\x17\x0c\x19\x0c\x1e"],
  ["amiga", 'CUP 5,2 SGR 1;33,>2 aSCR 0 ED CSI-BITS 8 CUP ,&A "é"', "\x1b[5;2H\x1b[1;33;>2m\x1b[0 p\x1b[J\x9b;10H\xe9"],
  ["amiga", 'SO "é" SI "i" "e\u0301"', "\x0e\xe9\x0fi\xe9"],
  [
    "xterm",
    'SGR 38:5:01 SM ?25 OSC "0;é" BEL ESC "(0" DECSTR',
    "\x1b[38:5:01m\x1b[?25h\x1b]0;\xc3\xa9\x07\x1b(0\x1b[!p",
  ],
  ["petscii", '"A♠\\"\\"" LOWER "aA" UPPER "A"', 'A\xc1""\x0eA\xc1\x8eA'],
  ["petscii", '"\\x0E" "a"', "\x0eA"],
  ["petscii", '"A\\x0EaA"', "A\x0eA\xc1"],
  ["atascii", 'inverse "Hi " "Hi↑"', "\xc8\xe9\xa0Hi\x1b\x1c"],
  ["adm3a", "CUP 1,80 clear", "\x1b= o\x1a"],
  ["wy60", "cup 2,3 tbc", '\x1b=!"\x1b0'],
  ["portfolio-calls", '# a log\n  {"fn":"text","text":"é #"}  ', '{"fn":"text","text":"\xc3\xa9 #"}\n'],
])("%s: %j", (from, listing, expected) => {
  expect(assembled(listing, from)).toBe(expected);
});

test("a plug-in's table may spell its codes in several ways", () => {
  const codes = [
    ["1b fe", "LOW"],
    ["ESC [ 2 J", "WIPE"],
    ["ESC a n", "ONE"],
    ["01 ab", "TWO"],
  ].map(([bytes, name]) => ({ bytes, name, meaning: "", parameters: { ab: { bias: 1 } } }));
  registerDialect({ ...vt52, name: "spelt", codes });
  expect(assembled("LOW WIPE ONE 5 TWO 5", "spelt")).toBe("\x1b\xfe\x1b[2J\x1ba\x05\x01\x06");
});

test.each(["vt100", "wy60", "h19"])("%s draws lines in its own set, and text after them", (from) => {
  const output = assemble('"┌─┐lqk"', { from });
  expect(snapshot(output, { from }).lines).toEqual(["┌─┐lqk"]);
  expect(Math.max(...output)).toBeLessThan(0x80);
});

test("text is in the character set that is given", () => {
  expect(assembled('"Да"', "ansi-bbs", { charset: "cp866" })).toBe("\x84\xa0");
  expect(assembled('"a"', "petscii", { dialectOptions: { "start-set": "lower" } })).toBe("A");
});

test.each(["conio", "atari-st", "symshell", "cpc", "amiga", "adm3a", "vt52", "wy60"])(
  "the arguments of a move on %s are the numbers that explain shows",
  (from) => {
    const name = { conio: "ATYX", "atari-st": "MOVE", symshell: "LOCATE", cpc: "LOCATE" }[from] ?? "CUP";
    const [{ meaning }] = explain(assemble(`${name} 7,12`, { from }), { from });
    expect(meaning.match(/\d+/g).slice(0, 2)).toEqual(["7", "12"]);
  },
);

test.each(
  some(
    listNames()
      .sources.filter((name) => !/^(ir|portfolio-calls)$/.test(name) && !CELL_FORMATS.includes(name))
      .concat("vt100", "wy60", "h19", "kaypro", "adm3a"),
    3,
  ),
)("a character that %s takes is the one that it then shows", (from) => {
  const ranges = [0x21, 0xa1, 0x2190, 0x2500, 0x2560, 0x2660].flatMap((first) =>
    Array.from({ length: 0x5e }, (_, at) => String.fromCodePoint(first + at)),
  );
  const misdrawn = some(ranges, 11, from.length).filter((char) => {
    // The same bytes are letters until a code makes them mosaics.
    const starts = { bbc: ["█▌▐", "WHITE-MOSAICS "], viewdata: ["█▌▐", "WHITE-MOSAICS "], minitel: ["▌▐", "MOSAICS "] }[
      from
    ];
    const mode = starts?.[0].includes(char) ? starts[1] : "";
    try {
      return (
        snapshot(assemble(mode + JSON.stringify(char), { from }), { from })
          .lines.join("")
          .trim() !== char
      );
    } catch (error) {
      expect(error.message).toContain(`${from} has no`);
      return false;
    }
  });
  // A machine may have just as good a glyph for these under another code point.
  expect(misdrawn.filter((char) => !"\u00adµ│●◆◄►←↑→↓▓".includes(char))).toEqual([]);
});

describe("a mistake names its line, its column and the cure", () => {
  test.each([
    ["cpc", "CLS\n  LOCAT 5,2", 'line 2, column 3: unknown command "LOCAT": did you mean LOCATE?'],
    ["cpc", "Hello", /^line 1, column 1: unknown command "Hello": the nearest is \w+; text goes in double quotes/],
    ["symshell", "ERASE LEFTT", "did you mean ERASE LEFT?"],
    ["cpc", '"🮠" PEN 256', "line 1, column 9: 256 is out of range for n of PEN: give 0 to 255"],
    ["cpc", "PEN -1", "column 5: -1 is out of range"],
    ["cpc", "BYTES 1,&100", "column 9: &100 is out of range for a byte: give 0 to 255"],
    ["cpc", "BYTES 1,", "column 9: a byte is missing"],
    ["conio-color", "ATYX 0,16", "column 8: 16 is out of range for c of ATYX: give 0 to 15"],
    ["conio", "INK 16", "give 0 to 15"],
    ["atari-st-low", "MOVE 0,40", "give 0 to 39"],
    ["atari-st", "MOVE 25,0", "give 0 to 24"],
    ["adm3a", "cup 0,1", "give 1 to 95"],
    ["adm3a", "cup 250,1", "column 5: 250 is out of range for row of cup"],
    ["amiga", "CUU 65536", "give 0 to 65535"],
    ["amiga", "CUP 1,2,3", "column 8: CUP takes 2 numbers at most"],
    ["amiga", "SGR 1 31", "column 7: this number belongs to no command: put a comma before it"],
    ["amiga", "CSI-BITS 9", "give 7 to 8"],
    ["cpc", 'LOCATE 5 "x"', "column 10: LOCATE takes 2 numbers: LOCATE x,y"],
    ["cpc", "LOCATE 5 2", "column 10: LOCATE takes 2 numbers"],
    ["cpc", "PEN 1,2", "column 6: PEN takes 1 number: PEN n"],
    ["cpc", "CLS 1", "column 5: CLS takes no numbers"],
    ["cpc", "PEN 1.5", '"1.5" is not a number'],
    ["cpc", "PEN 1F", '"1F" is not a number: write it as 31, 0x1F, &1F or $1F'],
    ["cpc", '"café"', 'column 5: cpc has no "é" (U+00E9): write e in its place'],
    ["cpc", '"cafe\u0301"', 'column 5: cpc has no "é"'],
    ["vt100", '"é"', 'vt100 has no "é"'],
    ["amiga", '"┌"', "write + in its place"],
    ["amiga", '"say “hi”"', 'column 6: amiga has no "“" (U+201C): write \\" in its place'],
    [
      "petscii",
      '"Hi"',
      'column 3: petscii has no "i" (U+0069) in the set that is in use here: change the set first, write I',
    ],
    ["atascii", '"a\\n"', "column 3: atascii has no control \\n"],
    ["atascii", "INVERSE EOL", "column 9: INVERSE needs text after it"],
    ["cpc", '"A:\\DEMO"', "column 4: this is no escape"],
    ["cpc", '"\\x4"', "column 2: this is no escape"],
    ["cpc", 'CLS "Menu\\"', "column 5: this text has no closing quote"],
    ["cpc", "CLS “Menu”", "column 5: “ is a curly quote"],
    ["cpc", '"Menu”', "column 6: ” is a curly quote"],
    ["cpc", "'Menu'", "is a single quote"],
    ["xterm", '"a\tb"', "column 3: there is a tab inside the quotes"],
    ["xterm", '"\x1b[2J"', "write it as \\x1B"],
    ["amiga", "SGR 1 ; bold", "column 7: a comment starts with #"],
    ["cpc", "CLS:PEN 1", "leave out the colon"],
    ["cpc", "\x04\x01", "if this is a stream, `termconv explain --format source` makes its listing"],
    ["xterm", 'SCS "0"', "the name SCS stands for no one code"],
    ["portfolio-calls", "cls", "takes a JSON record on each line"],
    ["portfolio-calls", '{"fn":cls}', "line 1, column 1: this record is not JSON"],
    ["cpc", "CLS\r\rCLS\r\n\r\n?", "line 5, column 1"],
  ])("%s: %j", (from, listing, message) => {
    expect(() => assemble(listing, { from })).toThrow(message);
  });

  test.each(["xterm", "amiga"])("for %s, in a listing that was saved as Latin-1", (from) => {
    expect(() => assemble(bytes('# caf\xe9\n"caf\xe9"'), { from })).toThrow(
      "line 2, column 5: the listing is not UTF-8",
    );
  });

  test("however its line ends are cut", () => {
    const assembler = new Assembler(checkedSource({ from: "cpc" }));
    expect(() => {
      for (const byte of bytes("CLS\r\n\r\nCLS\r\n?\n")) assembler.write(Uint8Array.of(byte));
    }).toThrow("line 4, column 1");
  });

  test("in a line that never ends, before it fills memory", () => {
    const assembler = new Assembler(checkedSource({ from: "cpc" }));
    expect(() => {
      for (let count = 0; count < 20; count++) assembler.write(Buffer.alloc(1 << 16, " "));
    }).toThrow("line 1, column 1: this line has over a million characters");
  });

  test("in any jumble of a listing's parts", () => {
    const part = fc.oneof(
      fc.constantFrom(
        ...'LOCATE SGR cup BYTES INVERSE CLEAR ERASE 5 300 &F = ? , ; : " \\ \\x # { “ \n \r'.split(" "),
        " ",
        " ",
      ),
      fc.string({ unit: "binary", maxLength: 2 }),
    );
    const from = fc.constantFrom("cpc", "xterm", "atascii", "symshell", "wy60", "portfolio-calls");
    fc.assert(
      fc.property(fc.array(part, { maxLength: 12 }), from, (parts, from) => {
        try {
          assemble(parts.join(""), { from });
        } catch (error) {
          expect(error).toBeInstanceOf(TermconvError);
          expect(error.message).toMatch(/^line \d+, column \d+: \P{Cc}+$/u);
        }
      }),
      seeded(400),
    );
  });
});

test.each(
  Object.entries({
    "CR LF": Buffer.from(MENU.replaceAll("\n", "\r\n")),
    "CR alone": Buffer.from(MENU.replaceAll("\n", "\r")),
    "a BOM": Buffer.from(`\ufeff${MENU}`),
    "two files with BOMs, joined": Buffer.from(`\ufeff${MENU.replace("\n", "\n\ufeff")}`),
    "UTF-16": Buffer.from(`\ufeff${MENU}`, "utf16le"),
    "UTF-16 with its high bytes first and no mark": Buffer.from(MENU, "utf16le").swap16(),
    "tabs and no-break spaces": Buffer.from(MENU.replace("MODE ", "\tMODE\t").replace("5,2 ", "5,\u00a02\u00a0")),
    "no last line end": Buffer.from(MENU.slice(0, MENU.indexOf("   #"))),
    "CP/M's end of file": Buffer.from(`${MENU}\x1a\x1a`),
  }),
)("a listing that was saved with %s is read", (_, listing) => {
  expect(assembled(listing, "cpc")).toBe(MENU_BYTES);
});

describe("the command", () => {
  test("gives back the bytes that explain --raw listed, and says in the listing how", () => {
    const input = "\xef\xbb\xbf\x9b1m\xe4\r\r\n\x1a\x1a";
    const listing = termconv("explain --raw --format source -f amiga --charset koi8-r", { input });
    expect(listing.out).toMatch(/^# termconv assemble -f amiga --charset koi8-r\n"О╩©"\n/);
    expect(latin1(termconv("assemble -f amiga --charset koi8-r", { input: listing.bytes }).bytes)).toBe(input);
  });

  test("the first line of a listing has the options that its text needs", () => {
    const { out } = termconv("explain --raw --format source -f petscii --option start-set=lower", { input: "A\xc1" });
    const [first, text] = out.split("\n");
    expect(text).toBe('"aA"');
    expect(latin1(termconv(first.replace("# termconv ", ""), { input: out }).bytes)).toBe("A\xc1");
  });

  test.each(
    some(
      [
        ["cpc", "CLS\nLOCATE 81,1 PEN 16", "line 2, column 8: 81 is outside 1 to 80 for x of LOCATE: write =81 if"],
        ["cpc", "INK 1,26,27", "27 is outside 0 to 26 for b of INK"],
        ["symshell", "LOCATE 1,26", "26 is outside 1 to 25"],
      ],
      3,
    ),
  )("tells of a number that %s would reduce: %j", (from, input, message) => {
    expect(termconv(`assemble -f ${from}`, { input })).toMatchObject({
      status: 0,
      err: expect.stringContaining(message),
    });
    expect(termconv(`assemble -f ${from} --strict`, { input }).status).toBe(1);
    expect(termconv(`assemble -f ${from} --strict`, { input: "LOCATE 80,25 LOCATE =81,=26" })).toMatchObject({
      status: 0,
      err: "",
    });
  });

  slowTest("keeps a long listing's bytes in order, and writes none if its last line is wrong", () => {
    const lines = Array.from({ length: 60_000 }, (_, at) => `line ${at}`);
    const listing = lines.map((line) => `"${line}" LF\n`).join("");
    const cwd = folderWith({ "good.txt": listing, "bad.txt": `${listing}LFF`, "out.bin": "old" });
    expect(termconv("assemble -f amiga good.txt", { cwd }).out).toBe(`${lines.join("\n")}\n`);
    const err = 'termconv: bad.txt: line 60001, column 1: unknown command "LFF": did you mean LF?\n';
    for (const flags of ["", " --as c", " -o out.bin", " -o new.bin"])
      expect(termconv(`assemble -f amiga bad.txt${flags}`, { cwd })).toMatchObject({ status: 2, out: "", err });
    expect(readFileSync(join(cwd, "out.bin"), "utf8")).toBe("old");
    expect(readdirSync(cwd).sort()).toEqual(["bad.txt", "good.txt", "out.bin"]);
  });

  test.each(
    some(
      [
        ["assemble menu.txt", "name the machine that the listing is for with -f"],
        ["assemble -f cpc menu.txt -o ./menu.txt", "the bytes would overwrite the input menu.txt"],
        ["assemble -f cpc none.txt", "none.txt: no such file"],
        ["assemble -f cpc menu.txt --as rust", 'unknown language "rust": choose from c, basic, asm'],
        ["explain --format source menu.txt menu.txt", "a listing holds one stream"],
      ],
      3,
    ),
  )("refuses %s", (args, message) => {
    const result = termconv(args, { cwd: folderWith({ "menu.txt": "CLS" }) });
    expect(result).toMatchObject({ status: 2, out: "", err: expect.stringContaining(message) });
  });

  slowTest("tells of a command that is left unfinished, and with --strict of one that is ignored", () => {
    expect(termconv("assemble -f cpc", { input: "BYTES 31,5" })).toMatchObject({
      status: 0,
      err: expect.stringContaining("standard input: its last command is unfinished"),
    });
    expect(termconv("assemble -f cpc --strict", { input: "ESC" }).status).toBe(1);
    expect(termconv("assemble -f cpc --strict", { input: "BYTES 31,5" })).toMatchObject({
      status: 1,
      err: expect.stringContaining("the stream ends inside a command"),
    });
    expect(termconv("assemble -f ir --strict", { input: '{"op":"bell"}' })).toMatchObject({
      status: 1,
      out: '{"op":"bell"}\n',
      err: expect.stringContaining("the bytes of standard input: line 1"),
    });
    const symbol = "SYMBOL 255,1,2,3,4,5,6,7,8";
    expect(termconv("assemble -f cpc --strict", { input: symbol })).toMatchObject({ status: 0, err: "" });
  });
});
