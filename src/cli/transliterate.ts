import type { Transliterate } from "../paint/glyph-encoder.js";

/** Its tables are large, so only a target that may lack a glyph loads them. */
export const loadTransliterate = async (): Promise<Transliterate> => (await import("any-ascii")).default;
