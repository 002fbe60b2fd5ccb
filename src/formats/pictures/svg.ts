// Glyphs are paths, so that no font is needed. The text lies over them unseen, to be selected, searched and read aloud.
import { hexColour, type Rgb } from "../../ir/pen.js";
import type { Losses } from "../../paint/losses.js";
import { utf8Bytes } from "../../util/bytes.js";
import { textWidth } from "../../util/width.js";
import type { PictureContext, Strips } from "../format.js";
import { escapeMarkup, linkAttributes } from "../markup.js";
import { type Bitmap, rectanglesOf } from "./glyphs/bitmap.js";
import { BLANK, type Tiles } from "./glyphs/tiles.js";
import { fullSize, INK, type Layout, OTHER, PAPER, type Picture, type PictureRow, RUN_WORDS } from "./picture.js";
import { crc32 } from "./zlib.js";

/** Boxes and blocks are only to be looked at, and would drown the words when those are read aloud. */
const GRAPHICS = /[\u2500-\u259f\u{1fb00}-\u{1fbaf}]/gu;

const pathOf = (bitmap: Bitmap): string =>
  rectanglesOf(bitmap)
    .map(([x, y, width, height]) => `M${x} ${y}h${width}v${height}h-${width}z`)
    .join("");

const rectangle = (x: number, y: number, width: number, height: number, fill: Rgb): string =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${hexColour(fill)}"/>`;

/** A viewer that cannot animate shows the first half of a blink. */
const otherHalf = (svg: string): string => `<g class="blink" visibility="hidden">${svg}</g>`;

class RowDrawer {
  readonly definitions: string;
  private readonly ids = new Map<number, string>();

  constructor(
    private readonly picture: Picture,
    private readonly tiles: Tiles,
  ) {
    const used = new Set<number>();
    for (const row of picture.rows) for (const tile of row.tiles) used.add(tile);
    const paths = [...used]
      .filter((tile) => tile !== BLANK && !tiles.isSolid(tile))
      .map((tile) => ({ tile, path: pathOf(tiles.bitmap(tile)) }));
    // Two pictures in one page must not take each other's glyphs.
    const prefix = `g${(crc32(utf8Bytes(paths.map(({ path }) => path).join())) % 36 ** 4).toString(36)}-`;
    for (const [at, { tile }] of paths.entries()) this.ids.set(tile, prefix + at.toString(36));
    this.definitions = paths.map(({ tile, path }) => `<path id="${this.ids.get(tile)}" d="${path}"/>\n`).join("");
  }

  /** For the other half of a blink, it draws only the cells that change. */
  cells({ runs, tiles, cellWidth }: PictureRow, half: number): string {
    const behind: (Rgb | undefined)[] = [];
    const glyphs = new Map<Rgb, string>();
    for (let run = 0, col = 0; run < runs.length; col = runs[run], run += RUN_WORDS) {
      const [ink, paper] = [runs[run + INK + half], runs[run + PAPER + half]];
      if (half === OTHER && ink === runs[run + INK] && paper === runs[run + PAPER]) continue;
      for (; col < runs[run]; col++) {
        const [id, colour] = [this.ids.get(tiles[col]), this.tiles.isSolid(tiles[col]) ? ink : paper];
        if (half === OTHER || colour !== this.picture.paper) behind[col] = colour;
        if (id && ink !== paper) glyphs.set(ink, `${glyphs.get(ink) ?? ""}<use href="#${id}" x="${col * cellWidth}"/>`);
      }
    }
    let svg = "";
    for (let col = 0, end = 0; col < behind.length; col = end) {
      const colour = behind[col];
      while (end < behind.length && behind[end] === colour) end++;
      if (colour !== undefined)
        svg += rectangle(col * cellWidth, 0, (end - col) * cellWidth, this.tiles.cellHeight, colour);
    }
    for (const [ink, uses] of glyphs) svg += `<g fill="${hexColour(ink)}">${uses}</g>`;
    return svg;
  }

  text({ text: all, cellWidth }: PictureRow): string {
    const text = all.replace(GRAPHICS, " ").trimEnd();
    const baseline = Math.round(this.tiles.cellHeight * 0.8);
    const length = `textLength="${textWidth(text) * cellWidth}" lengthAdjust="spacingAndGlyphs"`;
    return text && `<text y="${baseline}" ${length} fill-opacity="0" xml:space="preserve">${escapeMarkup(text)}</text>`;
  }

  /** Each link is an unseen box over its cells. */
  links({ links, cellWidth }: PictureRow, losses: Losses): string {
    const boxes = links.map(({ from, to, address }) => {
      const attributes = linkAttributes(address, losses);
      const box = `x="${from * cellWidth}" width="${(to - from) * cellWidth}" height="${this.tiles.cellHeight}"`;
      return attributes
        ? `<a ${attributes}><title>${escapeMarkup(address)}</title><rect ${box} fill-opacity="0"/></a>`
        : "";
    });
    return boxes.join("");
  }
}

export function* writeSvg(
  { out, title, losses }: PictureContext,
  picture: Picture,
  layout: Layout,
  tiles: Tiles,
): Strips {
  const { width, height, margin } = layout;
  const [fullWidth, fullHeight] = fullSize(layout);
  const whole = [-margin, -margin, width + 2 * margin, height + 2 * margin] as const;
  const [border, otherBorder] = picture.border;
  const borderFlashes = margin > 0 && border !== otherBorder;
  const drawer = new RowDrawer(picture, tiles);
  out.text(
    `<svg xmlns="http://www.w3.org/2000/svg" width="${fullWidth}" height="${fullHeight}" viewBox="${whole.join(" ")}" ` +
      `font-family="monospace" font-size="${Math.round(tiles.cellHeight * 0.85)}" direction="ltr" shape-rendering="crispEdges">\n` +
      `<title>${escapeMarkup(title)}</title>\n<defs>\n${drawer.definitions}</defs>\n`,
  );
  if (borderFlashes || picture.rows.some(({ blinks }) => blinks))
    out.text(
      `<style>.blink{animation:blink ${2 * tiles.blinkMs}ms step-end infinite}@keyframes blink{0%{visibility:hidden;opacity:0}50%{visibility:visible;opacity:1}}</style>\n`,
    );
  if (margin > 0)
    out.text(`${rectangle(...whole, border)}${borderFlashes ? otherHalf(rectangle(...whole, otherBorder)) : ""}\n`);
  out.text(`${rectangle(0, 0, width, height, picture.paper)}\n`);
  for (const [index, row] of picture.rows.entries()) {
    const drawn = drawer.cells(row, 0) + (row.blinks ? otherHalf(drawer.cells(row, OTHER)) : "");
    const svg = drawn + drawer.text(row) + drawer.links(row, losses);
    if (svg !== "") out.text(`<g transform="translate(0 ${index * tiles.cellHeight})">${svg}</g>\n`);
    yield;
  }
  out.text("</svg>\n");
}
