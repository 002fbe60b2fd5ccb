import { amiga, amigaAnsi, amigaOs4 } from "./amiga/index.js";
import { ansiBbs } from "./ansi-bbs/index.js";
import { conio, conioColor, conioHires } from "./conio/index.js";
import { cpc } from "./cpc/index.js";
import type { Dialect } from "./dialect.js";
import { irLines } from "./ir-lines.js";
import { portfolio, portfolioCalls } from "./portfolio/index.js";
import { symshell, symshellManual } from "./symshell/index.js";
import { xterm } from "./xterm/index.js";

const dialects: Dialect[] = [
  xterm,
  symshell,
  symshellManual,
  cpc,
  conio,
  conioHires,
  conioColor,
  amiga,
  amigaOs4,
  amigaAnsi,
  portfolio,
  portfolioCalls,
  ansiBbs,
  irLines,
];

export const listDialects = (): readonly Dialect[] => dialects;

export const findDialect = (name: string): Dialect | undefined =>
  dialects.find((dialect) => dialect.name === name.toLowerCase());

export function addDialect(dialect: Dialect): void {
  dialects.push(dialect);
}
