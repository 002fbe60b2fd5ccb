// Importing this file gives the registry all the dialects. An entry for one machine supplies only its own.
import { amiga, amigaAnsi, amigaOs4 } from "./amiga/index.js";
import { ansiBbs } from "./ansi-bbs/index.js";
import { atariSt, atariStLow, atariStMedium } from "./atari-st/index.js";
import { atascii, atasciiBasic } from "./atascii/index.js";
import { conio, conioColor, conioHires } from "./conio/index.js";
import { cpc } from "./cpc/index.js";
import { irLines } from "./ir-lines.js";
import { petscii, petsciiBbs } from "./petscii/index.js";
import { portfolio, portfolioCalls } from "./portfolio/index.js";
import { addResolver, supplyDialects } from "./registry.js";
import { symshell, symshellManual } from "./symshell/index.js";
import { terminfoResolver } from "./terminfo/index.js";
import { xterm } from "./xterm/index.js";

supplyDialects([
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
  petscii,
  petsciiBbs,
  atascii,
  atasciiBasic,
  atariSt,
  atariStMedium,
  atariStLow,
  irLines,
]);
addResolver(terminfoResolver);
