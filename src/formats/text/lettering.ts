import type { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";

/** Adds markup to a page in a style, which is "" for the page's own. */
export type AddMarkup = (html: string, css: string) => void;

/** How a page draws cells. It is made at the first line, whose screen gives the page its colours. */
export interface Lettering {
  /** The page's own rules, as the screen now is. */
  pageCss(screen: Screen): string;
  cells(screen: Screen, row: Row, from: number, to: number, add: AddMarkup): void;
  spaces(count: number, add: AddMarkup): void;
  endLine?(screen: Screen, add: AddMarkup): void;
  /** The fonts of the glyphs that were drawn. */
  fontCss(): string;
}
