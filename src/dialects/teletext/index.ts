import type { Dialect } from "../dialect.js";
import { codes } from "../kit/controls.js";
import { CodeTable } from "../videotex/code-table.js";
import { COLS } from "../videotex/page-row.js";
import { ENGLISH, STORED, serialCodes } from "../videotex/teletext-rule.js";
import { isRawFrame, MAGIC, ROWS } from "./files.js";
import { TeletextParser } from "./parser.js";

const SIZE = { cols: COLS, rows: ROWS };

const teletext: Dialect = {
  name: "teletext",
  summary: "a page of teletext",
  aliases: ["ceefax"],
  size: SIZE,
  sizes: [SIZE],
  createParser: (sink) => new TeletextParser(sink),
  get codes() {
    // With bit 7 set, an attribute means the same in a `.tti` file and in a frame.
    const attributes = serialCodes((code) => codes(STORED + code), true);
    return new CodeTable([["\n", "LF", "end a line of a .tti file"], ...attributes]).codes;
  },
  charset: ENGLISH,
  files: {
    magic: MAGIC,
    suffixes: ["tti"],
    layout: (start, { length }) => (isRawFrame(start, length) ? {} : undefined),
  },
  capture: { encoding: "cells", art: true },
};

export const dialects = [teletext];
