import { byteString } from "../../util/bytes.js";
import { type Bitmap, drawBitmap } from "./glyphs/bitmap.js";
import { trueType } from "./truetype.js";

const NO_ROOM = drawBitmap(0, 0, () => false);

/** The glyphs that a page uses, as fonts inside it. A character with several shapes has each in another font. */
export class WebFonts {
  private readonly faces: Map<number, Bitmap>[] = [];
  private readonly faceOf = new Map<string, number>();
  private readonly shapeCounts = new Map<number, number>();

  constructor(private readonly height: number) {}

  /** The number of the font in which `text` has the shape that `shape` names. Its marks are a part of that shape. */
  faceFor(text: string, shape: string, draw: () => Bitmap): number {
    const key = `${shape} ${text}`;
    const known = this.faceOf.get(key);
    if (known !== undefined) return known;
    const [code, ...marks] = Array.from(text, (char) => char.codePointAt(0) ?? 0);
    const face = this.shapeCounts.get(code) ?? 0;
    this.shapeCounts.set(code, face + 1);
    this.faces[face] ??= new Map();
    this.faces[face].set(code, draw());
    for (const mark of marks) this.faces[face].set(mark, NO_ROOM);
    this.faceOf.set(key, face);
    return face;
  }

  static family(face: number): string {
    return `termconv${face}`;
  }

  css(): string {
    const rule = (glyphs: Map<number, Bitmap>, face: number): string => {
      const family = WebFonts.family(face);
      const data = btoa(byteString(trueType(family, glyphs, this.height)));
      return `@font-face{font-family:${family};src:url(data:font/ttf;base64,${data})}\n`;
    };
    return this.faces.map(rule).join("");
  }
}
