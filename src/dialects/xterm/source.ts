import type { QueryKind } from "../../ir/sink.js";
import type { Dialect } from "../dialect.js";
import { CSI } from "../kit/ansi.js";
import { XtermParser } from "./parser.js";
import { xtermTarget } from "./target.js";

function reply(kind: QueryKind, row: number, col: number): string {
  const replies = { cursor: `${row + 1};${col + 1}R`, size: `8;${row};${col}t`, status: "0n", identity: "?1;2c" };
  return CSI + replies[kind];
}

/** xterm without its guesses and the names of its commands, which a small bundle can do without. */
export const xtermSource: Dialect = {
  ...xtermTarget,
  windowed: true,
  unixTty: true,
  createParser: (sink, options) => new XtermParser(sink, options),
  term: "xterm-256color",
  reply,
  capture: {
    ...xtermTarget.capture,
    sparesControls: true,
    newline: "\r\n",
    takesRecordedSize: true,
    guessesLineEnds: true,
    takesOverstrike: true,
  },
};
