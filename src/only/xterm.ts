import { supplyDialects } from "../dialects/registry.js";
import { xterm } from "../dialects/xterm/index.js";

supplyDialects([xterm]);

export * from "../convert/small-library.js";
