import { addToCatalogue } from "../convert/catalogue.js";
import { avatar } from "../dialects/boards/avatar.js";

addToCatalogue({ dialects: [avatar] });

export * from "../convert/small-library.js";
