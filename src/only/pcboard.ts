import { addToCatalogue } from "../convert/catalogue.js";
import { pcboard } from "../dialects/boards/pcboard.js";

addToCatalogue({ dialects: [pcboard] });

export * from "../convert/small-library.js";
