import { cellCss, escapeMarkup, GRID_CSS, glyphHtml, PAGE_END, pageStart, StyleClasses } from "../formats/markup.js";
import { textWidth } from "../util/width.js";
import { type Pair, pairRows } from "./changes.js";
import type { Comparison } from "./comparison.js";
import { noteOf, remarks, summaryLines } from "./report.js";
import type { Rules } from "./rules.js";
import { type SeenLine, steadyStyle } from "./seen-line.js";
import { NO_COLOUR, parseStyle } from "./style-spans.js";

const CSS =
  "body{margin:16px;font:14px sans-serif;color:#222;background:#fff}table{border-collapse:collapse}" +
  "td{padding:0;vertical-align:top}th{text-align:left;padding:0 0 6px}pre{min-height:19px;min-width:40ch}" +
  ".number{padding:0 8px 0 16px;text-align:right;color:#777;line-height:19px}.changed{background:#ffd7d5;color:#a00;font-weight:bold}" +
  ".note{font-style:italic;line-height:19px}.remark{padding:2px 0 6px;color:#a00}mark{color:inherit;background:none}" +
  "mark>span{outline:2px solid #f00;box-shadow:0 0 0 3px #fff;position:relative}.summary{white-space:pre-wrap;font-family:monospace}\n";

function styleCss(style: string): string {
  const { ink, paper, attrs } = parseStyle(steadyStyle(style));
  return cellCss(ink === NO_COLOUR ? paper : ink, paper, attrs);
}

function lineHtml({ cells, rest }: SeenLine, changed: readonly number[], classes: StyleClasses): string {
  const marked = new Set(changed);
  const cellAt = (at: number): { text: string; style: string } => cells[at] ?? { text: " ", style: rest };
  const length = Math.max(cells.length, (changed.at(-1) ?? -1) + 1);
  let html = "";
  for (let at = 0; at < length; ) {
    const [{ style }, isMarked] = [cellAt(at), marked.has(at)];
    let glyphs = "";
    for (; at < length && cellAt(at).style === style && marked.has(at) === isMarked; at++) {
      glyphs += glyphHtml(cellAt(at).text, textWidth(cellAt(at).text));
    }
    const span = `<span ${classes.attribute(styleCss(style))}>${glyphs}</span>`;
    html += isMarked ? `<mark>${span}</mark>` : span;
  }
  return `<pre ${classes.attribute(`background:${steadyStyle(rest).slice("on ".length)}`)}>${html}</pre>`;
}

function pairHtml({ rows, lines, changed, change }: Pair, rules: Rules, classes: StyleClasses): string {
  const sides = lines.map((line, side) => {
    const number = line ? (rows[side]?.numbers[side] ?? 0) + 1 : "";
    const cells = line && !line.isRemark ? lineHtml(line, change?.cells[side] ?? [], classes) : "";
    const content = line?.note === undefined ? cells : `${cells}<div class="note">${escapeMarkup(noteOf(line))}</div>`;
    return `<td class="number${changed ? " changed" : ""}">${number}</td><td>${content}</td>`;
  });
  const told = change ? remarks(lines, change, rules) : [];
  const remark =
    told.length > 0
      ? `<tr><td colspan="3"></td><td class="remark">${told.map(escapeMarkup).join("<br>")}</td></tr>\n`
      : "";
  return `<tr>${sides.join("")}</tr>\n${remark}`;
}

/** The two sides next to each other, with the cells that differ marked. */
export function diffPage(comparison: Comparison): string {
  const { names, rows, rules, equal } = comparison;
  const summary = equal ? "They look the same." : summaryLines(comparison).join("\n");
  const classes = new StyleClasses();
  const pairs = pairRows(rows, rules).map((pair) => pairHtml(pair, rules, classes));
  return [
    pageStart(`${names[0]} and ${names[1]}`, GRID_CSS + CSS + classes.takeRules(), "en"),
    `<p class="summary">${escapeMarkup(summary)}</p>\n<table>\n`,
    `<thead><tr>${names.map((name) => `<td></td><th scope="col">${escapeMarkup(name)}</th>`).join("")}</tr></thead>\n<tbody>\n`,
    ...pairs,
    `</tbody>\n</table>\n${PAGE_END}`,
  ].join("");
}
