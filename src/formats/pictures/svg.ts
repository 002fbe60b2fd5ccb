import { Attr, DEFAULT_COLOUR, hexColour, RULED_ATTRS } from "../../ir/pen.js";
import { WIDE_TAIL } from "../../ir/sink.js";
import { isBlankGlyph } from "../../screen/glyphs.js";
import type { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";
import { seenAttrs, seenInk, seenPaper } from "../../views/seen.js";
import { drawnInk, escapeMarkup, FONTS, fontStyles, isCommonGlyph } from "../markup.js";
import { CELL_HEIGHT, CELL_WIDTH } from "./box-shapes.js";
import { shapeOf } from "./shapes.js";

const FONT_SIZE = 16;
const BASELINE = 15;
const RULE_OFFSETS = [
  [Attr.underline, 17],
  [Attr.strike, 10],
];

const rectangle = (x: number, y: number, width: number, height: number, fill: string): string =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${fill}"/>`;

/** The glyphs of cells that share a pen. Each letter is placed by itself, so the grid holds in any font. */
function glyphs(screen: Screen, row: Row, from: number, to: number, y: number, ink: string): string {
  const styles = fontStyles(row.attrs(from) & ~RULED_ATTRS).join(";");
  const text = (place: string, content: string): string =>
    `<text ${place} y="${y + BASELINE}" fill="${ink}"${styles && ` style="${styles}"`}>${escapeMarkup(content)}</text>`;
  const paths = new Map<number | undefined, string>();
  let svg = "";
  for (let col = from; col < to; col++) {
    const glyph = row.glyph(col);
    const x = col * CELL_WIDTH;
    const shape = shapeOf(glyph);
    if (isBlankGlyph(glyph) || glyph === WIDE_TAIL) continue;
    if (shape) {
      paths.set(shape.shade, `${paths.get(shape.shade) ?? ""}M${x} ${y}${shape.path}`);
    } else if (isCommonGlyph(glyph)) {
      let letters = "";
      // A browser would make two spaces one, so they end the text.
      while (col < to && isCommonGlyph(row.glyph(col)) && !letters.endsWith("  "))
        letters += screen.clusters.text(row.glyph(col++));
      col--;
      const shown = letters.trimEnd();
      svg += text(`x="${[...shown].map((_, at) => x + at * CELL_WIDTH).join(" ")}"`, shown);
    } else {
      const middle = x + CELL_WIDTH * (row.glyph(col + 1) === WIDE_TAIL ? 1 : 0.5);
      svg += text(`x="${middle}" text-anchor="middle"`, screen.clusters.text(glyph));
    }
  }
  for (const [shade, path] of paths) {
    const fill = `fill="${ink}"${shade === 1 ? "" : ` fill-opacity="${shade}"`}`;
    const paint = shade === undefined ? `fill="none" stroke="${ink}" stroke-width="2" shape-rendering="auto"` : fill;
    svg += `<path ${paint} d="${path}"/>`;
  }
  return svg;
}

function rowSvg(screen: Screen, index: number): string {
  const row = screen.rowAt(index);
  const y = index * CELL_HEIGHT;
  let [behind, inFront] = ["", ""];
  for (let col = 0, end = 0; col < screen.cols; col = end) {
    end = row.runEnd(col, screen.cols);
    const [paper, attrs] = [seenPaper(screen, row, col), seenAttrs(row, col)];
    const ink = drawnInk(seenInk(screen, row, col), paper, attrs);
    const [x, width] = [col * CELL_WIDTH, (end - col) * CELL_WIDTH];
    if (paper !== screen.paperRgb(DEFAULT_COLOUR)) behind += rectangle(x, y, width, CELL_HEIGHT, hexColour(paper));
    inFront += glyphs(screen, row, col, end, y, ink);
    for (const [attr, offset] of RULE_OFFSETS) if (attrs & attr) inFront += rectangle(x, y + offset, width, 1, ink);
  }
  return behind + inFront;
}

/** A picture of the screen in the machine's colours, a line at a time. */
export function* screenSvg(screen: Screen): Generator<string> {
  const [width, height] = [screen.cols * CELL_WIDTH, screen.rows * CELL_HEIGHT];
  yield `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ` +
    `font-family='${FONTS}' font-size="${FONT_SIZE}" shape-rendering="crispEdges">\n`;
  yield `${rectangle(0, 0, width, height, hexColour(screen.paperRgb(DEFAULT_COLOUR)))}\n`;
  for (let row = 0; row < screen.rows; row++) {
    const svg = rowSvg(screen, row);
    if (svg !== "") yield `${svg}\n`;
  }
  yield "</svg>\n";
}
