import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { rolldown } from "rolldown";
import { describe, expect, test } from "vitest";
import { detect, openCapture as openFile, snapshot } from "../../src/index.js";
import { piecesOf, read, withSauce } from "../support/capture.js";
import { bytes, cases, FIXTURES, latin1, MORE_SAMPLES, samples } from "../support/cases.js";
import { ROOT } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";

const CAPTURES = join(FIXTURES, "samples/captures");
const capture = (name: string) => readFileSync(join(CAPTURES, name));

const FORMS = readdirSync(CAPTURES).filter((name) => !/\.(md|timing)$|^refuse$/.test(name));

test.each(FORMS)("%s gives the clean stream's screen, detected or not, however it is cut", async (name) => {
  const clean = snapshot(capture("clean.bin"), { from: "amiga" });
  for (const [options, chunkSize] of [[{ from: "amiga" }], [{}], [{ from: "amiga" }, 1], [{ from: "amiga" }, 7]]) {
    const screen = await read(capture(name), options, chunkSize);
    expect(screen).toMatchObject(clean);
    expect(screen.notes.length > 0).toBe(!["clean.bin", "crlf.bin"].includes(name));
  }
});

test.each([
  ["asciicast-of-8-bit.cast", /U\+FFFD/],
  ["replaced.txt", /U\+FFFD/],
  ["cut-short.gz", /cut short/],
  ["xxd-line-missing.txt", /gap at offset 0x30/],
  ["hexdump-words.txt", /16-bit words/],
  ["timing-file.txt", /timing file/],
  ["archive.zip", /ZIP/],
])("%s is refused", async (name, cause) => {
  await expect(read(capture(`refuse/${name}`), { from: "amiga" })).rejects.toThrow(cause);
  await expect(read(capture(`refuse/${name}`))).rejects.toThrow(cause);
});

test.each([
  ["\x89PNG\r\n\x1a\n\0\0\0\rIHDR", /PNG/],
  ["%PDF-1.7\n", /PDF/],
  ["\x7fELF\x02\x01", /executable/],
  ["DOS\0\0\0\0\0\0\0\x03\x70", /disk image/],
  ["\xef\xbb\xbfa\xe2\x98\x83", /U\+2603.* offset 1/],
])("%j is refused, unless it is taken raw", async (input, cause) => {
  await expect(read(input, { from: "amiga" })).rejects.toThrow(cause);
  expect((await read(input, { from: "amiga", raw: true })).notes).toEqual([]);
});

test("with the filters on, no vector's screen changes", async () => {
  for (const { name, input, options } of some(cases, 5))
    expect(await read(input, options), name).toMatchObject(snapshot(input, options));
});

test.each([
  ["hex", "amiga", "0x48, $69 \\x21&3f", ["Hi!?"]],
  ["lf", "symshell", "one\ntwo\n", ["one", "two"]],
  ["lf", "conio", "one\ntwo\n", ["one", "two"]],
  ["crlf", "cpc", "\x1f\r\n\x01x", ["         x"]],
  ["eof", "conio", "a\x10\x1ab\x1astale", ["a⊖b"]],
  ["xon", "cpc", "ab\x11\x13c", ["abc"]],
  ["amigados", "amiga", '*N"a*E[2Cb*N**"', ['*N"a  b', '*"']],
  ["cp437", "amiga", "\xc2\xa22Ca\xc2\xa20m", ["  a"]],
  ["telnet", "amiga", "a\xff\xfb\x01b\xff\xff", ["abÿ"]],
  ["timestamps", "xterm", "[10:00:00.123] a\n", ["a"]],
])("--undo %s on %s", async (name, from, input, lines) => {
  expect((await read(input, { from, undo: [name] }, 1)).lines).toEqual(lines);
  expect((await read(input, { from })).lines).not.toEqual(lines);
});

test.each([
  ["hex", "amiga", "9b 31 6d 48 69 0a"],
  ["lf", "cpc", "one\ntwo\n"],
  ["crlf", "conio", "one\r\r\n"],
  ["amigados", "amiga", 'Echo "*E[1mhi"'],
  ["cp850", "amiga", "\xc3\xb81mhi\xc3\xb80m"],
])("there is a hint of --undo %s", async (name, from, input) => {
  expect((await read(input, { from })).notes.join()).toContain(`--undo ${name}`);
});

test("--keep stops one filter", async () => {
  expect((await read(capture("tio.log"), { from: "amiga", keep: ["timestamps"] })).lines[0]).toMatch(/^\[20:15/);
});

test("padding that finishes a command is kept", async () => {
  const { lines, runs } = await read("\x0e\x02ab\r\x0e".padEnd(128, "\0"), { from: "cpc" });
  expect([lines, runs.length]).toEqual([["ab"], 1]);
  expect((await read("x\x1f\x05".padEnd(128, "\x1a"), { from: "symshell" })).cursor).toMatchObject({ row: 19, col: 4 });
});

test("a dump's * repeats its row", async () => {
  const row = `${" 61".repeat(16)}  |aaaaaaaaaaaaaaaa|`;
  expect((await read(`00000000 ${row}\n*\n00000030  62  |b|\n00000031\n`, { from: "amiga" })).lines).toEqual([
    `${"a".repeat(48)}b`,
  ]);
});

test("a timing file drops the typed bytes of script -B", async () => {
  const timing = piecesOf(bytes("H 0.000000 START_TIME x\nO 0.1 2\nI 0.1 3\nO 0.1 2\n"));
  expect((await read("Script started on 2026-01-01 10:00:00 [x]\n$ pwdok", { from: "amiga", timing })).lines).toEqual([
    "$ ok",
  ]);
});

test("a recorded size is taken for xterm alone", async () => {
  const cast = '{"version":2,"width":30,"height":7}\n[0,"o","a"]\n[1,"r","20x5"]\n';
  expect(await read(cast)).toMatchObject({ from: "xterm", cols: 20, rows: 5 });
  expect(await read(cast, { from: "amiga" })).toMatchObject({ cols: 80, rows: 25 });
});

test.each([0x00, 0x1a])("gzip that was padded with %i is whole", async (filler) => {
  const packed = gzipSync("hi");
  expect((await read(Buffer.concat([packed, Buffer.alloc(128 - packed.length, filler)]))).lines).toEqual(["hi"]);
});

test.each([1, 22, 1000])("gzip files that follow each other are all read, in chunks of %i", async (chunkSize) => {
  const long = `${"x".repeat(200_000)}\r\n`;
  const { lines } = await read(
    Buffer.concat([long, "hi", "!"].map((text) => gzipSync(text))),
    { from: "xterm" },
    chunkSize,
  );
  expect(lines.at(-1)).toBe("hi!");
});

test("gzip that is cut short, or fails its check, is refused", async () => {
  const packed = gzipSync("hello");
  await expect(read(packed.subarray(0, -3))).rejects.toThrow(`cut short at offset ${packed.length - 3}`);
  packed[packed.length - 6] ^= 1;
  await expect(read(packed)).rejects.toThrow(/damaged before offset \d+ \(incorrect data check\)/);
});

slowTest("the filters bundle for a browser, and unwrap every form there", async () => {
  const bundle = await rolldown({
    input: join(ROOT, "src/core.ts"),
    platform: "browser",
    logLevel: "silent",
  });
  const { output } = await bundle.generate({ format: "iife", name: "filters", codeSplitting: false });
  expect(output[0].imports).toEqual([]);
  const filters = runInNewContext(`${output[0].code}; filters`, { TextDecoder, TextEncoder });
  const unwrap = async (open, name: string) => {
    const { bytes: stream, options } = await open(new Uint8Array(capture(name)));
    return options.from + latin1(stream);
  };
  for (const name of FORMS) expect(await unwrap(filters.openCapture, name), name).toBe(await unwrap(openFile, name));
});

test.each([5, 0x10005])("an AMSDOS file of %i bytes loses its header and its stale bytes", async (length) => {
  const header = Buffer.alloc(128);
  header[18] = 2;
  header.writeUIntLE(length, 64, 3);
  header.writeUInt16LE(
    header.reduce((sum, byte) => sum + byte),
    67,
  );
  const data = `${"x".repeat(length - 3)}end`;
  const opened = await openFile(Buffer.concat([header, bytes(`${data}stale`)]), { from: "cpc" });
  expect(latin1(opened.bytes)).toBe(data);
});

test("layers stack only so deep", async () => {
  const wrapped = (layers: number) => Array.from({ length: layers }).reduce((inner) => gzipSync(inner), bytes("hi"));
  expect((await read(wrapped(8))).lines).toEqual(["hi"]);
  await expect(read(wrapped(9))).rejects.toThrow(/more than 8 layers/);
});

describe("SAUCE", () => {
  const tall = Array.from({ length: 40 }, (_, at) => `row ${at}\r\n`).join("");

  test("gives the size, the colours and the dialect, and is not drawn", async () => {
    const art = await read(withSauce(`\x1b[5;44m${tall}`, { cols: 40, lines: 40, flags: 1 }));
    expect(art).toMatchObject({ from: "ansi-bbs", cols: 40, rows: 41 });
    expect([art.lines.length, art.lines[0], art.runs[0].bg]).toEqual([40, "row 0", "#5555ff"]);
    expect((await read(withSauce("x\x1a", { font: "Amiga Topaz 2" }))).from).toBe("amiga-ansi");
  });

  test.each([
    ["\x1a", 1],
    ["", 1],
    ["", 255],
  ])("has comments that are not drawn: after %j, %i lines", async (end, comments) => {
    const file = withSauce(`art${end}COMNT${"a comment".padEnd(64).repeat(comments)}`, { comments });
    for (const from of ["ansi-bbs", "amiga"]) expect((await read(file, { from })).lines, from).toEqual(["art"]);
  });

  test("loses no art to comments that it counts but does not have", async () => {
    expect((await read(withSauce(tall, { comments: 2 }))).lines.at(-1)).toBe("row 39");
  });

  test("is not trusted about sizes", async () => {
    for (const lines of [1, 9000, 65535]) {
      expect(await read(withSauce(tall, { cols: 65535, lines })), `${lines} lines`).toMatchObject({
        cols: 80,
        rows: 41,
      });
    }
  });

  test("of another type is refused by name", async () => {
    await expect(read(withSauce("x", { type: 6 }))).rejects.toThrow(/XBin/);
  });
});

describe("detection", () => {
  const family = (name: string) => name.split("-")[0];

  test("names the family of each real stream that has more than ordinary ANSI", () => {
    const wild = join(MORE_SAMPLES ?? "", "amiga-wild/unshar-manual.bin");
    const streams = [
      ...samples,
      ...(existsSync(wild) ? [{ name: wild, input: readFileSync(wild), options: { from: "amiga" } }] : []),
    ];
    for (const { name, input, options } of streams.filter(
      ({ name }) => !/amiga.(dialog-checklist|less-long)/.test(name),
    )) {
      expect(family(detect(input).dialect), name).toBe(family(options.from));
    }
  });

  test.each(["", "a", "\n", "12345678", "one\r\ntwo\r\n", "tab\there\n", "naïve ☃ › next\n", "10%\r50%\r100%\n"])(
    "%j is a modern terminal's",
    (text) => {
      expect(detect(Buffer.from(text)).dialect).toBe("xterm");
    },
  );

  test("says SymShell where a CPC fits as well, and suggests the size that it needs", () => {
    expect(detect(bytes("\x0c\x1f\x05\x05hi")).dialect).toBe("symshell");
    expect(detect(bytes("\x0c\x1f\x46\x05hi"))).toMatchObject({ dialect: "symshell", size: { cols: 80, rows: 25 } });
  });
});

test("art is judged by its opening only if that leaves no doubt", () => {
  const ornaments = "\x1b[1;33m_/\xaf\xaf\xaf\\_\xb7|\xf7\x1b[0m\r\n".repeat(200);
  const opening = `\xb0\xb0\xb0 ${"\x1b[32m.oOo.\x1b[0m\r\n".repeat(120)}`;
  expect(detect(bytes(opening)).dialect).toBe("ansi-bbs");
  expect(detect(bytes(opening + ornaments)).dialect).toBe("amiga-ansi");
  const blocks = "\x1b[1;34m\xdb\xdb\xdb\x1b[2C\x1b[0m\xb1\xb1\xb1\r\n".repeat(400);
  expect(detect(bytes(blocks))).toMatchObject({ dialect: "ansi-bbs", confidence: "high" });
  expect(detect(bytes(blocks.slice(0, 1800) + "\x9b32mhello \x9b0m \xe4\xf6\n\x9b0 p".repeat(300))).dialect).toBe(
    "amiga",
  );
});
