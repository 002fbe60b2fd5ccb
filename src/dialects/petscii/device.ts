import { Attr } from "../../ir/pen.js";
import type { Device, GlyphSet, LastCells } from "../../paint/device.js";
import { glyphBytes, inversePairs } from "../kit/charset.js";
import { codes, stepping } from "../kit/controls.js";
import { Cbm, COLOUR_CODES, COLOURS, type SetName, SIZE, sentIn, type Variant } from "./machine.js";

const ALIASES = { lower: {}, upper: { "●": 0xd1 } };
const SELECT = { lower: codes(Cbm.LOWER), upper: codes(Cbm.UPPER) };
const QUOTE = codes(Cbm.QUOTE);
/** The second quote ends the quote mode that the first began. DEL pulls the rest of the row left. */
const HARMLESS_QUOTE = codes(Cbm.QUOTE, Cbm.DEL, Cbm.QUOTE);

const [left, right] = [stepping(Cbm.LEFT), stepping(Cbm.RIGHT)];

/**
 * A glyph printed in the last column would join two rows. So all but the first of the cells are written one column
 * early, and INST then pushes them into place.
 */
function writeLastCells({ pen, glyph, count, lastIsBlank, forgetPen, loseColour }: LastCells): string {
  // On some papers, the DEL of CCGMS changes the ink.
  if (!lastIsBlank) forgetPen();
  let bytes = lastIsBlank ? "" : codes(Cbm.RIGHT, Cbm.DEL);
  for (let index = 1; index < count; index++) bytes += pen(index) + glyph(index);
  const first = glyph(0);
  const openGap = left(count - 1) + codes(Cbm.INST);
  if (first !== HARMLESS_QUOTE) return bytes + pen(0) + openGap + first + right(count - 2);
  // The row is all quotes. The one in the gap starts quote mode, and the next ends it, with no colour code between them.
  bytes += pen(0);
  const toSecond = pen(1);
  if (toSecond !== "") loseColour("the first of a row of quotes has the colour of the second");
  return bytes + toSecond + openGap + QUOTE + QUOTE + right(count - 3);
}

function glyphSet(name: SetName, { set, isTerminal }: Variant): GlyphSet {
  const glyphs = glyphBytes(sentIn(name), ALIASES[name]);
  if (!isTerminal) glyphs.set(Cbm.QUOTE, HARMLESS_QUOTE);
  return { glyphs, select: SELECT[name], isFresh: name === set, resetsPaper: isTerminal && name === "lower" };
}

export function petsciiDevice(variant: Variant): Device {
  const { ink, paper, set, isTerminal } = variant;
  const setPaper = (entry: number): string => codes(Cbm.PAPER) + COLOUR_CODES[entry];
  return {
    glyphSets: [glyphSet("lower", variant), glyphSet("upper", variant)],
    inverseGlyphs: inversePairs("█ ▀▄▐▌▞▚▛▗▜▖▙▝▟▘▇▔▆🮂▅🮃▉▕▊🮇▋🮈🮆▁🮅▂🮄▃🮋▏🮊▎🮉▍◢◤◣◥"),
    ...(!isTerminal && { disturbingGlyphs: new Set([Cbm.QUOTE]) }),
    autoWrap: true,
    lastColumn: {
      width: 2,
      always: true,
      startsUndisturbed: true,
      write: writeLastCells,
    },
    newline: codes(Cbm.RETURN),
    penAfterNewline: (pen) => ({ ink: pen.ink, paper: pen.paper, attrs: 0 }),
    home: codes(Cbm.HOME),
    up: stepping(Cbm.UP),
    down: stepping(Cbm.DOWN),
    left,
    right,
    clear: codes(Cbm.CLR),
    scroll: (top, bottom, up) =>
      top === 0 && bottom === SIZE.rows && up > 0
        ? codes(Cbm.HOME) + codes(Cbm.DOWN).repeat(bottom - 1 + up)
        : undefined,
    inks: { palette: COLOURS, ink, paper, matchesHue: true, screenPaper: isTerminal ? { set: setPaper } : {} },
    attrs: Attr.inverse,
    pen: (to, from) =>
      (to.ink === from?.ink ? "" : COLOUR_CODES[to.ink]) +
      (to.attrs === from?.attrs ? "" : codes(to.attrs ? Cbm.RVS_ON : Cbm.RVS_OFF)),
    ...(isTerminal && { bell: codes(Cbm.BELL) }),
    reset: codes(Cbm.RETURN, Cbm.CLR) + COLOUR_CODES[ink] + SELECT[set],
  };
}
