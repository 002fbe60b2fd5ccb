// Importing this fills the catalogue with every dialect, format and table. The command loads each on need instead.
import anyAscii from "any-ascii";
import chardet from "chardet";
import * as pako from "pako";
import { dialects } from "../dialects/built-in.js";
import { terminfoResolver } from "../dialects/terminfo/catalogue.js";
import * as allFormats from "../formats/all.js";
import { addToCatalogue } from "./catalogue.js";
import codePages from "./code-pages.json" with { type: "json" };
import { wrongName } from "./wrong-name.js";

addToCatalogue(allFormats);
addToCatalogue({
  dialects,
  resolvers: [terminfoResolver()],
  tables: { codePages: () => codePages, transliterate: anyAscii, chardet: () => chardet, pako: () => pako, wrongName },
});
