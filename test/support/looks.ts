// The tests' own reading of the snapshot format. It shares no code with termconv.

/** What can be seen of a cell: inverse applied, and of a blank only its paper and its rules. */
export function look(char: string, fg, bg, attrs: string[]) {
  const [ink, paper] = attrs.includes("inverse") ? [bg, fg] : [fg, bg];
  const blank = /^[ \u00a0]?$/.test(char);
  const seen = attrs.filter((name) => (blank ? /underline|strike/.test(name) : name !== "inverse"));
  return { text: char, char: blank ? " " : char, ink: blank ? undefined : ink, paper, attrs: seen.sort().join("+") };
}

/** The cells of a line: a mark joins the glyph before it, and the second cell of a wide glyph is "". */
export const cellsOf = (line: string): string[] =>
  (line.match(/.[\p{Mn}\p{Me}\p{Cf}]*/gsu) ?? []).flatMap((glyph) =>
    /^[\u1100-\u115f\u2e80-\ud7a3]/.test(glyph) ? [glyph, ""] : [glyph],
  );

export function looks(screen) {
  const grid = Array.from({ length: screen.rows }, (_, row) => {
    const chars = cellsOf(screen.lines[row] ?? "");
    return Array.from({ length: screen.cols }, (_, col) => look(chars[col] ?? " ", screen.fg, screen.bg, []));
  });
  for (const { row, col, len, fg = screen.fg, bg = screen.bg, attrs = [] } of screen.runs ?? []) {
    for (let at = col; at < col + len; at++) grid[row][at] = look(grid[row][at].text, fg, bg, attrs);
  }
  return grid;
}

/** What a terminal makes of it: an enlarged glyph stands in its first cell only, and a mosaic has no gaps. */
export const plainLooks = (screen) =>
  looks({
    ...screen,
    lines: screen.lines.map((line, row) =>
      cellsOf(line)
        .map((char, col) => (screen.runs?.some((run) => covers(run, row, col) && isLaterPart(run)) ? " " : char))
        .join(""),
    ),
    runs: screen.runs?.map((run) => ({
      ...run,
      attrs: run.attrs?.filter((name) => !/^(double|separated)/.test(name)),
    })),
  });

const covers = (run, row: number, col: number) => run.row === row && col >= run.col && col < run.col + run.len;
export const isLaterPart = ({ attrs }) => /double-(bottom|right)/.test(String(attrs));

/** The first cell in which two grids differ, in words. */
export function firstDifference(expected, actual, fields = ["char", "ink", "paper", "attrs"]) {
  for (const [row, cells] of expected.entries()) {
    for (const [col, cell] of cells.entries()) {
      const field = fields.find((name) => cell[name] !== actual[row]?.[col]?.[name]);
      if (field) return `row ${row} col ${col} ${field}: expected ${cell[field]}, got ${actual[row]?.[col]?.[field]}`;
    }
  }
  return undefined;
}

/** A vector leaves out the colours of a machine that has none. */
export const judgedFields = (screen) => (screen.bg === undefined ? ["char"] : undefined);

export const textOf = (grid) =>
  grid.map((cells) =>
    cells
      .map(({ char }) => char)
      .join("")
      .trimEnd(),
  );
