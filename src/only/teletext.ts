import { addToCatalogue } from "../convert/catalogue.js";
import { dialects } from "../dialects/teletext/index.js";

addToCatalogue({ dialects });

export * from "../convert/small-library.js";
