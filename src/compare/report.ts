import { type Entry, entryBytes, entryMeaning } from "../listing/entry.js";
import { printable } from "../util/errors.js";
import { textWidth } from "../util/width.js";
import { type Pair, pairRows } from "./changes.js";
import type { Comparison } from "./comparison.js";
import { NEAR_CONTEXT as CONTEXT, type DiffRow, isChange } from "./excerpt.js";
import { firstOtherByte, quotedEntry, quotedLine } from "./quoting.js";
import type { Rules } from "./rules.js";
import { isBlankText, lineText, type SeenLine } from "./seen-line.js";
import type { Trace } from "./tracer.js";

/** Colours for a report. It is complete without them. */
export type Highlights = Record<"removed" | "added" | "heading" | "remark", (text: string) => string>;

type SeenRow = DiffRow<SeenLine>;

const asIs = (text: string): string => text;
const NO_HIGHLIGHTS: Highlights = { removed: asIs, added: asIs, heading: asIs, remark: asIs };

const MOST_REMARKS = 5;
const STEPS_ONLY = [
  "Only the history differs: the transcript is the same.",
  "If steps may vary from run to run, cover their text with --mask, or leave them all out with --by transcript.",
];

function hunks(rows: readonly SeenRow[]): SeenRow[][] {
  const groups: SeenRow[][] = [];
  let lastShown = Number.NEGATIVE_INFINITY;
  for (const [at, row] of rows.entries()) {
    if (!rows.slice(Math.max(0, at - CONTEXT), at + CONTEXT + 1).some(isChange)) continue;
    const followsGap = at > 0 && row.numbers.every((number, side) => number > rows[at - 1].numbers[side] + 1);
    if (at > lastShown + 1 || followsGap) groups.push([]);
    groups.at(-1)?.push(row);
    lastShown = at;
  }
  return groups;
}

function hunkHeader(rows: readonly SeenRow[]): string {
  const range = (side: number): string => {
    const own = rows.filter(({ lines }) => lines[side] !== undefined);
    const count = new Set(own.map(({ places }) => places[side].line)).size;
    return `${rows[0].places[side].line + Math.sign(count)},${count}`;
  };
  return `@@ -${range(0)} +${range(1)} @@`;
}

function carets({ cells }: SeenLine, changed: readonly number[]): string {
  const marked = new Set(changed);
  return Array.from({ length: (changed.at(-1) ?? -1) + 1 }, (_, at) =>
    (marked.has(at) ? "^" : " ").repeat(textWidth(printable(cells[at]?.text ?? " "))),
  ).join("");
}

/** Where styles do not count, a cell's style is only its shape, if it has one. */
const inWords = (style: string): string =>
  style.startsWith("on") ? `blank ${style}` : style.replace(/^, /, "") || "the stock shape";

const columns = (from: number, to: number): string =>
  from === to ? `column ${from + 1}` : `columns ${from + 1}-${to + 1}`;

/** Changes of style, in words. */
export function remarks({ rows, lines: [one, other], change }: Pair, rules: Rules): string[] {
  if (!change) return [];
  const { restylings } = change;
  const start = rows[1]?.places[1].cell ?? 0;
  const told = restylings
    .slice(0, MOST_REMARKS)
    .map(
      ({ from, to, styles }) =>
        `${columns(start + from, start + to)}: ${inWords(styles[0])} became ${inWords(styles[1])}`,
    );
  if (restylings.length > MOST_REMARKS) told.push(`and ${restylings.length - MOST_REMARKS} more changes of style`);
  if (one && other && !rules.sameRest(one, other))
    told.push(`the background: ${one.rest.slice(3)} became ${other.rest.slice(3)}`);
  return told;
}

/** Describes the coloured blanks of a line that has no text, since the report would otherwise show an empty line. */
function blanksInWords({ cells, rest }: SeenLine, start: number): string[] {
  const from = cells.findIndex(({ style }) => style !== rest);
  if (from < 0 || !cells.every(({ text }) => isBlankText(text))) return [];
  const after = cells.findIndex(({ style }, at) => at > from && style !== cells[from].style);
  return [`${columns(start + from, start + (after < 0 ? cells.length : after) - 1)}: blank ${cells[from].style}`];
}

export const noteOf = ({ note }: SeenLine): string => (note === undefined ? "" : `[${printable(note)}]`);

function hunkLines(rows: readonly SeenRow[], { rules }: Comparison, highlights: Highlights): string[] {
  const pairs = new Map(pairRows(rows, rules).flatMap((pair) => pair.rows.map((row) => [row, pair] as const)));
  return rows.flatMap((row) => {
    const side = row.lines[0] === undefined ? 1 : 0;
    const pair = pairs.get(row);
    const change = pair?.change;
    const { line, changed } = quotedLine(row.lines[side] as SeenLine, change?.cells[side] ?? []);
    const text = [printable(lineText(line)).trimEnd(), noteOf(line)].filter(Boolean).join("  ");
    if (!isChange(row)) return [` ${text}`];
    const marks = change ? [`?${carets(line, changed)}`] : [];
    const told = change ? (side === 1 ? remarks(pair, rules) : []) : blanksInWords(line, row.places[side].cell);
    const words = told.map((remark) => `? ${remark}`);
    const signed = side === 0 ? highlights.removed(`-${text}`) : highlights.added(`+${text}`);
    return [
      signed,
      ...[...marks, ...words].filter((remark) => remark !== "?").map((remark) => highlights.remark(remark)),
    ];
  });
}

const command = (entry: Entry): string =>
  `offset ${entry.offset}: ${entryBytes(entry)}  ${printable(entry.name)}  ${entryMeaning(entry, true)}`;

function traceLines(name: string, trace: Trace, { first, blamed }: Comparison): string[] {
  const { drawn, placedBy, colouredBy, searchedFrom } = trace;
  const nothing = searchedFrom > 0 ? `nothing drew it after offset ${searchedFrom}` : "nothing drew it";
  const entry = drawn?.entry && quotedEntry(drawn.entry, drawn.offset - drawn.entry.offset);
  const by = entry ? `, by ${command(entry).replace(/^offset/, "the command at")}` : "";
  const where = drawn ? `drawn at offset ${drawn.offset}${by}` : nothing;
  // With no other stream to tell which command differs, all that may have are named.
  const causes = first?.restyled
    ? colouredBy.map((entry) => `its colours were set at ${command(entry)}`)
    : [placedBy].flatMap((entry) => (entry ? `the text there or after it was placed at ${command(entry)}` : []));
  return [`  ${name}: ${where}`, ...(blamed ? [] : causes.map((cause) => `    ${cause}`))];
}

function blameLines({ blamed, names, traces }: Comparison): string[] {
  const isToldAlready = blamed?.every((entries, side) =>
    entries.every((entry) => entry === traces[side]?.drawn?.entry),
  );
  if (!blamed || isToldAlready) return [];
  const sides = blamed.map((entries, side) => {
    const told = entries.map((entry, at) => command(quotedEntry(entry, firstOtherByte(entry, blamed[1 - side][at]))));
    return (told.length > 0 ? told : ["nothing like it there"]).map((words) => `  ${printable(names[side])}: ${words}`);
  });
  return ["The command that differs:", ...sides.flat()];
}

/** What comes after the lines: where the first wrong cell came from, and what was left out. */
export function summaryLines(comparison: Comparison): string[] {
  const { names, sizes, first, traces, shortened } = comparison;
  const lines = sizes ? [`The screens differ in size: ${sizes[0]} became ${sizes[1]}.`] : [];
  if (first) {
    const { line, cell } = first.places[1];
    lines.push(`First difference: line ${line + 1}${first.cells ? `, column ${cell + first.cells[1] + 1}` : ""}`);
    for (const [side, trace] of traces.entries()) {
      const name = printable(names[side]);
      if (trace && first.cells) lines.push(...traceLines(name, trace, comparison));
      else if (trace?.remarkedOn && !comparison.blamed)
        lines.push(`  ${name}: it came of the command at ${command(trace.remarkedOn)}`);
    }
    lines.push(...blameLines(comparison));
  }
  if (shortened) lines.push("There are more differences than these; the report is shortened.");
  return comparison.differsInStepsOnly ? [...lines, ...STEPS_ONLY] : lines;
}

/** A unified diff, or "" if the two are the same. */
export function report(comparison: Comparison, highlights = NO_HIGHLIGHTS): string {
  if (comparison.equal) return "";
  const [first, second] = comparison.names.map(printable);
  const body = hunks(comparison.rows).flatMap((rows) => [
    highlights.heading(hunkHeader(rows)),
    ...hunkLines(rows, comparison, highlights),
  ]);
  return `${[highlights.removed(`--- ${first}`), highlights.added(`+++ ${second}`), ...body, ...summaryLines(comparison)].join("\n")}\n`;
}
