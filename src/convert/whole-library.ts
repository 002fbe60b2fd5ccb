// The library has from the start all that the command loads on need.
import anyAscii from "any-ascii";
import "./all-code-pages.js";
import "./built-ins.js";
import { supplyTransliteration } from "./transliteration.js";

supplyTransliteration(anyAscii);
