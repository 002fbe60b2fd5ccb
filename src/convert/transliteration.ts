// How a glyph that a target lacks is spelt in ASCII. The full tables are large, so the command loads them on need.
import type { Transliterate } from "../paint/glyph-encoder.js";

let supplied: Transliterate = (text) => text.normalize("NFKD").replace(/[^ -~]/g, "");

export const transliterate: Transliterate = (text) => supplied(text);

export function supplyTransliteration(tables: Transliterate): void {
  supplied = tables;
}
