import { COMMON_SEQUENCES, EDITING_SEQUENCES, type SequenceTable } from "../kit/ansi.js";
import type { Sequence } from "../kit/sequence.js";

export const XTERM_SEQUENCES: SequenceTable = {
  ...COMMON_SEQUENCES,
  ...EDITING_SEQUENCES,
  "00": ["NUL", "nothing"],
  "0A": ["LF", "down one row, and to column 1 unless the stream came through a tty"],
  "0B": ["VT", "as LF"],
  "0C": ["FF", "as LF"],
  "0E": ["SO", "use character set G1"],
  "0F": ["SI", "use character set G0"],
  "ESC (": ["SCS", "choose character set G0"],
  "ESC )": ["SCS", "choose character set G1"],
  "ESC *": ["SCS", "choose character set G2"],
  "ESC +": ["SCS", "choose character set G3"],
  "ESC #": ["DECALN", "with 8, fill the screen with E"],
  "ESC # 3": ["DECDHLT", "make this row the top half of a line of double size"],
  "ESC # 4": ["DECDHLB", "make this row the bottom half of a line of double size"],
  "ESC # 5": ["DECSWL", "make this row of single size"],
  "ESC # 6": ["DECDWL", "make this row of double width"],
  "ESC 6": ["DECBI", "left one column, scrolling at the margin"],
  "ESC 9": ["DECFI", "right one column, scrolling at the margin"],
  "ESC N": ["SS2", "use character set G2 for one glyph"],
  "ESC O": ["SS3", "use character set G3 for one glyph"],
  "ESC V": ["SPA", "protect what follows from any erasing"],
  "ESC W": ["EPA", "stop protecting"],
  "ESC n": ["LS2", "use character set G2"],
  "ESC o": ["LS3", "use character set G3"],
  "ESC 7": ["DECSC", "save the cursor, the pen, the character sets and origin mode"],
  "ESC 8": ["DECRC", "restore what DECSC saved"],
  "ESC =": ["DECKPAM", "application keypad"],
  "ESC >": ["DECKPNM", "numeric keypad"],
  "ESC P": ["DCS", "a device control string"],
  "ESC ]": ["OSC", "an operating system command; 0 and 2 set the title, and 8 starts or ends a link"],
  "ESC _": ["APC", "an application program command"],
  "CSI G": ["CHA", "to column $n"],
  "CSI J": ["ED", "erase part $mode of the screen (0 to the end, 1 from the start, 2 all)"],
  "CSI K": ["EL", "erase part $mode of the row (0 to the end, 1 from the start, 2 all)"],
  "CSI X": ["ECH", "erase $n cells"],
  "CSI `": ["HPA", "to column $n"],
  "CSI a": ["HPR", "right $n"],
  "CSI b": ["REP", "repeat the last glyph $n times"],
  "CSI c": ["DA", "ask what the terminal is"],
  "CSI d": ["VPA", "to row $n"],
  "CSI e": ["VPR", "down $n"],
  "CSI j": ["HPB", "left $n"],
  "CSI k": ["VPB", "up $n"],
  "CSI r": ["DECSTBM", "the scroll region is rows $list; with a ?, restore those modes"],
  "CSI s": ["SCOSC", "save the cursor, or in mode ?69 set the side margins; with a ?, save those modes"],
  "CSI t": ["XTWINOPS", "window operation $list (8 sets the size, 18 asks for it)"],
  "CSI u": ["SCORC", "restore the cursor"],
  "CSI SP @": ["SL", "scroll left $n"],
  "CSI SP A": ["SR", "scroll right $n"],
  "CSI '}": ["DECIC", "insert $n columns"],
  "CSI '~": ["DECDC", "delete $n columns"],
  'CSI "q': ["DECSCA", "with 1, protect what follows from ED and EL with a ?"],
  "CSI !p": ["DECSTR", "reset the modes and the pen"],
};

/** What an xterm does and termconv does not, by the name that it is counted under. */
export interface Undrawn {
  readonly what: string;
  /** It is gone once the screen is cleared. */
  readonly isDrawing?: boolean;
  /** It only takes back an earlier one of that name, and without that does nothing. */
  readonly undoes?: boolean;
}

const drawing = (what: string): Undrawn => ({ what, isDrawing: true });
const PALETTE = { what: "a change of the palette" };

const BY_ENDING: Readonly<Record<string, Undrawn>> = {
  "ESC %@": { what: "a switch from UTF-8" },
  "CSI $r": drawing("a change of a rectangle's styles"),
  "CSI $t": drawing("a change of a rectangle's styles"),
  "CSI $v": drawing("a copy of a rectangle"),
  "CSI $x": drawing("a filled rectangle"),
  "CSI $z": drawing("an erased rectangle"),
  "CSI ${": drawing("an erased rectangle"),
  "CSI #}": { what: "a pen from the stack" },
  "CSI $|": { what: "a change of width" },
  "CSI *|": { what: "a change of height" },
};

export const undrawnSequence = (kind: "ESC" | "CSI", { intermediate, letter }: Sequence): Undrawn | undefined =>
  BY_ENDING[`${kind} ${String.fromCharCode(intermediate)}${letter}`];

/** By the letter that opens the string, and its start. */
const STRINGS: readonly (readonly [RegExp, Undrawn])[] = [
  [/^P[\d;]*[qp]|^\]1337;File=|^_G(?![^;]*a=q)/, drawing("an image")],
  [/^\](4;\d+|1[01]);[^?]|^\]P[\da-fA-F]{7}/, PALETTE],
  [/^\]1(04|1[01])(;|$)|^\]R/, { ...PALETTE, undoes: true }],
];

export const undrawnString = (text: string): Undrawn | undefined => STRINGS.find(([start]) => start.test(text))?.[1];
