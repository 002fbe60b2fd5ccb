// The formats of art that hold cells, and are no streams.

import { optionsForFont, SCREEN_OPTIONS } from "../ansi-bbs/machine.js";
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

/** For a format that has no font of its own, and takes the one that its SAUCE record names. */
const WITHOUT_FONT = { options: SCREEN_OPTIONS, optionsForFont, charsets: "single-byte" } as const;

/** An Amiga's disk has the same ending. */
const adfLayout: OwnFiles["layout"] = (start, { name, length = 0 }) => {
  const hasRows = length > ADF.cellsAt && (length - ADF.cellsAt) % (2 * ADF.cols) <= 1;
  return /^\x01[\0-\x3f]{192}/.test(start) && (hasRows || suffixOf(name) === "adf") ? {} : undefined;
};

const BIN_WIDTHS = [160, 80];
const LEAST_BIN_ROWS = 10;
/** Cells that are closer than this are alike because they are side by side. */
const NARROWEST = 40;
const BIN_SAMPLE = 16 * 1024;

/** The share of the bytes that equal the one that many cells before. */
function likeness(start: string, cells: number): number {
  let same = 0;
  for (let at = 2 * cells; at < start.length; at++) if (start[at] === start[at - 2 * cells]) same++;
  return same / (start.length - 2 * cells);
}

/** Its glyphs are those of art or of words, its colours are no glyphs, and each row is like the one above. */
const binLayout: OwnFiles["layout"] = (start, { length = 0 }) => {
  if (length < 2 * 80 * LEAST_BIN_ROWS || length % (2 * 80) > 1 || !/[\x01-\x08\x0b-\x0f]/.test(start))
    return undefined;
  const cells = start.match(/../gs) ?? [];
  const share = (pattern: RegExp): number => cells.filter((cell) => pattern.test(cell)).length / cells.length;
  const hasGlyphs = share(/^[\0 \xb0-\xdf]/) > 0.5 && share(/^[ \xb0-\xdf]/) > 0.1 && share(/^[\x01-\x1f]/) < 0.05;
  if (!hasGlyphs || share(/^.[\x01-\x1f]/s) < 0.3) return undefined;
  const sample = start.slice(0, BIN_SAMPLE);
  const scores = Array.from({ length: 2 * BIN_WIDTHS[0] + 1 }, (_, cols) =>
    cols < NARROWEST ? 0 : likeness(sample, cols),
  );
  // Rows that are alike are also alike at twice the width.
  const cols = scores.findIndex((score) => score >= Math.max(...scores) - 0.001);
  return BIN_WIDTHS.includes(cols) && length % (2 * cols) <= 1 ? { cols } : undefined;
};

export const dialects = [
  dialect(
    "xbin",
    "an XBin picture, with its own font and palette",
    decodeXbin,
    { magic: MAGIC.xbin, sauceTypes: ["XBin"] },
    { charsets: "single-byte" },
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
    "a TundraDraw picture, in 24-bit colour",
    decodeTundra,
    { magic: MAGIC.tundra, sauceTypes: ["TundraDraw"] },
    WITHOUT_FONT,
  ),
];
