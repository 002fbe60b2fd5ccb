import type { Row } from "../../screen/row.js";
import type { Screen } from "../../screen/screen.js";

/** How a page draws cells. It is made at the first line, whose screen gives the page its colours. */
export interface Lettering {
  /** The page's own rules, as the screen now is. */
  pageCss(screen: Screen): string;
  cells(screen: Screen, row: Row, from: number, to: number): void;
  spaces(count: number): void;
  endLine?(screen: Screen): void;
  /** The fonts of the glyphs that were drawn. */
  fontCss(): string;
}
