import type { Dialect } from "../dialect.js";
import { codes } from "../kit/controls.js";
import { CodeTable, type PlainCode } from "../videotex/code-table.js";
import { COLS } from "../videotex/page-row.js";
import { ENGLISH, STORED, serialCode } from "../videotex/teletext-rule.js";
import { isRawFrame, MAGIC, ROWS } from "./files.js";
import { TeletextParser } from "./parser.js";

const SIZE = { cols: COLS, rows: ROWS };

/** With bit 7, an attribute means the same in a `.tti` file and in a frame. */
function attributes(): PlainCode[] {
  return Array.from({ length: 0x20 }, (_, code): PlainCode[] => {
    const found = serialCode(code, true);
    return found ? [[codes(STORED + code), ...found]] : [];
  }).flat();
}

const teletext: Dialect = {
  name: "teletext",
  summary: "a page of teletext",
  aliases: ["ceefax"],
  size: SIZE,
  sizes: [SIZE],
  createParser: (sink) => new TeletextParser(sink),
  get codes() {
    return new CodeTable([["\n", "LF", "end a line of a .tti file"], ...attributes()]).codes;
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
