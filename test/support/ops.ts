// Streams in the IR, for what no parser sends yet.
export const start = (cols: number, rows: number) => ({
  op: "start",
  version: 2,
  cols,
  rows,
  ink: "#ffffff",
  paper: "#000000",
  palette: [],
});
export const pen = (fields = {}) => ({ op: "pen", ...fields });
export const text = (glyphs: string) => ({ op: "text", text: glyphs });
export const move = (row: number, col: number) => ({ op: "move", row, col });
export const newline = (soft = false) => ({ op: "newline", soft });

export const jsonLines = (ops: readonly object[]) => Buffer.from(ops.map((op) => `${JSON.stringify(op)}\n`).join(""));
