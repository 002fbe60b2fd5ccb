import { addToCatalogue } from "../convert/catalogue.js";
import { wwiv } from "../dialects/boards/pipe.js";

addToCatalogue({ dialects: [wwiv] });

export * from "../convert/small-library.js";
