import headless from "@xterm/headless";
import { look } from "./looks.js";

const ATTRIBUTES = {
  bold: "isBold",
  faint: "isDim",
  italic: "isItalic",
  underline: "isUnderline",
  blink: "isBlink",
  inverse: "isInverse",
  conceal: "isInvisible",
  strike: "isStrikethrough",
};

/** `palette` names a palette entry, and `normal` the default ink and paper. */
function cellLook(cell, { palette = (index) => `palette ${index}`, normal = ["ink", "paper"] }) {
  const colour = (isDefault, isRgb, value, side) =>
    isDefault ? normal[side] : isRgb ? `#${value.toString(16).padStart(6, "0")}` : palette(value);
  const attrs = Object.keys(ATTRIBUTES).filter((name) => cell[ATTRIBUTES[name]]());
  const ink = colour(cell.isFgDefault(), cell.isFgRGB(), cell.getFgColor(), 0);
  return look(cell.getChars(), ink, colour(cell.isBgDefault(), cell.isBgRGB(), cell.getBgColor(), 1), attrs);
}

/** What xterm.js shows, scrollback included, once it has taken these chunks. */
export function onXterm(chunks: (Uint8Array | string)[], options, colours = {}) {
  const terminal = new headless.Terminal({ allowProposedApi: true, scrollback: 5000, logLevel: "off", ...options });
  for (const chunk of chunks) terminal._core.writeSync(chunk);
  const buffer = terminal.buffer.active;
  const grid = Array.from({ length: buffer.length }, (_, row) => {
    const line = buffer.getLine(row);
    return Array.from({ length: terminal.cols }, (_, col) => cellLook(line.getCell(col), colours));
  });
  const shown = {
    grid,
    top: buffer.baseY,
    cursor: { row: buffer.cursorY, col: Math.min(buffer.cursorX, terminal.cols - 1) },
    cursorHidden: terminal._core.coreService.isCursorHidden,
  };
  terminal.dispose();
  return shown;
}
