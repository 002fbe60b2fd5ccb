import { supplyTransliteration } from "../../convert/transliteration.js";

/** Its tables are large, so only a target that may lack a glyph loads them. */
export const loadTransliteration = async (): Promise<void> =>
  supplyTransliteration((await import("any-ascii")).default);
