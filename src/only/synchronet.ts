import { addToCatalogue } from "../convert/catalogue.js";
import { synchronet } from "../dialects/boards/synchronet.js";

addToCatalogue({ dialects: [synchronet] });

export * from "../convert/small-library.js";
