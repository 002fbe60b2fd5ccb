// Only iconv-lite's tables are taken, since the rest of it needs Node's Buffer.
import handWritten from "iconv-lite/encodings/sbcs-data.js";
import generated from "iconv-lite/encodings/sbcs-data-generated.js";
import { supplyCodePages } from "./code-pages.js";

supplyCodePages({ ...handWritten, ...generated });
