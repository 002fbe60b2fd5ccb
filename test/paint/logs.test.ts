// A row that scrolls off the screen takes a quicker way than one that is painted at a pause.
import fc from "fast-check";
import { expect, test } from "vitest";
import { findDialect } from "../../src/convert/catalogue.js";
import { Converter, convert } from "../../src/index.js";
import { PlainLastCells } from "../../src/paint/last-cells.js";
import { Row } from "../../src/screen/row.js";
import { viewOf } from "../../src/util/ascii.js";
import { latin1 } from "../support/cases.js";
import { convertInChunks, seeded } from "../support/streams.js";
import { terminalWith } from "../support/terminfo.js";

const words = fc.constantFrom(
  ...["a", "Zq ", "plain words of a log ", '"', "{", "~|", "@X", "|0", "é", "─", "█", "中", "\t"],
  ...["0", "0", "7", "31", "1;34"].map((code) => `\x1b[${code}m`),
);
const logs = fc.array(fc.array(words, { maxLength: 30, size: "max" }), { maxLength: 8, size: "max" });

/** Each character with its style. The ink of a plain space cannot be seen. */
function looksOf(ansi: string) {
  let style = "";
  return Array.from(ansi.matchAll(/\x1b\[([\d;]*)m|[^\r]/g)).flatMap(([char, codes]) => {
    if (codes === undefined) return char === " " && /^((0;)?38;2(;\d+){3})?$/.test(style) ? char : `${char} ${style}`;
    style = codes === "0" ? "" : codes;
    return [];
  });
}

test.each(["petscii", "petscii-bbs", "atascii", "atascii-basic", "atari-st-low", "pcboard", "pipe", "kaypro"])(
  "a log for %s reads the same whether its rows were painted as they came or as they left",
  (to) => {
    const { size } = findDialect(to);
    const property = fc.property(logs, (lines) => {
      const input = Buffer.from(`${lines.map((line) => line.join("")).join("\r\n")}\x1b[0m${"\r\n.".repeat(30)}`);
      const options = { from: "xterm", to, size: { ...size, cols: size.cols - (to === "atascii-basic" ? 2 : 0) } };
      const text = (output: Uint8Array) =>
        looksOf(latin1(convert(output, { from: to, to: "ansi-text", join: "never" })));
      const asTheyCame = convertInChunks(input, options, 1).output;
      expect(text(convert(input, options))).toEqual(text(asTheyCame));
    });
    fc.assert(property, seeded(100));
  },
);

function lastCellsOf(text: string, way) {
  const row = new Row();
  row.writeAscii(0, viewOf(Buffer.from(text)), 0, text.length, 0, 0, 0);
  const table = Uint8Array.from({ length: 256 }, (_, code) => (code >= 0x61 && code <= 0x7a ? code - 0x20 : 0));
  const bytes = new PlainLastCells(way).bytesFor(row, 0, table);
  return bytes === false ? false : bytes.text;
}

test("a row's last cells are remembered only where their bytes depend on nothing else", () => {
  const pushed = ({ glyph }) => `${glyph(1)}<${glyph(0)}`;
  expect(lastCellsOf("ab", { width: 2, write: pushed })).toBe("B<A");
  expect(lastCellsOf("a", { width: 1, write: ({ glyph }) => `(${glyph(0)})` })).toBe("(A)");
  expect(lastCellsOf("a?", { width: 2, write: pushed })).toBe(false);
  expect(lastCellsOf("?b", { width: 2, write: pushed })).toBe(false);
  expect(lastCellsOf("abc", { width: 3, write: pushed })).toBe(false);
  for (const name of ["above", "forgetPen", "loseColour"])
    expect(lastCellsOf("ab", { width: 2, write: (cells) => `${cells[name]()}` })).toBe(false);
});

test("a log's rows are sent in the glyph set that the target has changed to", () => {
  const converter = new Converter({ from: "petscii", to: "petscii" });
  const send = (text: string) => latin1(converter.write(Buffer.from(text, "latin1")));
  const log = "\xc1\xc2A\r".repeat(40);
  expect(send(`\x0e${log}`)).toContain(log);
  send("\x93\x8e");
  const capitals = "ABC\r".repeat(40);
  expect(send(capitals)).toContain(capitals);
});

test("line drawing ends before the letter in the last column of a log's row", () => {
  const lines = { smacs: "\x0e", rmacs: "\x0f", acsc: "ffxx" };
  const to = terminalWith({ am: true, xenl: true, smam: "\x1bw", rmam: "\x1bv", ...lines });
  const log = "abcdefgh°x\n".repeat(12);
  const output = convert(Buffer.from(log.replaceAll("\n", "\r\n")), { from: "xterm", size: "10x4", to });
  expect(new TextDecoder().decode(convert(output, { from: to, to: "text", join: "never" }))).toBe(log);
});
