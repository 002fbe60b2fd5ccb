// A picture is measured before it is drawn. For the plainest kind, this saves parsing it twice.
import { CR, ESC, LF, SUB } from "../../util/control-codes.js";
import type { ParserOptions } from "../dialect.js";
import { glyphsIn } from "../kit/code-page.js";
import { LATE_WRAP } from "../kit/picture-options.js";
import { BBS_GLYPHS } from "./machine.js";

const [BRACKET, SEMICOLON, ZERO, NINE, CUF, SGR, RGB] = [..."[;09Cmt"].map((char) => char.charCodeAt(0));

/** The rows of a picture that has only glyphs, colours, skips to the right and CR LF. Any other needs the parser. */
export function countRows(bytes: Uint8Array, { size, codePage, dialectOptions }: ParserOptions): number | undefined {
  if ((codePage && !codePage.characters) || dialectOptions?.[LATE_WRAP.name]) return undefined;
  const glyphs = glyphsIn(BBS_GLYPHS, codePage);
  const { cols } = size;
  let rows = 1;
  for (let at = 0, col = 0; at < bytes.length && bytes[at] !== SUB; at++) {
    const byte = bytes[at];
    if (glyphs[byte] > 0) col++;
    else if (byte === CR && bytes[++at] === LF) col = cols;
    else if (byte === ESC && bytes[++at] === BRACKET) {
      let count = 0;
      let isList = false;
      for (at++; bytes[at] === SEMICOLON || (bytes[at] >= ZERO && bytes[at] <= NINE); at++) {
        if (bytes[at] === SEMICOLON) isList = true;
        else count = Math.min(cols, 10 * count + bytes[at] - ZERO);
      }
      if (bytes[at] === CUF && !isList) col = Math.min(cols - 1, col + Math.max(1, count));
      else if (bytes[at] !== SGR && bytes[at] !== RGB && at < bytes.length) return undefined;
    } else return undefined;
    if (col === cols) {
      rows++;
      col = 0;
    }
  }
  return rows;
}
