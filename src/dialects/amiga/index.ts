import { byteString } from "../../util/bytes.js";
import { CR, CSI_BYTE, FF, LF } from "../../util/control-codes.js";
import type { Clue, Dialect, DialectOptions, FileFacts, Sample } from "../dialect.js";
import { sequenceCodes, splitCsi } from "../kit/ansi.js";
import { ansiClues, countBoxRuns, countSequences, hasLatinSigns, lacksPcSigns, latinClues } from "../kit/clues.js";
import { countCommands, counted, countMatches } from "../kit/controls.js";
import { functionKeys, type Keyboard } from "../kit/keyboard.js";
import { artNameClues, hasArtName, hasNfoName, longLineClues } from "../kit/odds.js";
import { ASPECT, hasRowsAsLines, LATE_WRAP } from "../kit/picture-options.js";
import { DEVICES } from "./device.js";
import { AMIGA_GLYPHS, HIGH_CELLS, PALETTES } from "./machine.js";
import { AmigaParser, SEQUENCES, type Variant } from "./parser.js";
import { TERMINFO } from "./terminfo.js";

const KEYBOARD: Keyboard = {
  charset: AMIGA_GLYPHS,
  keys: {
    Return: "\r",
    Backspace: "\b",
    Delete: "\x7f",
    Escape: "\x1b",
    Tab: "\t",
    BackTab: "\x9bZ",
    Up: "\x9bA",
    Down: "\x9bB",
    Right: "\x9bC",
    Left: "\x9bD",
    Insert: "\x9b40~",
    PageUp: "\x9b41~",
    PageDown: "\x9b42~",
    Home: "\x9b44~",
    End: "\x9b45~",
    ...functionKeys([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 20, 21].map((number) => `\x9b${number}~`)),
  },
  modified: { Up: "\x9bT", Down: "\x9bS", Right: "\x9b @", Left: "\x9b A" },
  sequences: { start: /^\x9b[ -?]*$/, whole: /^\x9b[ -?]*[@-~]$/ },
};

function consoleClues(sample: Sample): Clue[] {
  const { bytes } = sample;
  const isCsi = (command: Uint8Array): boolean => command[0] === CSI_BYTE && splitCsi(command) !== undefined;
  // In UTF-8 and in code page 437 a 9B can come before a letter by chance, but seldom before digits too.
  const eightBit = countCommands(sample, (command) => isCsi(command) && command.length > 2);
  const bare = countCommands(
    sample,
    (command) => isCsi(command) && "ABCDEFHJKLMPm".includes(String.fromCharCode(command[1])),
  );
  const ansi = ansiClues(sample);
  return [
    ...ansi,
    ...counted(eightBit, 4, "sequences that start with the byte 9B"),
    ...counted(bare, 0.5, "9B before a command's letter"),
    ...counted(countSequences(sample, /^0? p$|^0 q$|>[0-7][;mhl]/), 4, "the console's private sequences"),
    ...(ansi.length > 0 && bytes.includes(FF) ? [{ weight: 3, reason: "FF to clear the window" }] : []),
    ...latinClues(sample),
    ...(sample.filters?.includes("amigados") ? [{ weight: 8, reason: "it is read as an AmigaDOS script" }] : []),
    // Plain text and ANSI come far more often from a modern terminal.
    { weight: -1, reason: "" },
    ...(bytes.includes(LF) && !bytes.includes(CR) ? [{ weight: 0.5, reason: "lines that end in LF alone" }] : []),
  ];
}

/** Amiga pictures are ASCII, with the overlines, dots and bars of Latin-1 among it. */
function pictureClues(sample: Sample): Clue[] {
  const { sauceFont = "", encoding, bytes, text } = sample;
  const isLatin = encoding !== "utf8" || !/[\xc4-\xf4]/.test(byteString(bytes));
  if (sauceFont.startsWith("Amiga") && isLatin) return [{ weight: 4000, reason: `SAUCE names the font ${sauceFont}` }];
  const ornament = /\xaf{3,}|[_/\\|][\xa6\xac\xaf\xb7\xb8\xf7]|[\xa6\xac\xaf\xb7\xb8\xf7][_/\\|]/g;
  const ornaments = encoding === "utf8" ? 0 : countMatches(byteString(text), ornament) - 2 * countBoxRuns(sample);
  const stream = byteString(bytes);
  // A PC ends its lines in CR LF, and has letters or punctuation where Latin-1 has controls.
  const isOwnText = encoding !== "foreign" && lacksPcSigns(stream) && !/\r\n|[\x80-\x9a\x9c-\x9f]/.test(stream);
  const isNamedArt = hasArtName(sample.name) && encoding !== "utf8" && (isOwnText || hasLatinSigns(stream));
  return [
    ...(ornaments >= 3 ? counted(ornaments, 3, "ornaments of Latin-1") : []),
    ...(ornaments >= 3 || isNamedArt ? artNameClues(sample, 12) : []),
    ...longLineClues(sample),
  ];
}

/** A variant is chosen over the plain console only if the stream shows a reason for it. */
function variantClues(sample: Sample, variant: Variant): Clue[] {
  // Workbench has four pens, so a program for the console seldom asks for more.
  const uses = (pen: number): boolean => countSequences(sample, new RegExp(`(^|;)3${pen}[;m]`)) > 0;
  const hues = [4, 5, 6, 7].filter(uses).length;
  if (variant === "ansi")
    return [
      hues >= 2 ? { weight: 0.2, reason: "it uses ANSI's hues" } : { weight: -0.4, reason: "" },
      ...pictureClues(sample),
    ];
  const { bytes, encoding } = sample;
  const isOwnText = encoding === "western" && !bytes.some((byte) => byte === CR || (byte >= 0x80 && byte < 0x9b));
  // Pen 0 is the paper, so with no other paper it would hide what a modern log shows in grey or black.
  const hidesText = uses(0) && countSequences(sample, /(^|;)4[1-7][;m]/) === 0;
  const hasPens = isOwnText && hues === 0 && [1, 2, 3].some(uses) && !hidesText;
  return [
    { weight: variant === "os4" ? -0.3 : 0, reason: "" },
    ...(hasPens ? [{ weight: 2, reason: "Latin-1 in the pens of Workbench" }] : []),
  ];
}

/** A picture for an Amiga font has a cell for each byte, unless it uses 9B to start its sequences. */
const optionsForFont = (font: string, text: string): DialectOptions | undefined =>
  font.startsWith("Amiga") ? { [HIGH_CELLS.name]: /\x9b\d[\d;]*[A-DHm]/.test(text) ? "but-9b" : "all" } : undefined;

const inferOptions = (text: string, file: FileFacts): DialectOptions => ({
  [LATE_WRAP.name]: hasRowsAsLines(text, file),
  [HIGH_CELLS.name]: hasNfoName(file.name) && /[\x80-\x9a\x9c-\x9f]/.test(text) && "but-9b",
});

function dialect(name: string, summary: string, variant: Variant): Dialect {
  return {
    name,
    family: "amiga",
    summary,
    size: { cols: 80, rows: 25 },
    // Art is drawn for 80 columns, whatever the window.
    windowed: variant !== "ansi",
    ...(variant === "ansi"
      ? { options: [HIGH_CELLS, LATE_WRAP, ASPECT] }
      : { palettes: Object.keys(PALETTES), devicePalettes: Object.keys(PALETTES) }),
    createParser: (sink, options) => new AmigaParser(sink, options, variant),
    device: DEVICES[variant],
    get codes() {
      return sequenceCodes(SEQUENCES[variant]);
    },
    charset: AMIGA_GLYPHS,
    keyboard: KEYBOARD,
    processor: "68000",
    term: "amiga",
    terminfo: TERMINFO[variant],
    codePage: "latin1",
    charsets: "single-byte",
    reply: (kind, row, col) => (kind === "size" ? `\x9b1;1;${row};${col} r` : `\x9b${row + 1};${col + 1}R`),
    ...(variant === "ansi" && { optionsForFont, inferOptions }),
    clues: (sample) => [...consoleClues(sample), ...variantClues(sample, variant)],
    capture: { latin: true, sparesControls: true, art: variant === "ansi", endsAtSub: variant === "ansi" },
  };
}

const amiga: Dialect = {
  ...dialect("amiga", "Amiga console.device of OS 2 and 3", "os3"),
  aliases: ["amigaos", "amigados", "amiga500", "amiga1200", "a500", "a1200"],
};
const amigaOs4 = dialect("amiga-os4", "Amiga console of OS 4, with lines of several rows", "os4");
const amigaAnsi = dialect("amiga-ansi", "Amiga text as a BBS terminal or an art viewer shows it", "ansi");

export const dialects = [amiga, amigaOs4, amigaAnsi];
