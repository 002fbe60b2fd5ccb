import { byteString } from "../../util/bytes.js";
import type { Clue, Dialect, Sample } from "../dialect.js";
import { codes, counted, countMatches } from "../kit/controls.js";
import { hasOwnSuffix, PROOF } from "../kit/odds.js";
import type { Capabilities } from "../kit/terminfo.js";
import { LINE } from "../videotex/code-table.js";
import { plainOf } from "../videotex/parity.js";
import { minitelDevice } from "./device.js";
import { fullKeyboard } from "./keyboard.js";
import { BIAS, G0, minitelCodes, Pro, SIZE, US } from "./machine.js";
import { MinitelParser } from "./parser.js";

/** ncurses's own entry has a paper that sends NUL, and counts on a login to have turned scrolling on. */
// biome-ignore format: a table
const TERMINFO: Capabilities = {
  am: true, bw: true, msgr: false, lines: 24, colors: 8, pairs: 8,
  bel: "\x07", cr: "\r", home: "\x1e", clear: "\f", nel: "\r\n", ind: `${Pro.SCROLL_MODE}\n`, ri: `${Pro.SCROLL_MODE}\v`,
  cub1: "\b", cuf1: "\t", cud1: "\n", cuu1: "\v", cup: "\x1b[%i%p1%d;%p2%dH", el: "\x1b[K", ed: "\x1b[J", il1: "\x1b[L",
  dl1: "\x1b[M", dch1: "\x1b[P", civis: "\x14", cnorm: "\x11", smkx: Pro.ARROWS_ON, blink: "\x1bH", rev: "\x1b]", smso: "\x1b]",
  rmso: "\x1b\\", sgr0: "\x1bI\x1b\\\x1bG", setaf: "\x1b%p1%{64}%+%c", setab: "%p1%Pa", op: "\x1bG",
};

const ADDRESS = /\x1f(?:[@-X][A-h]|[01]\d|2[0-4])/g;
const OWN_CODE = /\x1b[@-OP-Z\\\]_]|\x0e|\x12[@-\x7f]/g;

/** Binary data has a Minitel's controls too, but mostly without valid parameters after them. */
function clues({ bytes, name }: Sample): Clue[] {
  const text = plainOf(byteString(bytes));
  const count = (pattern: RegExp): number => countMatches(text, pattern);
  const [addresses, ownCodes] = [count(ADDRESS), count(OWN_CODE)];
  const strays = count(/\x1f(?!#|ZZ)/g) - addresses + count(/\x1b[^ -_a]|\x12[^@-\x7f]|\x1b\[[\d;]*m/g);
  const repeats = count(/[ -\x7f]\x12[A-h]/g);
  const rules = count(/[ `_~\x7f-]\x12[A-h]/g);
  const accents = count(/[\x16\x19](?:[AC][aeiou]|Be|Kc)/g);
  const mosaics = count(/\x0e(?:\x1b[@-IP-Z])+[ -\x7f]|(?:\x1b[@-IP-Z])+\x0e/g);
  const zones = text.match(/\x1b[P-W] /g) ?? [];
  const isClean =
    4 * strays < addresses + ownCodes && 8 * count(/[\x01-\x06\x10\x15\x17\x1c]/g) <= 8 + addresses + ownCodes;
  const kinds = [addresses > 0, repeats > 1, accents > 0, mosaics > 0].filter(Boolean).length;
  const isProved = isClean && ((addresses >= 2 && ownCodes > 0) || (kinds >= 2 && ownCodes > 3));
  const isNamed = hasOwnSuffix(minitel, name) && addresses + repeats + accents + count(/[\x0e\x0f]|\x1b[@P]/g) > 0;
  return [
    ...(isProved || isNamed ? [{ weight: 2 * PROOF, reason: "its codes are a Minitel's" }] : []),
    ...counted(ownCodes > 0 ? addresses : count(/\x1f[@-X][A-h]/g), 3, "US inside the screen"),
    ...counted(repeats - rules, 1, "repeated characters"),
    ...counted(rules, 4.5, "repeated spaces and rules"),
    ...counted(accents, 4, "its accented letters"),
    ...counted(mosaics, 3, "mosaics in colour"),
    ...counted(new Set(zones).size > 2 ? zones.length : 0, 1.5, "spaces that start a zone"),
    ...counted(count(/\x1b:[ij]C/g), 8, "scroll mode and page mode"),
    ...counted(strays, -4, "codes with no valid parameter"),
    { weight: -2, reason: "" },
  ];
}

const minitel: Dialect = {
  name: "minitel",
  summary: "Télétel videotex on the Minitel 1B",
  aliases: ["teletel"],
  size: SIZE,
  sizes: [SIZE],
  createParser: (sink) => new MinitelParser(sink),
  device: minitelDevice,
  get codes() {
    return minitelCodes();
  },
  charset: G0,
  get keyboard() {
    return fullKeyboard();
  },
  reply: (kind, row, col) => (kind === "cursor" ? codes(US, BIAS + row, BIAS + col + 1) : "\x01Cu<\x04"),
  line: LINE,
  term: "minitel1b",
  terms: ["minitel", "minitel1", "minitel1b"],
  terminfo: TERMINFO,
  isRuledOut: (text, { hasOwnSuffix }) =>
    !hasOwnSuffix &&
    !/[\x12\x1f\x92\x9f][0-2@-h\xb0-\xb2\xc0-\xe8]|\x1b:iC|[\x16\x19]Be|\x0e\x1b[@-W]|\x1b[P-W] /.test(text),
  clues,
  advice: (text) =>
    /\x1f#/.test(plainOf(text)) ? ["it defines characters for a Minitel 2, which a Minitel 1B prints as junk"] : [],
  files: { suffixes: ["vdt", "vtx"] },
  capture: { newline: "\r\n", binary: true, art: true, drawsPadding: true },
};

export const dialects = [minitel];
