// What the pages and the pictures share.

import { Attr, halfway, hexColour, LATER_PARTS, PART_ATTRS, type Rgb } from "../ir/pen.js";
import type { Losses } from "../paint/losses.js";
import type { PenRun } from "../screen/pen-runs.js";
import type { Screen } from "../screen/screen.js";
import { bytesEqualTo, firstStop } from "../util/ascii.js";
import { printable } from "../util/errors.js";
import { fixedInk } from "../views/seen.js";

/** Past this many classes, as in a flood of 24-bit colours, a style is written inline. */
const MOST_CLASSES = 4096;

/** Gives each style of a page a class. */
export class StyleClasses {
  private readonly attributes = new Map<string, string>();
  private unwritten = "";

  constructor(private readonly most = MOST_CLASSES) {}

  /** The attribute that gives an element this CSS. */
  attribute(css: string): string {
    const known = this.attributes.get(css);
    if (known !== undefined || this.attributes.size >= this.most) return known ?? `style="${css}"`;
    const name = `s${this.attributes.size.toString(36)}`;
    this.unwritten += `.${name}{${css}}\n`;
    this.attributes.set(css, `class="${name}"`);
    return `class="${name}"`;
  }

  /** The rules of the classes that are new since it was last asked. */
  takeRules(): string {
    const rules = this.unwritten;
    this.unwritten = "";
    return rules;
  }
}

export const FONTS = `"DejaVu Sans Mono",Menlo,Consolas,monospace`;
export const LINE_HEIGHT = 19;

/** The height of a line, in ems. It is just as high as its glyphs, so that blocks and papers join. */
export const LINE_EMS = 1.1875;

/** Text of that size in the reader's font, with each character in its place. */
export const monospaceCss = (size: string): string =>
  `font:${size}/${LINE_EMS} monospace;font-variant-ligatures:none;unicode-bidi:bidi-override`;

export const BLINK_CSS = "@keyframes blink{50%{color:transparent}}\n";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Makes text safe in HTML and XML, in an attribute too. What XML cannot hold at all becomes U+FFFD. */
export const escapeMarkup = (text: string): string =>
  text.replace(/[&<>"]|(?![\t\n])[\p{Cc}\ufffe\uffff]/gu, (char) => ENTITIES[char] ?? "\ufffd");

/** The index of the first `<`, `>`, `&` or `"` in printable ASCII, or else `to`. It may read seven bytes past `to`. */
export function markupStart(ascii: DataView, from: number, to: number): number {
  for (let at = from; at < to; at += 8) {
    const low = markupIn(ascii.getInt32(at, true));
    const high = markupIn(ascii.getInt32(at + 4, true));
    if ((low | high) !== 0) return Math.min(to, low !== 0 ? at + firstStop(low) : at + 4 + firstStop(high));
  }
  return to;
}

// `<` and `>` differ in one bit, and so do `"` and `&`.
const markupIn = (word: number): number =>
  bytesEqualTo(word | 0x02020202, 0x3e3e3e3e) | bytesEqualTo(word | 0x04040404, 0x26262626);

/** Any other kind of address might run a script, or start a program, for whoever clicks it. */
const SAFE_ADDRESS = /^(https?|mailto|file):/i;

/** The attributes of a link's element. An address that a page must not link to has none, and is counted. */
export function linkAttributes(address: string, losses: Losses): string | undefined {
  if (SAFE_ADDRESS.test(address)) return `href="${escapeMarkup(address)}" rel="noreferrer"`;
  losses.add("link", "a page links only to http, https, mailto and file addresses");
  return undefined;
}

/** Tabs and search engines show no more of a title. */
const LONGEST_TITLE = 70;

function titleHtml(title: string): string {
  const chars = [...(printable(title).trim() || "termconv")].slice(0, LONGEST_TITLE + 1).map(escapeMarkup);
  if (chars.join("").length <= LONGEST_TITLE) return chars.join("");
  while (chars.join("").length >= LONGEST_TITLE) chars.pop();
  return `${chars.join("")}…`;
}

/** `language` is "und" for the text of a stream, which may be in any. */
export const pageStart = (title: string, css: string, language: "en" | "und"): string =>
  `<!DOCTYPE html>\n<html lang="${language}"><head><meta charset="utf-8">` +
  '<meta name="viewport" content="width=device-width">' +
  `<title>${titleHtml(title)}</title>\n<style>${css}</style></head><body>`;

export const PAGE_END = "</body>\n</html>\n";

/** The ink to draw with, after faint and conceal are applied. */
export function drawnInk(ink: Rgb, paper: Rgb, attrs: number): Rgb {
  if (attrs & Attr.conceal) return paper;
  return attrs & Attr.faint ? halfway(ink, paper) : ink;
}

/** The ink and paper that a pen shows, and then the two that it shows in the other half of a blink. */
export type PenColours = readonly [ink: Rgb, paper: Rgb, otherInk: Rgb, otherPaper: Rgb];

/** A picture asks this for each run of cells, so it makes no array but the one that it returns. */
export function penColours(screen: Screen, pen: PenRun): PenColours {
  const { attrs } = pen;
  const isInverse = (attrs & Attr.inverse) !== 0;
  const front = fixedInk(screen, pen);
  const shown = (isInk: boolean, isOther: boolean): Rgb =>
    isInk === isInverse ? screen.paperRgb(pen.paper, isOther) : screen.inkRgb(front, isOther);
  const paper = shown(false, false);
  const otherPaper = shown(false, true);
  const otherInk = shown(true, true);
  const ink = drawnInk(shown(true, false), paper, attrs);
  if (attrs & Attr.blink) return [ink, paper, otherPaper, screen.setup.display?.blinkSwaps ? otherInk : otherPaper];
  return [ink, paper, drawnInk(otherInk, otherPaper, attrs), otherPaper];
}

const RULES = [
  [Attr.underline, "underline"],
  [Attr.strike, "line-through"],
  [Attr.overline, "overline"],
] as const;

/** The CSS of the attributes that a font draws. */
export function fontStyles(attrs: number): string[] {
  const lines = RULES.flatMap(([attr, name]) => (attrs & attr ? name : [])).join(" ");
  return [
    attrs & Attr.bold ? "font-weight:bold" : "",
    attrs & Attr.italic ? "font-style:italic" : "",
    lines && `text-decoration:${lines}`,
  ].filter((style) => style !== "");
}

/** An enlarged glyph grows from its first cell, over the blanks in its others. */
function enlargement(attrs: number): string[] {
  if (!(attrs & PART_ATTRS) || attrs & LATER_PARTS) return [];
  const [across, down] = [Attr["double-left"], Attr["double-top"]].map((part) => (attrs & part ? 2 : 1));
  return [`display:inline-block;transform:scale(${across},${down});transform-origin:0 0`];
}

/** All of a cell's style but its colours. */
export const attrStyles = (attrs: number): string[] => [
  ...fontStyles(attrs),
  ...enlargement(attrs),
  ...(attrs & Attr.blink ? ["animation:blink 1s step-end infinite"] : []),
];

export const cellCss = (ink: Rgb, paper: Rgb, attrs: number): string =>
  [`color:${hexColour(drawnInk(ink, paper, attrs))}`, `background:${hexColour(paper)}`, ...attrStyles(attrs)].join(";");
