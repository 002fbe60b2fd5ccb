import type { Size } from "../../ir/sink.js";
import { Screen } from "../../screen/screen.js";
import { hexByte } from "../../util/errors.js";
import { firstRecord } from "../../util/json-lines.js";
import type { Dialect } from "../dialect.js";
import { Carriage } from "../kit/carriage.js";
import { glyphBytesIn, glyphsIn } from "../kit/code-page.js";
import { CP437_ALIASES } from "../kit/cp437.js";
import { DOS_KEYBOARD } from "../kit/dos-console.js";
import { SERVICES } from "./call.js";
import { CallsParser } from "./calls-parser.js";
import { ConsoleParser, PORTFOLIO_CONTROLS, PORTFOLIO_GLYPHS, portfolioSetup } from "./console.js";
import type { CallResult } from "./result.js";

const LCD: Size = { cols: 40, rows: 8 };

/** This dialect offers no clues for detection, since its streams are plain text that `ansi-bbs` draws as well. */
const portfolio: Dialect = {
  name: "portfolio",
  summary: "Atari Portfolio console",
  aliases: ["atari-portfolio", "pofo"],
  size: LCD,
  createParser: (sink, { size, codePage }) =>
    new ConsoleParser(new Carriage(sink, portfolioSetup(size)), glyphsIn(PORTFOLIO_GLYPHS, codePage)),
  device: ({ codePage }) => ({
    glyphs: glyphBytesIn(PORTFOLIO_GLYPHS, codePage, CP437_ALIASES),
    autoWrap: true,
    newline: "\r\n",
    carriageReturn: "\r",
    left: (count) => "\b".repeat(count),
    bell: "\x07",
  }),
  get codes() {
    return PORTFOLIO_CONTROLS.codes;
  },
  charset: PORTFOLIO_GLYPHS,
  charsets: "single-byte",
  keyboard: DOS_KEYBOARD,
  capture: { codePage: "cp437", newline: "\r\n" },
};

export const portfolioCalls: Dialect = {
  name: "portfolio-calls",
  family: "portfolio",
  summary: "a JSON Lines log of the Portfolio's screen services",
  size: LCD,
  createParser: (sink, { size }) => new CallsParser(sink, size),
  codes: Object.entries(SERVICES).map(([name, [number, meaning]]) => ({
    bytes: number === undefined ? "" : `${hexByte(number)}h`,
    name,
    meaning,
  })),
  clues: ({ bytes }) => {
    const first = firstRecord(bytes);
    const isCall = ["fn", "ax", "AX"].some((field) => first?.has(field));
    return [isCall ? { weight: 1000, reason: "its first line is a call" } : { weight: -1000, reason: "" }];
  },
  capture: { encoding: "json" },
};

/** What each record of a `portfolio-calls` log returns, in order. */
export function callResults(log: Uint8Array, size: Size): CallResult[] {
  const results: CallResult[] = [];
  const parser = new CallsParser(new Screen(), size, (result) => results.push(result));
  parser.write(log);
  parser.end();
  return results;
}

export const dialects = [portfolio, portfolioCalls];
