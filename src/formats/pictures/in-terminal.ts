// Pictures for a terminal, in its three protocols. A tall one goes in bands, since every terminal limits an image's size.
import { byteString } from "../../util/bytes.js";
import { TermconvError } from "../../util/errors.js";
import type { Output } from "../../util/output.js";
import type { PictureContext, Strips } from "../format.js";
import { type Band, bandsOf } from "./bands.js";
import type { Tiles } from "./glyphs/tiles.js";
import { fullSize, type Layout, type Picture, smallerScale } from "./picture.js";
import { pngOfBand } from "./png.js";
import { SIXEL_HEIGHT, USUAL_REGISTERS, writeSixel } from "./sixel.js";

/** The best comes first. A sixel has fewer colours, and less exact ones. */
export const PROTOCOLS = ["kitty", "iterm2", "sixel"] as const;
export type Protocol = (typeof PROTOCOLS)[number];

/** What a terminal has said of the room that it has for a picture. Nothing is known of a file or a pipe. */
export interface Pane {
  /** The width and the height are in pixels. */
  readonly width?: number | undefined;
  readonly mostHeight?: number | undefined;
  readonly grid?: Grid | undefined;
  readonly registers?: number | undefined;
  /** No scale was given, so a small picture may grow to the size of the terminal's own text. */
  readonly enlarges?: boolean;
}

/** The terminal's own cells. */
interface Grid {
  readonly cellWidth: number;
  readonly cellHeight: number;
  readonly rows: number;
}

/** xterm cuts an image at 1,000 pixels. This is under that, and a multiple of a sixel and of most heights of a cell. */
const BAND_HEIGHT = 960;
const MOST_BAND_PIXELS = 4_000_000;
/** No terminal shows more, and a band of a wider picture would take much memory. */
const MOST_WIDTH = 0xffff;
const KITTY_CHUNK = 4096;

function writeKitty(out: Output, band: Band): void {
  const data = btoa(byteString(pngOfBand(band)));
  for (let at = 0; at < data.length; at += KITTY_CHUNK) {
    // With q=2 the terminal sends no answer, which would land in the shell's input.
    const keys = `${at === 0 ? "a=T,f=100," : ""}q=2,m=${at + KITTY_CHUNK < data.length ? 1 : 0}`;
    out.raw(`\x1b_G${keys};${data.slice(at, at + KITTY_CHUNK)}\x1b\\`);
  }
}

/** iTerm2's pixels may be points or half points, so the size is given in cells, and the image is padded to fill those. */
function writeIterm2(out: Output, band: Band, grid: Grid | undefined): void {
  const { cellWidth = 1, cellHeight = 1 } = grid ?? {};
  const [cols, rows] = [Math.ceil(band.width / cellWidth), Math.ceil(band.height / cellHeight)];
  const png = pngOfBand(band, cols * cellWidth, rows * cellHeight);
  const size = grid ? `;width=${cols};height=${rows};preserveAspectRatio=0` : "";
  out.raw(`\x1b]1337;File=inline=1;size=${png.length}${size}:${btoa(byteString(png))}\x07`);
}

/** The width to draw at. A picture that is wider than the window shrinks, and is never cut. */
function widthIn({ width, grid, enlarges }: Pane, layout: Layout, tiles: Tiles): number {
  const [own] = fullSize({ ...layout, scale: 1 });
  const scale = enlarges && grid ? Math.max(1, Math.floor(grid.cellHeight / tiles.cellHeight)) : layout.scale;
  if (width !== undefined) return width < own ? width : own * Math.min(scale, Math.floor(width / own));
  if (own * scale <= MOST_WIDTH) return own * scale;
  throw new TermconvError(`the picture would be over ${MOST_WIDTH} pixels wide: ${smallerScale(layout, "make a PNG")}`);
}

/** Bands join without a gap if each fills whole rows of text, and whole sixels. */
function bandHeight({ mostHeight = BAND_HEIGHT, grid }: Pane, width: number): number {
  const most = Math.min(BAND_HEIGHT, mostHeight, Math.floor(MOST_BAND_PIXELS / width));
  if (!grid) return Math.max(SIXEL_HEIGHT, most - (most % SIXEL_HEIGHT));
  const rows = Math.max(1, Math.min(grid.rows - 2, Math.floor(most / grid.cellHeight)));
  return grid.cellHeight * (rows < SIXEL_HEIGHT ? rows : rows - (rows % SIXEL_HEIGHT));
}

/** Terminals disagree on where an image leaves the cursor. So room is made first, and the cursor is put back and moved. */
function around({ height }: Band, grid: Grid | undefined): [before: string, after: string] {
  if (!grid) return ["", "\n"];
  const rows = Math.ceil(height / grid.cellHeight);
  return [`\r${"\n".repeat(rows)}\x1b[${rows}A\x1b7`, `\x1b8\x1b[${rows}B`];
}

export const inTerminal = (protocol: Protocol, pane: Pane) =>
  function* ({ out, losses }: PictureContext, picture: Picture, layout: Layout, tiles: Tiles): Strips {
    const [[own], width] = [fullSize({ ...layout, scale: 1 }), widthIn(pane, layout, tiles)];
    const { grid, registers = USUAL_REGISTERS } = pane;
    if (width < own * layout.scale) losses.add("size", `from ${own * layout.scale} pixels wide to ${width}`);
    let changed = 0;
    for (const band of bandsOf(picture, layout, tiles, width, bandHeight(pane, width))) {
      const [before, after] = around(band, grid);
      out.raw(before);
      if (protocol === "sixel") changed += writeSixel(out, band, registers);
      else if (protocol === "kitty") writeKitty(out, band);
      else writeIterm2(out, band, grid);
      out.raw(after);
      yield;
    }
    // A shrunk picture only loses the blended colours at the edges of strokes, which are not worth a note.
    const cells = Math.ceil(changed / (tiles.cellWidth * tiles.cellHeight * (width / own) ** 2));
    if (cells > 0 && width >= own) losses.add("colour", `a sixel image has ${registers} colours`, cells);
  };
