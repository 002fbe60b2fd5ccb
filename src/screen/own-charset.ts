const NO_CODE = -1;
const MOST_CODES = 256;
const HINTS = 1024;

/** Maps a machine's own glyph numbers to code points, and back. */
export class OwnCharset {
  /** Empty until the stream's first `charset` op. */
  glyphs = new Int32Array(0);
  /** The code that was last found for a code point with these low bits. */
  private readonly hints = new Uint16Array(HINTS);

  become(glyphs: ArrayLike<number>): void {
    const length = Math.min(glyphs.length, MOST_CODES);
    if (this.glyphs.length !== length) this.glyphs = new Int32Array(length);
    for (let code = 0; code < length; code++) this.glyphs[code] = glyphs[code];
  }

  /** The code that reads as that code point, or -1. The set must give no two codes the same one. */
  codeOf(glyph: number): number {
    const hint = this.hints[glyph % HINTS];
    if (hint < this.glyphs.length && this.glyphs[hint] === glyph) return hint;
    const code = this.glyphs.indexOf(glyph);
    if (code !== NO_CODE) this.hints[glyph % HINTS] = code;
    return code;
  }
}
