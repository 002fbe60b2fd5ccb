// Importing this file gives a conversion all the dialects and formats.
import "../dialects/built-in.js";
import { readFontFile } from "../formats/pictures/glyphs/font-file.js";
import { STREAM_FORMATS } from "../formats/registry.js";
import { supplyFormats } from "./formats-in-use.js";

supplyFormats({ streams: STREAM_FORMATS, readFontFile });
