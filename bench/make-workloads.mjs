// Writes the streams that termconv's speed is measured on. The extension names the dialect.
//
//   node make-workloads.mjs DIR [MiB]      (MiB per file, default 32; fractions are allowed)
//
// log.*  a build log: scrolling lines, about one style change a line where the dialect has styles
// tui.*  a full-screen program: cursor addressing, erases, line insertion or scrolling, short texts
//
// The same arguments always give the same bytes. A file ends on a whole record, so it is a little
// larger than asked, and a smaller file is a prefix of a larger one. All log.* files hold the same
// messages. The Amiga files use ESC [ rather than 0x9B, so that ANSI tools can read them too.
// Screens assumed: Amiga 80x24 or larger, SymShell 80x24 (the stream sets it), CONIO 32x32.
import { closeSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createRandom } from "./random.mjs";

const CSI = "\x1b[";
const SEED = 0x7e2c0417;
const FLUSH_AT = 1 << 16;

const WORDS = (
  "main parser buffer screen window device memory layer font input timer serial audio sprite " +
  "blitter copper handler library module symbol section object header table queue signal"
).split(" ");
const ACCENTED = "größe café señal données über façade été År niño prüfung".split(" ");
const VERBS = ["Compiling", "Assembling", "Linking", "Checking", "Copying", "warning:", "error:", "ok"];

const bytes = (...codes) => String.fromCharCode(...codes);
const toAscii = (text) =>
  text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .replaceAll("ß", "s");

/** `length` characters of words, one word in 25 with Latin-1 letters. */
function phrase(random, length) {
  let text = "";
  while (text.length < length) text += `${random.pick(random.below(25) === 0 ? ACCENTED : WORDS)} `;
  return text.slice(0, length);
}

/** One log line: half have a styled tag (set, then reset), and one in 20 is wider than 80 columns. */
function logEntry(random) {
  const place = `src/${random.pick(WORDS)}/${random.pick(WORDS)}.c:${random.between(1, 2000)}`;
  const length = random.below(20) === 0 ? random.between(60, 120) : random.between(8, 40);
  return {
    tag: random.pick(VERBS),
    colour: random.below(2) === 0 ? random.between(1, 3) : 0,
    emphasis: random.below(4) === 0,
    message: `${place} ${phrase(random, length).trimEnd()}`,
  };
}

function ansiLog(random) {
  const { tag, colour, emphasis, message } = logEntry(random);
  const styled = colour ? `${CSI}${emphasis ? "1;" : ""}3${colour}m${tag}${CSI}0m` : tag;
  return `${styled} ${message}`;
}

function symshellLog(random) {
  const { tag, message } = logEntry(random);
  return `${tag}${bytes(25)}${toAscii(message)}\r\n`; // 25 = next tab; SymShell has no styles
}

function cpcLog(random) {
  const { tag, colour, emphasis, message } = logEntry(random);
  let styled = tag; // 15 = pen, 14 = paper, 24 = swap the two
  if (colour === 1) styled = `${bytes(24)}${tag}${bytes(24)}`;
  else if (colour && emphasis) styled = `${bytes(14, colour)}${tag}${bytes(14, 0)}`;
  else if (colour) styled = `${bytes(15, colour)}${tag}${bytes(15, 1)}`;
  return `${styled} ${toAscii(message)}\r\n`;
}

function conioLog(random) {
  const { tag, colour, emphasis, message } = logEntry(random);
  let styled = tag; // 14 and 15 = inverse on and off, 18 = ink; CR alone is the new line
  if (colour && emphasis) styled = `${bytes(14)}${tag}${bytes(15)}`;
  else if (colour) styled = `${bytes(18, 32 + colour * 2)}${tag}${bytes(18, 32 + 7)}`;
  return `${styled} ${message}\r`;
}

/** In the lower set, the small letters are where ASCII has its capitals. */
const toPetscii = (text) =>
  toAscii(text).replace(/[a-z]/gi, (letter) => bytes(letter.charCodeAt(0) + (letter >= "a" ? -0x20 : 0x80)));

function petsciiLog(random) {
  const { tag, colour, emphasis, message } = logEntry(random);
  let styled = toPetscii(tag); // 12 and 92 = reverse on and off; the rest choose inks
  if (colour && emphasis) styled = `\x12${styled}\x92`;
  else if (colour) styled = `${"\x96\x99\x9e"[colour - 1]}${styled}\x9a`;
  return `${styled} ${toPetscii(message)}\r`;
}

function atasciiLog(random) {
  const { tag, colour, message } = logEntry(random);
  const styled = colour ? tag.replace(/./g, (char) => bytes(char.charCodeAt(0) | 0x80)) : tag; // bit 7 = inverse
  return `${styled} ${toAscii(message)}\x9b`;
}

function atariStLog(random) {
  const { tag, colour, emphasis, message } = logEntry(random);
  let styled = tag; // ESC p and ESC q = reverse on and off, ESC b = ink
  if (colour && emphasis) styled = `\x1bp${tag}\x1bq`;
  else if (colour) styled = `\x1bb${colour}${tag}\x1bb3`;
  return `${styled} ${toAscii(message)}\r\n`;
}

function adm3aLog(random) {
  const { tag, message } = logEntry(random);
  return `${tag} ${toAscii(message)}\r\n`; // it has no styles
}

/** Every line has an attribute and its end, each of which takes up a cell. */
function tvi925Log(random) {
  const { tag, colour, message } = logEntry(random);
  return `\x1bG${"4482"[colour]}${tag}\x1bG0${toAscii(message)}\r\n`; // reverse, underline or blink
}

/** A style and its end: on a Kaypro, a TeleVideo, an H19, an ANSI terminal and a Hazeltine. */
const CPM_STYLES = [
  ["\x1bB1", "\x1bC1"],
  ["\x1b)", "\x1b("],
  ["\x1bp", "\x1bq"],
  ["\x1b[1m", "\x1b[0m"],
  ["~\x1f", "~\x19"],
];
const cpmSession = { style: CPM_STYLES[0] };

/** About every 200 lines, a program for another terminal starts. */
function cpmLog(random) {
  if (random.below(200) === 0) {
    cpmSession.style = CPM_STYLES[random.below(CPM_STYLES.length)];
    return "A>NEXT\r\r\n";
  }
  const { tag, message } = logEntry(random);
  const [on, off] = cpmSession.style;
  return `${on}${tag}${off} ${toAscii(message)}\r\n`;
}

/** Every line has attributes that take up a cell, and one in four a paper. `spell` gives the bytes of one. */
function teletextLine(random, spell) {
  const { tag, colour, emphasis, message } = logEntry(random);
  const start = emphasis ? spell(4) + spell(0x1d) + spell(3) : spell(colour + 1);
  return `${start}${tag}${spell(7)}${toAscii(message)}`;
}

const escapedCode = (code) => bytes(0x1b, 0x40 + code);
const bbcLog = (random) => `${teletextLine(random, (code) => bytes(0x80 + code))}\n\r`;

function bbcBitmapLog(random) {
  const { tag, colour, message } = logEntry(random);
  return `${colour ? bytes(17, colour) + tag + bytes(17, 3) : tag} ${toAscii(message)}\n\r`; // 17 = COLOUR
}

/** Nothing scrolls, so between two clears the lines go round the page and over each other. */
const viewdataLog = (random) => `${random.below(50) === 0 ? "\f" : ""}${teletextLine(random, escapedCode)}\r\n`;

function teletextPages(random) {
  const rows = Array.from(
    { length: 24 },
    (_, at) => `OL,${at + 1},${teletextLine(random, escapedCode).slice(0, 44)}\r\n`,
  );
  return `PN,10000\r\n${rows.join("")}`;
}

function spectrumLog(random) {
  const { tag, colour, message } = logEntry(random);
  return `${colour ? bytes(16, colour) + tag + bytes(16, 0) : tag} ${toAscii(message)}\r`; // 16 = INK
}

/** Every line has a zone, which takes a space to start and one to end. */
function minitelLog(random) {
  const { tag, colour, message } = logEntry(random);
  return `\x1b${bytes(0x51 + colour)} ${tag}\x1bP ${toAscii(message)}\r\n`;
}

/** A place on the screen, counted from 0, and a text that stops short of the last column. */
function field(random, cols, rows) {
  const col = random.below(cols - 2);
  const length = Math.min(random.between(2, 20), cols - 1 - col);
  return { row: random.below(rows), col, text: phrase(random, length) };
}

function amigaTui(random) {
  const { row, col, text } = field(random, 80, 24);
  const move = `${CSI}${row + 1};${col + 1}H`;
  const roll = random.below(200);
  if (roll < 1) return `${CSI}0m${CSI}H${CSI}J`;
  if (roll < 3) return `${move}${CSI}0m${CSI}J`;
  if (roll < 11) return `${CSI}${row + 1};1H${CSI}L${text}`;
  if (roll < 19) return `${CSI}${row + 1};1H${CSI}M`;
  if (roll < 23) return `${move}${CSI}${random.between(1, 2)}${random.pick(["@", "P"])}`;
  if (roll < 53) return `${move}${text}${CSI}K`;
  if (roll < 100) return `${move}${text}`;
  const style = random.pick(["0", "0", "0;1", "0;4", "0;7"]);
  return `${move}${CSI}${style};3${random.between(1, 3)};4${random.pick([0, 0, 0, 3])}m${text}`;
}

function symshellTui(random) {
  const { row, col, text } = field(random, 80, 24);
  const move = bytes(31, col + 1, row + 1);
  const ascii = toAscii(text);
  const roll = random.below(200);
  if (roll < 1) return bytes(12); // clear the screen
  if (roll < 3) return move + bytes(random.pick([19, 20])); // clear above or below
  if (roll < 19) return bytes(29, random.between(1, 2)); // scroll up or down
  if (roll < 29) return move + bytes(random.pick([16, 17])); // clear one cell, or to the left
  if (roll < 59) return move + ascii + bytes(18); // clear to the right
  if (roll < 79) return bytes(4) + move + ascii + bytes(5); // save and restore the cursor
  if (roll < 99) return `${move}${bytes(14, 160 + random.between(1, 3))}${ascii}`; // move down
  return move + ascii;
}

function conioTui(random) {
  const { row, col, text } = field(random, 32, 32);
  const move = bytes(23, 32 + row, 32 + col);
  const roll = random.below(200);
  if (roll < 1) return bytes(12); // clear the screen
  if (roll < 11) return `${bytes(23, 32 + 31, 32)}${text}\r`; // a new line on the last row
  if (roll < 31) return move + text + bytes(8); // rub out the last character
  if (roll < 41) return move + bytes(16, random.between(1, 31)); // show a control code's glyph
  if (roll < 61) return move + bytes(14) + text + bytes(15); // inverse
  if (roll < 100) return move + text;
  return move + bytes(18, 32 + random.between(1, 15), 20, 32 + random.pick([0, 0, 0, 8])) + text;
}

const SYMSHELL_SIZE = bytes(28, 80, 24);
const SYMSHELL_TAB_STOP = bytes(31, 12, 1, 22, 30); // a stop at column 12, then home

const WORKLOADS = [
  { name: "log.amiga", record: (random) => `${ansiLog(random)}\n` },
  { name: "log.xterm", record: (random) => `${ansiLog(random)}\r\n`, encoding: "utf8" },
  { name: "log.symshell", record: symshellLog, start: SYMSHELL_SIZE + SYMSHELL_TAB_STOP },
  { name: "log.cpc", record: cpcLog },
  { name: "log.conio", record: conioLog },
  { name: "log.petscii", record: petsciiLog, start: "\x0e" },
  { name: "log.atascii", record: atasciiLog },
  { name: "log.atari-st-medium", record: atariStLog, start: "\x1bv" },
  { name: "log.adm3a", record: adm3aLog },
  { name: "log.tvi925", record: tvi925Log },
  { name: "log.cpm", record: cpmLog },
  { name: "log.bbc", record: bbcLog },
  { name: "log.bbc.mode-1", record: bbcBitmapLog, start: bytes(22, 1) },
  { name: "log.spectrum", record: spectrumLog },
  { name: "log.minitel", record: minitelLog, start: "\x1b:iC" },
  { name: "log.viewdata", record: viewdataLog },
  { name: "log.teletext", record: teletextPages },
  { name: "tui.amiga", record: amigaTui },
  { name: "tui.symshell", record: symshellTui, start: SYMSHELL_SIZE },
  { name: "tui.conio", record: conioTui },
];

function writeWorkload(dir, size, { name, record, start = "", encoding = "latin1" }) {
  const random = createRandom(SEED);
  const file = openSync(join(dir, name), "w");
  let pending = start;
  let total = start.length;
  while (total < size) {
    const text = record(random);
    pending += text;
    total += Buffer.byteLength(text, encoding);
    if (pending.length >= FLUSH_AT || total >= size) {
      writeFileSync(file, pending, encoding);
      pending = "";
    }
  }
  closeSync(file);
  return total;
}

const [dir, mebibytes = "32"] = process.argv.slice(2);
const size = Number(mebibytes) * 2 ** 20;
if (!dir || dir.startsWith("-") || !Number.isFinite(size) || size < 1024) {
  console.error("usage: node make-workloads.mjs DIR [MiB]   (MiB per file: 0.001 or more, default 32)");
  process.exit(2);
}
mkdirSync(dir, { recursive: true });
for (const workload of WORKLOADS) {
  console.log(`${workload.name}\t${writeWorkload(dir, size, workload)}`);
}
