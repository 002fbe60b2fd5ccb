import { supplyDialects } from "../dialects/registry.js";
import { symshell, symshellManual } from "../dialects/symshell/index.js";

supplyDialects([symshell, symshellManual]);

export * from "../convert/small-library.js";
