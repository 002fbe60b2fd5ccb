import { addToCatalogue } from "../convert/catalogue.js";
import { xtermSource } from "../dialects/xterm/source.js";

addToCatalogue({ dialects: [xtermSource] });

export * from "../convert/small-library.js";
