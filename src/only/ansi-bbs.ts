import { addToCatalogue } from "../convert/catalogue.js";
import { dialects } from "../dialects/ansi-bbs/index.js";

addToCatalogue({ dialects });

export * from "../convert/small-library.js";
