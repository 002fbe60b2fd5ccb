// With no -f, what is no stream is refused, and what only looks odd is not.
import { expect, test } from "vitest";
import { convert } from "../../src/index.js";
import { piped, read } from "../support/capture.js";
import { latin1, samples } from "../support/cases.js";
import { some } from "../support/effort.js";

const made = (length: number, byteAt: (at: number) => number) =>
  Buffer.from(Array.from({ length }, (_, at) => byteAt(at)));
const mixed = (at: number) => Math.imul(at + 1, Math.imul(at + 7, 0x9e3779b1)) >>> 24;

test.each(
  some(
    [
      ["a sprite", made(3000, (at) => (at % 7 < 3 ? 0 : ((at * at) >> 3) % 31))],
      ["a map with no zero", made(900, (at) => 1 + (((at * at) >> 2) % 30))],
      ["a font", made(2048, (at) => (at % 8 === 7 ? 0 : mixed(at) & 0x7e))],
      ["samples of sound", made(9000, (at) => 190 + Math.round(40 * Math.sin(at / 9) + 20 * Math.sin(at / 2.3)))],
      ["pixels of 32 bits", made(4000, (at) => (at % 4 === 3 ? 255 : mixed(at >> 4) % 200))],
      ["the records of a game", `\x05Alice${"\0".repeat(14)}\x03\0\x10\x27\0\0\x01\0`.repeat(30)],
      ["a sparse table", `\x01${"\0".repeat(200)}A`.repeat(5)],
      ["a tiny record", "\x07\0\xe2\x01\0\0\x02"],
      ["a sprite of a few cells", "\xdc\x0c\xdb\x0c\xdd\x4c \x07\xdf\x0a\xdb\x0a"],
      ["cells of an unknown width", "H\x0fe\x0fl\x03p\x03 \x1e".repeat(101)],
    ],
    3,
  ),
)("%s is refused, and -f reads it", async (_, file) => {
  await expect(read(file)).rejects.toThrow("binary data");
  expect((await read(file, { from: "symshell" })).from).toBe("symshell");
  await expect(read(file, { raw: true })).resolves.toBeDefined();
});

test.each([
  ["\xff\xd8\xff\xe2\0\x14ICC_PROFILE\0\x01\x01", "a JPEG image"],
  ["\xff\xd8\xff\xee\0\x0eAdobe", "a JPEG image"],
  ["\f\r\n!|*|1K|c0F|L00001010|#|#|#\r\n", "RIPscrip"],
  ["The title\r\n\x1b[!\r\n!|1K|*|w00000000\r\n", "RIPscrip"],
  [`${"song".padEnd(1080, "\0")}M.K.`, "music"],
  ["\xe3\x10\0\x01\0\0", "an Amiga icon"],
  ["\xd0\x15Row".padEnd(42).repeat(8), "teletext packets"],
])("%j is refused as %s", async (file, kind) => {
  await expect(read(file)).rejects.toThrow(kind);
});

const LOG = "Starting the next of the services\r\n".repeat(12);

test.each([
  ["a log with a file in it", `${LOG}${latin1(made(20_000, (at) => (at % 3 ? mixed(at) % 32 : 0)))}${LOG}`],
  ["comments as long as teletext's packets", `${"// Starting".padEnd(41)}\n`.repeat(9)],
  ["a log with a hole", `Starting\n${"\0".repeat(4096)}Starting again\n`],
  ["a list of find -print0", "./Starting\0./b\0./c\0./d\0./e\0./f\0"],
  ["a slow terminal's padding", `\x1b[H\x1b[2J${"\0".repeat(40)}Starting\r\n\0\0\0\0`.repeat(6)],
  ["a line that starts with noise", "\0\xff\x01\0\x02\x13Starting the system now, please wait\r\nlogin: "],
  [
    "a few lines after much noise",
    `${latin1(made(300, (at) => (mixed(at) % 27 === 26 ? 0 : mixed(at) & 0x97)))}\r\n${LOG.slice(0, 105)}`,
  ],
  ["ANSI art with 00 for its blanks", `${"\x1b[1;32m\xdb\0\xdb\0\x1b[0m\xb1\0".repeat(9)}Starting\r\n`],
  [
    "an NFO with damage in each line",
    Array.from(
      { length: 30 },
      (_, at) => `\xdb\xdb\xdb Starting ${String.fromCharCode(1 + (at % 25))} \xb0\xb1\xb2\r\n`,
    ).join(""),
  ],
])("%s is read", async (_, file) => {
  expect((await read(file)).text).toContain("Starting");
});

const sixteen = (bytesFor: (char: string) => string) =>
  Array.from({ length: 16 }, (_, at) => bytesFor(String.fromCharCode(at))).join("");

test.each([
  ["atascii", `\x7d${`${"\0".repeat(38)}\x9b`.repeat(20)}`],
  [
    "cpc",
    `\x04\x01${sixteen((ink) => `\x1c${ink.repeat(3)}\x19\xf0${ink}<~\xff\0$B\x81`).repeat(2)}\x1f\x05\x05\xf0\xf1`,
  ],
  ["ansi-bbs", "\xdb\xdb\xdb\n\xdb\n\xdb\n\xdb\n"],
])("a screen of %s with little text is read", async (from, file) => {
  expect((await read(file)).text.trim()).not.toBe("");
  expect((await read(file)).from).toBe(from);
});

// Each once sent a pattern back and forth for minutes, so the test's time limit is what fails.
test.each([
  ["a.txt", `P4\n${"# ".repeat(40)}42`],
  ["a.seq", `\x93\x05\x12${"\xc1".repeat(60_000)}A42\r`],
  ["a.nfo", `\xdb\xdb\xdb${"\r".repeat(300_000)}42\r\n`],
])("a long run in %s does not hang", async (name, file) => {
  expect((await read(file, { name })).text.trim()).toMatch(/42$/);
});

test("a pipe that pauses is not refused for its first bytes", () => {
  expect(piped(["\0\x01\0\xff\x02\0\x03\0\x04", `\r\n${"\0\x01".repeat(30)}`, "login: "]).text).toContain("login:");
});

test.each(some(["cpc", "symshell", "conio", "atascii", "petscii"], 3))(
  "what termconv writes for %s is not refused",
  async (to) => {
    const art = Buffer.from(
      Array.from({ length: 4000 }, (_, at) => (at % 3 ? "" : `\x1b[${at % 2 ? 7 : 27}m`) + "█▀▄ "[mixed(at) & 3]).join(
        "",
      ),
    );
    for (const { input, options } of [{ input: art, options: { from: "xterm" } }, ...samples.slice(0, 3)])
      await expect(read(convert(input, { ...options, to }))).resolves.toBeDefined();
  },
);
