import { atariSt, atariStLow, atariStMedium } from "../dialects/atari-st/index.js";
import { supplyDialects } from "../dialects/registry.js";

supplyDialects([atariSt, atariStMedium, atariStLow]);

export * from "../convert/small-library.js";
