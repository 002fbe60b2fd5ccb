import { portfolio, portfolioCalls } from "../dialects/portfolio/index.js";
import { supplyDialects } from "../dialects/registry.js";

supplyDialects([portfolio, portfolioCalls]);

export * from "../convert/small-library.js";
