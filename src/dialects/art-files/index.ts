// The dialects of the art formats that hold a screen's cells rather than a stream.

import { ICE_COLORS, optionsForFont, SCREEN_OPTIONS } from "../ansi-bbs/machine.js";
import type { Dialect, OwnFiles } from "../dialect.js";
import { CP437 } from "../kit/cp437.js";
import { suffixOf } from "../kit/odds.js";
import { ASPECT } from "../kit/picture-options.js";
import { ADF, decodeAdf, decodeBin, decodeIdf, decodeTundra, decodeXbin, MAGIC } from "./decoders.js";
import { type Decode, PictureParser } from "./picture.js";

function dialect(name: string, summary: string, decode: Decode, files: OwnFiles, own: Partial<Dialect> = {}): Dialect {
  return {
    name,
    family: "art-files",
    summary,
    size: { cols: 80, rows: 25 },
    options: [ASPECT],
    createParser: (sink, options) => new PictureParser(sink, options, decode),
    charset: CP437,
    codePage: "cp437",
    files,
    capture: { encoding: "cells", art: true },
    ...own,
  };
}

/** The traits of a format that has no font of its own, and takes the one that its SAUCE record names. */
const WITHOUT_FONT = { options: SCREEN_OPTIONS, optionsForFont, charsets: "single-byte" } as const;

/** An Amiga's disk image is also named .adf, so the name alone is not enough. */
const adfLayout: OwnFiles["layout"] = (start, { name, length = 0 }) => {
  const hasRows = length > ADF.cellsAt && (length - ADF.cellsAt) % (2 * ADF.cols) <= 1;
  return /^\x01[\0-\x3f]{192}/.test(start) && (hasRows || suffixOf(name) === "adf") ? {} : undefined;
};

/** A picture of 40 columns also lines up at 80. */
const BIN_WIDTHS = { tried: [40, 80, 160], usual: [80, 160] };
const LEAST_BIN_ROWS = 10;
/**
 * The widths that a candidate is compared with. Cells that are closer than the narrowest are alike only because they
 * are neighbours. A candidate needs `share` of the best score.
 */
const RIVALS = { narrowest: 40, widest: 320, share: 0.85 };
const EDGES_TRIED = 2000;

/** Finds the width at which the edges in one row continue in the next. Blanks would line up at any width. */
function widthOf(cells: readonly string[]): number | undefined {
  const isEdge = (at: number): boolean => at > 0 && at < cells.length && cells[at] !== cells[at - 1];
  const edges = [...cells.keys()].filter(isEdge).slice(0, EDGES_TRIED);
  const scoreOf = (cols: number): number =>
    edges.filter(
      (at) => isEdge(at + cols) && (cells[at + cols] === cells[at] || cells[at + cols - 1] === cells[at - 1]),
    ).length;
  let best = 1;
  for (let cols = RIVALS.narrowest; cols <= RIVALS.widest; cols++) best = Math.max(best, scoreOf(cols));
  return BIN_WIDTHS.tried.find((cols) => scoreOf(cols) >= RIVALS.share * best);
}

/** A BinaryText has the glyphs of art or words, colour bytes that are controls, and rows like those above them. */
const binLayout: OwnFiles["layout"] = (start, { length = 0 }) => {
  if (length < 2 * 80 * LEAST_BIN_ROWS || length % (2 * 80) > 1 || !/[\x01-\x08\x0b-\x0f]/.test(start))
    return undefined;
  const cells = start.match(/../gs) ?? [];
  const share = (pattern: RegExp): number => cells.filter((cell) => pattern.test(cell)).length / cells.length;
  const hasGlyphs = share(/^[\0 \xb0-\xdf]/) > 0.5 && share(/^[ \xb0-\xdf]/) > 0.1 && share(/^[\x01-\x1f]/) < 0.05;
  if (!hasGlyphs || share(/^.[\x01-\x1f]/s) < 0.3) return undefined;
  const cols = widthOf(cells) ?? 0;
  return BIN_WIDTHS.usual.includes(cols) && length % (2 * cols) <= 1 ? { cols } : undefined;
};

export const dialects = [
  dialect(
    "xbin",
    "an XBin picture",
    decodeXbin,
    { magic: MAGIC.xbin, sauceTypes: ["XBin"] },
    { options: [ICE_COLORS, ASPECT], charsets: "single-byte" },
  ),
  dialect(
    "bintext",
    "a BinaryText picture (BIN)",
    decodeBin,
    { sauceTypes: ["BinaryText"], layout: binLayout },
    { ...WITHOUT_FONT, size: { cols: 160, rows: 25 } },
  ),
  dialect("artworx", "an ArtWorx picture (ADF)", decodeAdf, { layout: adfLayout }),
  dialect("icedraw", "an iCE Draw picture (IDF)", decodeIdf, { magic: MAGIC.icedraw }),
  dialect(
    "tundra",
    "a TundraDraw picture",
    decodeTundra,
    { magic: MAGIC.tundra, sauceTypes: ["TundraDraw"] },
    WITHOUT_FONT,
  ),
];
