import { ansiBbs } from "../dialects/ansi-bbs/index.js";
import { supplyDialects } from "../dialects/registry.js";

supplyDialects([ansiBbs]);

export * from "../convert/small-library.js";
