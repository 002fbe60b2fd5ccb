import { atascii, atasciiBasic } from "../dialects/atascii/index.js";
import { supplyDialects } from "../dialects/registry.js";

supplyDialects([atascii, atasciiBasic]);

export * from "../convert/small-library.js";
