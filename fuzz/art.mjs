// The targets for the formats of art that hold cells, and for packs.
import assert from "node:assert";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { convertCapture, snapshot } from "../src/core.ts";
import { filesInZip } from "../src/host/zip.ts";
import {
  adf,
  CELL_FORMATS,
  cellFile,
  cellsOf,
  fontWith,
  GREYS,
  idf,
  idfRun,
  Tundra,
  tundra,
  xbin,
} from "../test/support/art-files.ts";
import { zipOf } from "../test/support/zip.ts";
import { diceFor } from "./dice.mjs";
import { latin1, VECTORS } from "./fixtures.mjs";
import { assertNoControls, inChunks, MACHINES, textOf } from "./streams.mjs";

const MORE_SEEDS = {
  xbin: [
    xbin(3, 3, [0x01, ...cellsOf("ab"), 0x41, 65, 1, 2, 0x81, 0x9e, 0, 27, 0xc2, 219, 4], { flags: 4, palette: GREYS }),
    xbin(2, 1, [65, 15, 65, 7], { flags: 16, height: 1, font: fontWith({}, 1, 512) }),
  ],
  icedraw: [idf(4, [...idfRun(9, 1, 0x1f), ...cellsOf("ab")])],
  tundra: [tundra(Tundra.move(2, 78), Tundra.both(1, 0xff0000, 0xff), "abc", Tundra.paper(32, 9))],
};

async function checkPicture(from, file) {
  const dice = diceFor(file);
  const options = { from, size: dice.maybe(CELL_FORMATS.includes(from) ? ["2x2", "80x25"] : ["40x25"]) };
  const screen = snapshot(file, options);
  // A large picture is only slow, and the fuzzer would take that for a hang.
  if (screen.cols * screen.rows > 50_000) return;
  assert.deepEqual(snapshot(inChunks(file, { ...options, to: "ir" }, dice), { from: "ir" }), screen);
  assertNoControls(textOf((await convertCapture(file, { ...options, to: "text" })).bytes));
  await convertCapture(file, { from: dice.maybe([from]), to: dice.pick(["png", "html", dice.pick(MACHINES).name]) });
}

/** No name has a step that leads up, and no file is larger than the list of files says. */
async function checkZip(bytes) {
  const folder = mkdtempSync(join(tmpdir(), "termconv-fuzz-"));
  try {
    writeFileSync(join(folder, "a.zip"), bytes);
    for (const { steps, size, open } of await filesInZip(join(folder, "a.zip"))) {
      assert.ok(steps.length > 0 && !steps.some((step) => /^\.{0,2}$|[/\\\0]/.test(step)), `the steps are ${steps}`);
      assert.equal((await open()).length, size);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A mutant is shorter than a font, so one is put into it where the format needs that. */
const FONT_AND_PALETTE = Buffer.concat([fontWith(), Buffer.from(GREYS)]);
const WHOLE_FILES = {
  artworx: (input) => adf(input),
  icedraw: (input) => Buffer.concat([input, FONT_AND_PALETTE]),
};

const seedsFor = (from) =>
  [cellFile(from), ...(MORE_SEEDS[from] ?? [])].map((file) =>
    from === "artworx"
      ? file.subarray(adf([]).length)
      : from === "icedraw"
        ? file.subarray(0, -FONT_AND_PALETTE.length)
        : file,
  );

export const ART_TARGETS = {
  ...Object.fromEntries(
    CELL_FORMATS.map((from) => [
      from,
      { seeds: () => seedsFor(from), check: (input) => checkPicture(from, WHOLE_FILES[from]?.(input) ?? input) },
    ]),
  ),
  teletext: {
    seeds: () => [
      ...VECTORS.filter(({ from }) => from === "teletext").map(({ bytes }) => bytes),
      latin1(`#0:${"QIECBAgQ".repeat(140)}:PS=8100`),
      latin1("PN,10001\nPS,8080\nOL,0,header\nPN,10002\nOL,23,\xc2\x8dtall\x10\n"),
    ],
    check: (input) => checkPicture("teletext", input),
  },
  zip: {
    seeds: () => [
      zipOf(
        ["a.ans", "hello hello hello"],
        ["b/../c\\d", "x", { method: 0 }],
        ["e/", ""],
        ["l", "a", { mode: 0o120777 }],
      ),
    ],
    check: checkZip,
  },
};
