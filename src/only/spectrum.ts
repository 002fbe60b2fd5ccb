import { addToCatalogue } from "../convert/catalogue.js";
import { dialects } from "../dialects/spectrum/index.js";

addToCatalogue({ dialects });

export * from "../convert/small-library.js";
