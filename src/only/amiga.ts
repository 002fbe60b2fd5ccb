import { amiga, amigaAnsi, amigaOs4 } from "../dialects/amiga/index.js";
import { supplyDialects } from "../dialects/registry.js";

supplyDialects([amiga, amigaOs4, amigaAnsi]);

export * from "../convert/small-library.js";
