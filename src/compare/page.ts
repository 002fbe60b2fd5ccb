// The report of `diff --html`. It has no script, and needs nothing from outside itself.
import { BLINK_CSS, escapeMarkup, PAGE_END, pageStart, StyleClasses } from "../formats/markup.js";
import { BOX_CSS } from "../formats/text/readers-glyphs.js";
import { plural, printable } from "../util/errors.js";
import { type Pair, pairRows } from "./changes.js";
import type { Comparison } from "./comparison.js";
import type { DiffRow } from "./excerpt.js";
import { type PageFont, pageFontFor } from "./page-font.js";
import { isGap, quotedLine } from "./quoting.js";
import { noteOf, remarks, summaryLines } from "./report.js";
import { type SeenLine, steadyStyle } from "./seen-line.js";

const SIDES = ["a", "b"] as const;

/**
 * On a phone the two sides go one below the other, and a line that is the same in both stands once. The room below lets a
 * browser scroll to the first difference before it has read the lines after that.
 */
const CSS = `html{color-scheme:light dark}
body{margin:0 8px 16px;font:14px/1.4 system-ui,sans-serif;overflow-wrap:anywhere;--a:light-dark(#ffd7d5,#67201d);--b:light-dark(#c8f0d0,#17502a)}
.summary{white-space:pre-wrap;font:13px/1.4 monospace}
main{padding-bottom:50vh}
header,.same,.change{display:grid;grid-template-columns:repeat(2,minmax(0,1fr));column-gap:8px}
header{position:sticky;top:0;z-index:2;padding:4px 0;background:Canvas}h2{margin:0;padding:2px 8px;font-size:14px}
h2::before,.number::after{content:var(--sign," ");white-space:pre}h2::before{margin-right:8px}
h2.a,.change .a{--sign:"−";--tint:var(--a)}h2.b,.change .b{--sign:"+";--tint:var(--b)}h2,.number{background:var(--tint)}
.line{position:relative;padding-left:var(--gutter);container-type:inline-size;outline:none;scroll-margin:30vh}
.number{position:absolute;inset:0 auto 0 0;width:var(--gutter);text-align:right;font:min(12px,2.4vw)/1.2 monospace;user-select:none}
pre{margin:0;min-height:1lh;white-space:break-spaces;line-break:anywhere}
mark{color:inherit;background:none;outline:1px dotted #fff;box-shadow:0 0 0 1px #f00;position:relative;z-index:1}
.note{margin:0;font-style:italic}.remark{grid-column:-2;margin:2px 0 6px var(--gutter);color:light-dark(#a00,#f99)}
.skip,.gap{font:italic 12px system-ui,sans-serif;color:CanvasText;background:light-dark(#dde8f8,#24344d)}
.skip{margin:4px 0;padding:4px;text-align:center}.gap{display:inline-block;vertical-align:top;padding:0 4px}
@media (max-width:800px){header,.same,.change{grid-template-columns:minmax(0,1fr)}.same .b,.absent{display:none}.picture .change>:not(.a){order:1}}
`;

const skipHtml = (words: string): string => `<p class="skip">${words}</p>\n`;

class DiffPage {
  private readonly classes = new StyleClasses();
  private readonly fonts: readonly PageFont[];
  private readonly isPicture: boolean;
  /** For each side, how many lines have been shown or passed over, and the same with each part of a long line as one. */
  private readonly next = [0, 0];
  private readonly nextPart = [0, 0];
  private hasFirstChange = false;

  constructor(private readonly comparison: Comparison) {
    const { screens, rules } = comparison;
    this.isPicture = rules.by === "screen" || screens.some((screen) => screen?.setup.art);
    this.fonts = SIDES.map((name, side) => pageFontFor(screens[side], `side-${name}`, this.isPicture));
  }

  html(): string {
    const { comparison, fonts } = this;
    const { names, equal } = comparison;
    const summary = equal ? "They look the same." : summaryLines(comparison).join("\n");
    const lines = this.linesHtml();
    const gutter = `main{--gutter:calc(${String(Math.max(...this.next)).length + 1.5}*.6*min(12px,2.4vw))}\n`;
    const fontCss = fonts.map((font, side) => font.css(`.${SIDES[side]} pre`)).join("");
    const headings = names.map((name, side) => `<h2 class="${SIDES[side]}">${escapeMarkup(printable(name))}</h2>`);
    return [
      pageStart(names.join(" and "), CSS + BOX_CSS + BLINK_CSS + gutter + fontCss + this.classes.takeRules(), "en"),
      `<p class="summary">${escapeMarkup(summary)}</p>\n<header>${headings.join("")}</header>\n`,
      `<main${this.isPicture ? ' class="picture"' : ""}>\n${lines}</main>\n${PAGE_END}`,
    ].join("");
  }

  private linesHtml(): string {
    const { rows, rules, lastRow, shortened } = this.comparison;
    let html = "";
    let last: Pair | undefined;
    for (const pair of pairRows(rows, rules)) {
      const skipped = this.gapBefore(pair.rows);
      this.moveTo(pair.rows);
      const isNewBlock = skipped !== "" || pair.changed !== last?.changed;
      if (last && isNewBlock) html += "</div>\n";
      // Equal lines are only ever left out between other equal lines, so a gap beside a change may hide differences.
      const why = shortened && (pair.changed || last?.changed) ? "left out" : "with no difference";
      if (skipped !== "") html += skipHtml(`${skipped} ${why}`);
      if (isNewBlock) html += `<div class="${pair.changed ? "change" : "same"}">\n`;
      html += this.pairHtml(pair);
      last = pair;
    }
    const rest = lastRow ? this.gapBefore([lastRow, lastRow], true) : "";
    const end = shortened ? "The report stops here, and has left out some differences" : `${rest} with no difference`;
    return (last ? `${html}</div>\n` : "") + (shortened || rest !== "" ? skipHtml(end) : "");
  }

  /** What lies between the lines that were last shown and these rows, or "". `withOwn` adds the rows' own lines. */
  private gapBefore(rows: readonly (DiffRow<unknown> | undefined)[], withOwn = false): string {
    let [lines, parts] = [0, 0];
    for (const [side, row] of rows.entries()) {
      if (!row) continue;
      const own = withOwn && row.lines[side] !== undefined ? 1 : 0;
      lines = Math.max(lines, row.places[side].line + own - this.next[side]);
      parts = Math.max(parts, row.numbers[side] + own - this.nextPart[side]);
    }
    return parts === 0 ? "" : lines > 0 ? plural(lines, "line") : "Part of a line";
  }

  private moveTo(rows: Pair["rows"]): void {
    for (const [side, row] of rows.entries()) {
      if (!row) continue;
      this.next[side] = row.places[side].line + 1;
      this.nextPart[side] = row.numbers[side] + 1;
    }
  }

  private pairHtml(pair: Pair): string {
    const { lines, changed, change } = pair;
    const sides = lines.map((line, side) => {
      if (!line) return `<div class="${SIDES[side]} absent"></div>`;
      // The first change takes the focus, so that a browser scrolls to it as the page opens.
      const focus = changed && !this.hasFirstChange ? ' id="first" tabindex="-1" autofocus' : "";
      this.hasFirstChange ||= changed;
      const cells = line.isRemark ? "" : this.cellsHtml(line, change?.cells[side] ?? [], this.fonts[side]);
      const note = line.note === undefined ? "" : `<p class="note">${escapeMarkup(noteOf(line))}</p>`;
      return `<div class="${SIDES[side]} line"${focus}><span class="number">${this.next[side]}</span>${cells}${note}</div>`;
    });
    const told = remarks(pair, this.comparison.rules).map(escapeMarkup);
    return `${sides.join("")}${told.length > 0 ? `<p class="remark">${told.join("<br>")}</p>` : ""}\n`;
  }

  private cellsHtml(whole: SeenLine, changedInWhole: readonly number[], font: PageFont): string {
    const { line, changed } = quotedLine(whole, changedInWhole);
    const marked = new Set(changed);
    const blank = { text: " ", style: line.rest };
    const runs: { html: string; css: string; isMarked: boolean; isAlone?: boolean }[] = [];
    for (let at = 0; at < Math.max(line.cells.length, (changed.at(-1) ?? -1) + 1); at++) {
      const cell = line.cells[at] ?? blank;
      const gap = isGap(cell) && { html: `<span class="gap">… ${plural(cell.count, "character")} …</span>`, css: "" };
      const [run, last] = [{ ...(gap || font.letter(cell)), isMarked: marked.has(at) }, runs.at(-1)];
      if (last && last.css === run.css && last.isMarked === run.isMarked && !last.isAlone) last.html += run.html;
      else runs.push(run);
    }
    const spans = runs.map(({ html, css, isMarked }, at) => {
      const span = css ? `<span ${this.classes.attribute(css)}>${html}</span>` : html;
      const [opens, closes] = [at - 1, at + 1].map((beside) => isMarked && !runs[beside]?.isMarked);
      return `${opens ? "<mark>" : ""}${span}${closes ? "</mark>" : ""}`;
    });
    const paper = this.classes.attribute(`background:${steadyStyle(line.rest).slice("on ".length)}`);
    return `<pre ${paper}>${spans.join("")}</pre>`;
  }
}

/** The two sides next to each other, with the cells that differ marked. */
export const diffPage = (comparison: Comparison): string => new DiffPage(comparison).html();
