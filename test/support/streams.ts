import fc from "fast-check";
import { Converter } from "../../src/index.js";
import { bytes, inChunks, latin1 } from "./cases.js";
import { scaled } from "./effort.js";

const csi = (...ends: string[]) => ends.map((end) => `\x1b[${end}`);
const MOVES = csi("H", "4;10H", "4;1H", "2;9H", "99;99H", "A", "2B", "3C", "D", "K", "J", "2J");
/** Each attribute that SGR has, and the end of each. */
export const STYLES = csi(...[0, 1, 2, 3, 4, 5, 7, 8, 9, 22, 23, 24, 25, 27, 28, 29].map((code) => `${code}m`));
const COLOURS = [...STYLES, ...csi("32m", "33;42m", "30m", "45m")];
const AMIGA = [
  ...MOVES,
  ...COLOURS,
  ...csi("L", "2M", "@", "3P", "S", "T", "?7l", "?7h", ">3m", "0 p", "2X"),
  "\n",
  "\r",
  "\t",
  "\f",
  "\x1bM",
];
const SYMSHELL = [
  "\r\n",
  "\x1f\x0a\x04",
  "\x1f\x09\x02",
  "\x1d\x01",
  "\x1d\x02",
  "\x0e\x53",
  "\x12",
  "\x13",
  "\x08",
  "\x0b",
  "\x1e",
];
const CONIO = [
  "\r",
  "\x17//",
  "\x17??",
  "\x17/.",
  "\x12\x22",
  "\x14\x25",
  "\x14\x28",
  "\x0e",
  "\x0f",
  "\x10\x01",
  "\x02",
  "\x06",
  "\n",
];
const times = (code: string, count: number) => code.repeat(count);
const PETSCII = [
  ...'\r\r\x11\x91\x1d\x9d\x13\x93\x12\x92\x0e\x8e\x14\x94"\x05\x1c\x1f\xa0\xd3',
  '""',
  "\x02\x9e",
  `\x13${times("\x11", 24)}`,
  times("\x1d", 36),
  times("WRAP", 9),
];
const ATASCII = [
  ..."\x9b\x9b\x1b\x1c\x1d\x1e\x1f\x7d\x7e\x7f\x9c\x9d\x9f\xfe\xff\xa0\xc1\0",
  "\x1b\xff",
  "\x1c\x1e\x1e",
  times("wrap", 9),
];
const ATARI_ST = [
  ..."ABCDEHIJKLMdefjklopqvw".split("").map((letter) => `\x1b${letter}`),
  ...["Y8~", "Y8E", "Y8m", 'Y"$', "b1", "b0", "b<", "c1", "c2", "c0"].map((command) => `\x1b${command}`),
  "\r\n",
  "\n",
  "\t",
];
const SERIAL = [1, 2, 4, 7, 8, 9, 12, 13, 17, 19, 23, 24, 25, 26, 28, 29, 30, 31];
const BBC = [
  ...SERIAL.map((code) => String.fromCharCode(0x80 + code)),
  ..."\b\t\n\v\f\r\x1a\x1e\x7f\xe0\xff",
  ...[1, 2, 3, 6, 7, 7].map((mode) => `\x16${String.fromCharCode(mode)}`),
  ...["\n\r", "\n\r", "\x1f\x26\x18", "\x1f\x12\x1f", "\x1f\0\x18", "\x1c\x02\x03\x09\x01", "\x1c\0\x05\x13\x02"],
  ...["\x11\x02", "\x11\x81", "\x13\x01\x04\0\0\0", "\x17\xe0\xf0\xf0\xf0\xf0\0\0\0\0", "\x17\xffanything"],
];
const SPECTRUM = [
  ..."\r\r\x06\b\t\x83\xf5",
  ...["\x16\x15\x1e", "\x16\x15\0", "\x16\0\0", "\x10\x02", "\x10\x09", "\x11\0", "\x11\x06", "\x11\x08", "\x12\x01"],
  ...["\x13\x01", "\x13\0", "\x14\x01", "\x15\x01", "\x15\0", "\x17\x1d\0"],
];
const MINITEL = [
  ..."\b\t\n\v\f\x0e\x0f\x0f\x11\x18\x1e",
  ...[..."@ACHILLMNOPQTXYZ\\]_"].map((letter) => `\x1b${letter}`),
  ...["\r\n", "\x1fXf", "\x1fXA", "\x1f@C", "\x1fCe", "\x12E", "\x19Be", "\x1b:iC", "\x1b:jC", "\x1b# _"],
  ...csi("K", "1J", "2P", "L", "M", "4h", "4l"),
];
const VIEWDATA = [
  ...SERIAL.map((code) => `\x1b${String.fromCharCode(0x40 + code)}`),
  ..."\b\t\n\v\f\r\x11\x1e\x7f",
  ...["\r\n", "\x1e\b\b", "\x1e\v"],
];
const DOS = ["\r\n", "\n", "\r", "\b", "\t"];

/** For each source: a small screen, and commands that reach its corners. */
export const SHAPES = {
  xterm: {
    size: "10x4",
    pieces: [
      ...AMIGA,
      ...csi("2;3r", "1;3r", "r", "?1049h", "?1049l", "38;5;208m", "48;2;9;99;199m", "5b"),
      ...csi("?69h\x1b[3;7s", "?69l", "?45h", "?5h", "?5l", " @", "'}", '1"q', "?K", "Z"),
      "\x1b#8",
      "\xc3\xa9",
      "\xe2\x95\x94",
      ...["中", "文字", "e\u0301"].map((text) => latin1(Buffer.from(text))),
    ],
  },
  symshell: { size: "10x4", pieces: SYMSHELL },
  "symshell-manual": { size: "10x4", pieces: [...SYMSHELL, "\x1a#\x02\x02\x0c\x03", "\0"] },
  cpc: {
    size: "20x25",
    pieces: [
      "\r\n",
      "\x1f\x14\x19",
      "\x1f\x12\x19",
      "\x1f\x01\x1a",
      "\x1e\x0b",
      "\x0e\x02",
      "\x0f\x03",
      "\x18",
      "\x16\x01",
      "\x1c\x02\x06\x06",
      "\x1a\x02\x09\x01\x03",
      "\x1a\0\x7f\x01\x05",
      "\x1a\0\x7f\0\x7f",
      "\x12",
    ],
  },
  conio: { pieces: CONIO },
  "conio-hires": { pieces: CONIO },
  "conio-color": { pieces: CONIO },
  amiga: { size: "10x4", pieces: AMIGA },
  "amiga-os4": { size: "10x4", pieces: AMIGA },
  "amiga-ansi": { size: "10x4", pieces: AMIGA },
  petscii: { pieces: PETSCII },
  "petscii-bbs": { pieces: PETSCII },
  atascii: { pieces: ATASCII },
  "atascii-basic": { pieces: ATASCII },
  "atari-st": { pieces: ATARI_ST },
  "atari-st-medium": { pieces: ATARI_ST },
  "atari-st-low": { pieces: ATARI_ST },
  bbc: { pieces: BBC },
  spectrum: { pieces: SPECTRUM },
  minitel: { pieces: MINITEL },
  viewdata: { pieces: VIEWDATA },
  portfolio: { size: "10x4", pieces: DOS },
  "ansi-bbs": { size: "10x4", pieces: [...DOS, ...MOVES, ...COLOURS, ...csi("=7l", "=7h", "s", "u")] },
};

const BOARD_CODES = {
  pcboard: [
    "@",
    "@X",
    "@X0",
    "@X1E",
    "@XCF",
    "@X00",
    "@XFF",
    "@CLS",
    "@CLS@",
    "@CLREOL@",
    "@POS:7@",
    "@XOFF@",
    "@XON@",
  ],
  pipe: ["|", "|0", "|04", "|15", "|17", "|25", "|16", "|CL", "|CR", "|PI", "|[X05", "|[A01", "|[K", "|$D12", "|$X09-"],
  synchronet: [..."RbHIN4+-_L'>J<[]/A\x82"].map((code) => `\x01${code}`),
  wwiv: ["|", "|#", "|#2", "\x034", "\x031", "\x03", "|12", "|20", "|27"],
  avatar: [
    ...["\x01\x1e", "\x01\x0a", "\x02", "\x03", "\x04", "\x05", "\x06", "\x07", "\x08\x02\x09", "\x09", "\x0e"],
    ...["\x0a\x01\x01\x02\x04\x08", "\x0b\x02\x01\x01\x09\x63", "\x0d\x9c#\x02\x04", "\x19\x03a\r\n\x02"],
  ]
    .map((code) => `\x16${code}`)
    .concat("\f", "\x19-\x0c", "\x19\n\x02"),
};
for (const [name, codes] of Object.entries(BOARD_CODES))
  SHAPES[name] = { size: "10x4", pieces: [...DOS, ...csi("1;35m", "0m", "2C"), ...codes] };

export function streamsOf(from: string, more: string[] = []) {
  const noise = fc.integer({ min: 0, max: 255 }).map((code) => String.fromCharCode(code));
  const text = fc.stringMatching(/^[a-z ]{1,12}$/);
  const part = fc.oneof(
    { arbitrary: fc.constantFrom(...SHAPES[from].pieces, ...more), weight: 8 },
    { arbitrary: text, weight: 6 },
    noise,
  );
  return fc.array(part, { maxLength: 50, size: "max" }).map((parts) => bytes(parts.join("")));
}

/** The lengths of a stream's chunks, used in turn. The painter takes the end of each for a pause. */
export const chunkSizes = fc.oneof(
  fc.constantFrom([1], [1_000_000]),
  fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 8 }),
);

/** A quick run has a tenth of `numRuns`. More runs and other seeds, for hunting: RUNS=5000 SEED=7 npm test. */
export const seeded = (numRuns: number, quick?: number) => ({
  numRuns: Number(process.env.RUNS ?? scaled(numRuns, quick)),
  seed: Number(process.env.SEED ?? 1),
});

export function convertInChunks(input: Uint8Array, options, chunkSize: number | number[]) {
  const converter = new Converter(options);
  const output = Buffer.concat([...inChunks(input, chunkSize).map((chunk) => converter.write(chunk)), converter.end()]);
  return { output, losses: converter.losses };
}

/** A board's repeat can draw the glyph of a control, but no board is sent a control as a glyph. */
export const UNWRITABLE = { pipe: [..."•◘○◙♪→←"], wwiv: ["☼"], avatar: [..."•◘○◙♪→←♀▬↓"] };
