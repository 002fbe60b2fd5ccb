import { Attr, hexColour, type Rgb } from "../ir/pen.js";

export const FONTS = `"DejaVu Sans Mono",Menlo,Consolas,monospace`;

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Makes text safe in HTML and XML, in an attribute too. What XML cannot hold at all becomes U+FFFD. */
export const escapeMarkup = (text: string): string =>
  text.replace(/[&<>"]|(?![\t\n])[\p{Cc}\ufffe\uffff]/gu, (char) => ENTITIES[char] ?? "\ufffd");

/** Any monospaced font has these at exactly one cell's width. */
export const isCommonGlyph = (glyph: number): boolean => glyph < 0x180;

/** The ink to draw with, once faint and conceal have had their say. */
export function drawnInk(ink: Rgb, paper: Rgb, attrs: number): string {
  if (attrs & Attr.conceal) return hexColour(paper);
  const halfway = ((ink & 0xfefefe) >> 1) + ((paper & 0xfefefe) >> 1);
  return hexColour(attrs & Attr.faint ? halfway : ink);
}

/** The CSS of the attributes that HTML and SVG spell alike. */
export function fontStyles(attrs: number): string[] {
  const lines = [attrs & Attr.underline ? "underline" : "", attrs & Attr.strike ? "line-through" : ""].join(" ").trim();
  return [
    attrs & Attr.bold ? "font-weight:bold" : "",
    attrs & Attr.italic ? "font-style:italic" : "",
    lines && `text-decoration:${lines}`,
  ].filter((style) => style !== "");
}
