import { addToCatalogue } from "../convert/catalogue.js";
import { pipe } from "../dialects/boards/pipe.js";

addToCatalogue({ dialects: [pipe] });

export * from "../convert/small-library.js";
