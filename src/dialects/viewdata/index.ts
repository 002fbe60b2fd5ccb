import type { Device } from "../../paint/device.js";
import { SPACE } from "../../screen/glyphs.js";
import { byteString } from "../../util/bytes.js";
import { BS, ESC, HT, LF, VT } from "../../util/control-codes.js";
import type { Clue, Dialect, DialectOption, Sample } from "../dialect.js";
import { glyphBytes } from "../kit/charset.js";
import { noAnsiClues } from "../kit/clues.js";
import { codes, counted, countMatches, shortWayRound, stepping } from "../kit/controls.js";
import { PROOF } from "../kit/odds.js";
import type { Capabilities } from "../kit/terminfo.js";
import { CURSOR_OFF, CURSOR_ON, cupBySteps, HOME, LINE } from "../videotex/code-table.js";
import { mosaicBytes } from "../videotex/look.js";
import { COLS } from "../videotex/page-row.js";
import { hasParity, plainOf } from "../videotex/parity.js";
import { teletextDevice } from "../videotex/teletext-plan.js";
import { ENGLISH, TeletextRule } from "../videotex/teletext-rule.js";
import { codeTable, ESCAPED, ROWS, ViewdataParser } from "./parser.js";

const SIZE = { cols: COLS, rows: ROWS };
const PARITY: DialectOption = { name: "parity", summary: "bit 7 of each byte of Viewdata is its parity" };

const device = (): Device => ({
  ...teletextDevice(new TeletextRule(), { spell: (code) => (code < SPACE ? codes(ESC, ESCAPED + code) : codes(code)) }),
  glyphs: new Map([...glyphBytes(ENGLISH), ...mosaicBytes()]),
  autoWrap: true,
  wrapsToTop: true,
  cannotScroll: true,
  newline: "\r\n",
  carriageReturn: "\r",
  home: codes(HOME),
  up: shortWayRound(VT, LF, ROWS),
  down: shortWayRound(LF, VT, ROWS),
  left: stepping(BS),
  right: stepping(HT),
  clear: "\f",
  hidesCursor: true,
  showCursor: codes(CURSOR_ON),
  hideCursor: codes(CURSOR_OFF),
  // CURSOR-OFF is sent twice, since an ESC that is waiting would swallow the first.
  reset: `${codes(CURSOR_OFF, CURSOR_OFF)}\f`,
});

// biome-ignore format: a table
const terminfo = (): Capabilities => ({
  am: true, bw: true, cr: "\r", home: "\x1e", clear: "\f", cub1: "\b", cuf1: "\t", cud1: "\n", cuu1: "\v", nel: "\r\n",
  cup: cupBySteps(), civis: "\x14", cnorm: "\x11",
});

/** Matches 40 cells that start with a colour for mosaics, if the next row starts so too. */
const FULL_ROW = /\x1b[Q-W](?:\x1b[X-Z^]|[ -\x7f]){39}(?=\x1b[Q-W])/g;

/**
 * A VT52 also has ESC A to ESC E, and a TeleVideo has some of the other codes, but neither mixes them as a page does.
 */
function clues(sample: Sample): Clue[] {
  const text = plainOf(byteString(sample.bytes));
  const escapes = countMatches(text, /\x1b/g);
  const minitels = countMatches(text, /[\x0e\x12\x1f]/g);
  const foreign = escapes - countMatches(text, /\x1b[A-IL-MQ-Z\\-_]/g) + minitels;
  const addresses = countMatches(text, /\x1bY[ -7][ -o]/g) - 2 * countMatches(text, /\x1bZ/g);
  const mosaics = countMatches(text, /\x1b[Q-W](?:\x1b[HMY-Z\]^])* *[!-?`-\x7f]/g);
  const letters = countMatches(text, /\x1b[A-G](?:\x1b[HM])*[ !-~]{2}/g);
  const papers = countMatches(text, /\x1b[A-GQ-W] ?\x1b\]/g);
  const colours = new Set(text.match(/\x1b[A-GQ-W]/g)).size;
  const startsPage = /^[\0\x11\x14]*\f/.test(text);
  const isPage =
    colours >= (papers > 0 || startsPage ? 2 : 3) &&
    mosaics + letters + papers >= 6 &&
    8 * (foreign + Math.max(0, addresses)) < escapes;
  const fullRows = countMatches(text, FULL_ROW);
  // A logo may be only three rows in one colour.
  const isLogo = startsPage && fullRows >= 2 && foreign === 0;
  const hasOwnCodes = papers > 0 || /\x1b[FQ-W]/.test(text) || startsPage;
  return [
    ...((isPage && hasOwnCodes) || isLogo ? [{ weight: PROOF, reason: "its escapes are the colours of a page" }] : []),
    ...counted(mosaics, 1, "colours before mosaics"),
    ...counted(letters, text.includes("\f") ? 2 : 0.5, "colours before text"),
    ...counted(fullRows, 3, "full rows of mosaics"),
    ...counted(papers, 4, "a colour that becomes the paper"),
    ...counted(Math.max(0, addresses), -4, "the addresses of a VT52"),
    ...counted(minitels, -3, "the codes of a Minitel"),
    ...noAnsiClues(sample),
    { weight: colours > 1 ? -2 : -6, reason: "" },
  ];
}

const viewdata: Dialect = {
  name: "viewdata",
  summary: "Prestel and Viewdata",
  aliases: ["prestel"],
  size: SIZE,
  sizes: [SIZE],
  options: [PARITY],
  createParser: (sink, { dialectOptions, live }) =>
    new ViewdataParser(sink, dialectOptions?.[PARITY.name] ? "parity" : live ? "unknown" : "data"),
  device,
  get codes() {
    return [...codeTable().codes, { bytes: "80-9F", name: "", meaning: "the same as 1B 40 to 1B 5F" }];
  },
  charset: ENGLISH,
  // Return is the send key, which is marked #.
  keyboard: {
    charset: ENGLISH,
    hasParity: true,
    keys: {
      Return: ["_", "\r"],
      Backspace: ["\x7f", "\b"],
      Home: "\x1e",
      Left: "\b",
      Right: "\t",
      Down: "\n",
      Up: "\v",
    },
    composed: new Map([[0x23, "_"]]),
  },
  line: LINE,
  term: "viewdata",
  terms: ["viewdata"],
  get terminfo() {
    return terminfo();
  },
  inferOptions: (text) => ({ [PARITY.name]: hasParity(text) }),
  isRuledOut: (text) => !/\x1b[A-GQ-W]/.test(plainOf(text)),
  clues,
  capture: { newline: "\r\n", binary: true, art: true, drawsPadding: true },
};

export const dialects = [viewdata];
