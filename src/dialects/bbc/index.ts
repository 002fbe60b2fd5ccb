import { byteString } from "../../util/bytes.js";
import type { Clue, Dialect, Sample } from "../dialect.js";
import { lineEndClues, noAnsiClues } from "../kit/clues.js";
import { codes, countCommands, counted, countMatches } from "../kit/controls.js";
import { functionKeys } from "../kit/keyboard.js";
import { isAnsi, rarityClues } from "../kit/odds.js";
import { cupBySteps } from "../videotex/code-table.js";
import { bbcDevice } from "./device.js";
import { BITMAP_GLYPHS, bbcCodes, MODES, SIZED_MODES, TELETEXT_GLYPHS, Vdu } from "./machine.js";
import { BbcParser } from "./parser.js";

/**
 * Matches a colour code of mode 7 at the start of a line, before plain text or a run of one mosaic. In other code pages
 * these bytes are capitals, quotation marks and bullets.
 */
const LINE_COLOUR =
  /(?<=^|[\n\f\r]|\x1f[\0-\x27][\0-\x18])(?:[\x81-\x87\x8d](?=[\x81-\x8d\x9d]*[ -~]{3})|[\x91-\x97](?=[\x9a\x9d\x9e]* *([^ .\r\n])\1\1))/g;
/** A stream needs one of these signs. TAB is also a CPC's LOCATE, and many serial logs end lines in LF and CR. */
const OWN_SIGN = new RegExp(
  `\\n\\r>[*A-Z]|\\x16[\\0-\\x07]|\\x17[\\0\\x01\\xe0-\\xff]|\\x11[\\0-\\x0f\\x80-\\x8f]|[\\x81-\\x87\\x91-\\x97]\\x9d|${LINE_COLOUR.source}`,
);

function clues(sample: Sample): Clue[] {
  const stream = byteString(sample.bytes);
  const count = (pattern: RegExp): number => countCommands(sample, (bytes) => pattern.test(byteString(bytes)));
  const ownLines = countMatches(stream, /[^\r\n]\n\r(?!\n)/g) - countMatches(stream, /[^\r\n]\r\n/g);
  const setsMode = /^[\0\x06\f]*\x16[\0-\x07]/.test(stream);
  const isTeletext = sample.encoding !== "utf8" && count(/^\x16[\0-\x06]/) === 0;
  const inMode7 = (pattern: RegExp): number => (isTeletext ? countMatches(stream, pattern) : 0);
  const pcSigns = inMode7(/[\xb0-\xb2\xc4\xcd\xdb-\xdf]{3}|[a-z][\x81-\x8d\x91-\x97][a-z]/g);
  // A list in Windows-1252 starts each line with the same bullet.
  const hasColours = new Set(stream.match(LINE_COLOUR)).size > 1;
  const hasOwnControls = setsMode || ownLines > 0;
  return [
    ...counted(Math.max(0, ownLines), 1, "lines that end in LF and then CR"),
    ...counted(countMatches(stream, /\n\r>[*A-Z]/g), 4, "commands at BASIC's prompt"),
    ...(setsMode ? [{ weight: 4, reason: "it starts with MODE" }] : []),
    ...counted(count(/^\x17(\x01[\0\x01]|\0\n.)\0{6}/s), 5, "its commands for the cursor"),
    ...counted(count(/^\x13[\0-\x0f]{2}\0\0\0/), 5, "colours of the palette"),
    ...counted(isTeletext ? 0 : count(/^\x11[\0-\x0f\x80-\x8f]/), 2, "COLOUR"),
    ...counted(count(/^\x17[\xe0-\xff]/), hasOwnControls ? 2 : 0, "user characters"),
    ...counted(count(/^\x1f[\0-\x4f][\0-\x1f]/), 2.5, "TAB inside the screen"),
    ...counted(
      hasColours || hasOwnControls ? Math.max(0, inMode7(LINE_COLOUR) - 2 * pcSigns) : 0,
      2.5,
      "colours at the starts of lines",
    ),
    ...counted(inMode7(/[\x81-\x87\x91-\x97]\x9d[\x81-\x87\x8d\x91-\x97 ]/g), 4, "a colour that becomes the paper"),
    ...counted(inMode7(/(\x8d[^\r\n]{3,})[\r\n]+[^\r\n]{0,8}\1/g), 5, "a tall line that is printed twice"),
    ...counted(
      countCommands(sample, ([code]) => code < Vdu.ENABLE || (code >= Vdu.PAGED && code <= Vdu.CLG)),
      -1,
      "rare codes",
    ),
    ...noAnsiClues(sample),
    ...rarityClues(sample),
    ...lineEndClues(sample),
  ];
}

const SIZES = SIZED_MODES.map((number) => ({ cols: MODES[number].cols, rows: MODES[number].rows }));

const bbc: Dialect = {
  name: "bbc",
  summary: "BBC Micro VDU stream, with the teletext of mode 7",
  aliases: ["bbc-micro", "beeb", "bbc-b", "acorn"],
  size: SIZES[0],
  sizes: SIZES,
  processor: "6502",
  createParser: (sink, { size }) => new BbcParser(sink, size),
  device: bbcDevice,
  get codes() {
    return bbcCodes();
  },
  charset: TELETEXT_GLYPHS,
  keyboard: {
    charset: BITMAP_GLYPHS,
    keys: {
      ...{ Return: "\r", Backspace: "\x7f", Tab: "\t", Escape: "\x1b" },
      ...{ End: "\x87", Left: "\x88", Right: "\x89", Down: "\x8a", Up: "\x8b" },
      // F1 to F6 and F10 are f1 to f6 and f0 with Shift. The codes of f7 to f9 are those of Copy and two arrows.
      ...functionKeys([1, 2, 3, 4, 5, 6].map((number) => codes(128 + number))),
      F10: "\x80",
    },
    modified: Object.fromEntries(
      Array.from({ length: 10 }, (_, at) => [`F${at || 10}`, ["", "", "", codes(144 + at)]]),
    ),
  },
  term: "bbc",
  // TAB is of no use here, since terminfo cannot send the byte 0 for the first row or column.
  // biome-ignore format: a table
  terminfo: {
    am: true, bw: true, bel: "\x07", cr: "\r", home: "\x1e", clear: "\f", cub1: "\b", cuf1: "\t", cud1: "\n", cuu1: "\v",
    ind: "\n", ri: "\v", nel: "\n\r", cup: cupBySteps(),
  },
  isRuledOut: (text) => !OWN_SIGN.test(text) || isAnsi(text),
  clues,
  files: { diskImages: ["ssd", "dsd", "adl"], tapes: ["uef"] },
  capture: { newline: "\n\r", binary: true, drawsPadding: true },
};

export const dialects = [bbc];
