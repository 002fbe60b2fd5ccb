// A terminal brightens its eight dark colours when they are bold, so an output with fixed colours must do it itself.
import { expect, test } from "vitest";
import { convert, snapshot } from "../../src/index.js";
import { bytes, utf8 } from "../support/cases.js";
import { isInstalled } from "../support/command.js";
import { gifOf, tallPng } from "../support/pictures.js";
import { convertInChunks } from "../support/streams.js";

const from = "xterm";

test.each([
  ["1;30", "7f7f7f"],
  ["1;34", "5c5cff"],
  ["1;37", "ffffff"],
  ["34", "0000ee"],
  ["1;94", "5c5cff"],
  ["1", "e5e5e5"],
  ["1;38;2;0;0;238", "0000ee"],
  ["1;31;101", "cd0000"],
])("%s is drawn in #%s", (codes, colour) => {
  const input = bytes(`\x1b[${codes}m\xe2\x96\x8c`);
  expect(utf8(convert(input, { from, to: "html", colors: "machine" }))).toContain(`{color:#${colour};`);
  expect(utf8(convert(input, { from, to: "svg" }))).toContain(`<g fill="#${colour}">`);
  for (const image of [tallPng(input, from), gifOf(input, from).at(-1)])
    expect(image.at(1, 8)).toBe(Number.parseInt(colour, 16));
});

test("a BBS gets the bright colour, and that is no loss", () => {
  const { output, losses } = convertInChunks(bytes("\x1b[1;36ma\x1b[0;36mb\x1b[1;30mc"), { from, to: "ansi-bbs" }, 99);
  expect(snapshot(output, { from: "ansi-bbs" }).runs.map(({ fg }) => fg)).toEqual(["#55ffff", "#00aaaa", "#555555"]);
  expect(losses.filter(({ kind }) => kind === "style")).toEqual([]);
});

test("a terminal brightens it itself, unless it is given the machine's colours", () => {
  const input = bytes("\x1b[1;30ma");
  expect(utf8(convert(input, { from }))).toBe("\x1b[1;30ma\x1b[0m");
  expect(utf8(convert(input, { from, colors: "machine" }))).toContain("1;38;2;127;127;127");
});

test("a snapshot keeps what was sent, and a machine's bold is only a weight", () => {
  expect(snapshot(bytes("\x1b[1;31ma"), { from }).runs).toMatchObject([{ fg: "#cd0000", attrs: ["bold"] }]);
  const [bold, plain] = ["1;32", "32"].map((codes) =>
    utf8(convert(bytes(`\x1b[${codes}ma`), { from: "amiga", to: "svg" })),
  );
  expect(bold.match(/<g fill="#\w+/g)).toEqual(plain.match(/<g fill="#\w+/g));
});

test("each of a terminal's 16 colours keeps its number on a PC", () => {
  const codes = ["31", "32", "33", "34", "35", "36", "1;30", "1;31", "1;32", "1;33", "1;34", "1;35", "1;36", "1;37"];
  const input = bytes(codes.map((code) => `\x1b[0;${code}mx`).join(""));
  const [ported, own] = [convert(input, { from, to: "ansi-bbs" }), input].map((one) =>
    snapshot(one, { from: "ansi-bbs" }),
  );
  expect(ported.runs).toEqual(own.runs);
});

test.runIf(isInstalled("infocmp linux"))("a terminal with eight colours gets bold black as it is", () => {
  const { runs } = snapshot(convert(bytes("\x1b[1;30ma"), { from, to: "linux" }), { from: "linux" });
  expect(runs).toMatchObject([{ fg: "#000000", attrs: ["bold"] }]);
});
