// The rules that no vector pins.
import { expect, test } from "vitest";
import { snapshot } from "../../src/index.js";
import { bytes, dataCases } from "../support/cases.js";
import { convertInChunks } from "../support/streams.js";

test.each(dataCases("screens"))("$name", ({ input, options, lines }) => {
  expect(snapshot(input, options).lines).toEqual(lines);
  const { output } = convertInChunks(input, { ...options, to: "ir" }, 1);
  expect(snapshot(output, { from: "ir" }).lines).toEqual(lines);
});

test("in ansi-bbs bold is a bright ink, and blink can be a bright paper", () => {
  const runs = (input: string, iceColors: boolean) => snapshot(bytes(input), { from: "ansi-bbs", iceColors }).runs[0];
  expect(runs("\x1b[1;5;31;44mx", false)).toMatchObject({ fg: "#ff5555", bg: "#0000aa", attrs: ["blink"] });
  expect(runs("\x1b[1;5;7;31;44mx", true)).toMatchObject({ fg: "#5555ff", bg: "#ff5555", attrs: [] });
  expect(runs("\x1b[1;1;2;3tx", false)).toMatchObject({ fg: "#010203" });
});

test("the Amiga's other palettes", () => {
  expect(snapshot(bytes(""), { from: "amiga", palette: "workbench13" })).toMatchObject({
    fg: "#ffffff",
    bg: "#0055aa",
  });
  expect(snapshot(bytes(""), { from: "amiga", palette: "ansi" })).toMatchObject({ fg: "#aaaaaa", bg: "#000000" });
});

test("on OS 4, fast blink and slow blink are turned off apart", () => {
  const blinking = (from: string) =>
    snapshot(bytes("\x9b5;6ma\x9b25mb\x9b26mc\x9b6;0md\x9b6m\x9b s\x9b26;0me"), { from }).runs.map(({ col, len }) => [
      col,
      len,
    ]);
  expect(blinking("amiga-os4")).toEqual([
    [0, 2],
    [4, 1],
  ]);
  expect(blinking("amiga")).toEqual([]);
});
