import { cpc } from "../dialects/cpc/index.js";
import { supplyDialects } from "../dialects/registry.js";

supplyDialects([cpc]);

export * from "../convert/small-library.js";
