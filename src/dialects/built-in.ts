import { IrReader } from "../ir/reader.js";
import { firstRecord } from "../util/json-lines.js";
import * as amiga from "./amiga/index.js";
import * as ansiBbs from "./ansi-bbs/index.js";
import * as artFiles from "./art-files/index.js";
import * as atariSt from "./atari-st/index.js";
import * as atascii from "./atascii/index.js";
import * as bbc from "./bbc/index.js";
import * as boards from "./boards/index.js";
import * as conio from "./conio/index.js";
import * as cpc from "./cpc/index.js";
import * as cpm from "./cpm/index.js";
import type { Dialect } from "./dialect.js";
import * as minitel from "./minitel/index.js";
import * as petscii from "./petscii/index.js";
import * as portfolio from "./portfolio/index.js";
import * as spectrum from "./spectrum/index.js";
import * as symshell from "./symshell/index.js";
import * as teletext from "./teletext/index.js";
import * as viewdata from "./viewdata/index.js";
import * as xterm from "./xterm/index.js";

/** The IR itself, as a source. Its `start` op gives the size. */
const irLines: Dialect = {
  name: "ir",
  summary: "termconv's own operations, as JSON Lines",
  size: { cols: 80, rows: 25 },
  createParser: (sink) => new IrReader(sink),
  clues: ({ bytes }) => [
    firstRecord(bytes)?.values.op === "start"
      ? { weight: 1000, reason: "its first line is a start op" }
      : { weight: -1000, reason: "" },
  ],
  capture: { encoding: "json" },
};

const MACHINES = [
  xterm,
  symshell,
  cpc,
  conio,
  amiga,
  portfolio,
  ansiBbs,
  boards,
  artFiles,
  petscii,
  atascii,
  atariSt,
  bbc,
  spectrum,
  minitel,
  viewdata,
  teletext,
  cpm,
];

/** The order here is that of `termconv list`. */
export const dialects = [...MACHINES.flatMap((machine) => machine.dialects), irLines];
