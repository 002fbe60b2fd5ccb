// The README's way of testing, on a real program: pasmo assembles it, and SIMH runs it as the recipe says.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FIXTURES } from "../support/cases.js";
import { folderWith, isInstalled, script, termconv } from "../support/command.js";
import { SLOW } from "../support/effort.js";

const SOURCE = readFileSync(join(FIXTURES, "programs/copier.asm"), "utf8");

const REGRESSIONS = {
  "a wrong word": ["Copied 12", "Copyed 12"],
  "a label moved": ["LOCATE,3,6,", "LOCATE,4,6,"],
  "a title in the wrong pen": ["PEN,2, 240", "PEN,3, 240"],
  "a wrong mode": ["db 4,1, 2", "db 4,2, 2"],
  "a track skipped": ["ld b,1\n", "ld b,2\n"],
  "a retry on the wrong track": ["WEAK    equ 7", "WEAK    equ 8"],
  "an error shown and erased": ["finish: db", 'finish: db LOCATE,3,14, "Disc missing", 13, EOL,'],
  "an invisible pen": ["LOCATE,1,12, 3", "LOCATE,1,12, 3, PEN,0"],
  "a hidden cursor": ["LOCATE,1,12, 3", "LOCATE,1,12"],
  "a red border": ["EOL, BEL", "EOL, BEL, BORDER,6,6"],
  "a border that is red while it copies": ['"Retrying track ",', 'BORDER,6,6, "Retrying track ", BORDER,1,1,'],
  "a title that flashes": ["INK,2,18,18", "INK,2,18,1"],
  "a damaged icon": ["7Eh,42h,5Ah,5Ah", "7Eh,42h,5Ah,00h"],
  "no bell": ["EOL, BEL", "EOL"],
  "a red bar": ["bar:    db PAPER,2", "bar:    db PAPER,3"],
  "a window that is left small": ["LOCATE,1,12, 3", "WINDOW,0,39,11,12, 3"],
};

const HARMLESS = {
  "labels in another order": [
    'LOCATE,3,5, "From A:", LOCATE,3,6, "To   B:"',
    'LOCATE,3,6, "To   B:", LOCATE,3,5, "From A:"',
  ],
  "a new line for a LOCATE": ["LOCATE,3,6,", "13,10,9,9,"],
  "inks in another order": ["INK,2,18,18, INK,3,6,6", "INK,3,6,6, INK,2,18,18"],
  "a pen as a digit": ["PEN,2, 240", "PEN,'2', 240"],
  "a needless clear and pen": ["title:  db", "title:  db CLS, PEN,1,"],
  "spaces for an erase": ['"Copied 12 tracks", EOL', '"Copied 12 tracks   "'],
};

const SIMH = `set cpu z80\nset cpu noaltairrom\nload a.bin 4000\nattach ptp out
deposit -m bb5a out (13h),a\ndeposit -m bb5c ret\ndeposit -m 0 call 4000h\ndeposit -m 3 halt\ndeposit sp c000\ngo 0\nquit\n`;

test.runIf(SLOW && isInstalled("command -v pasmo && command -v altairz80"))(
  "a golden file made with no flags fails each regression of a disc copier, and no harmless change",
  () => {
    const changes = Object.entries({ ...REGRESSIONS, ...HARMLESS });
    const programs = changes.map(([name, [from, to]]) => [`asm/${name}`, SOURCE.replace(from, to)]);
    const cwd = folderWith({ "cpc.ini": SIMH, "asm/original": SOURCE, ...Object.fromEntries(programs) });
    const made = script(
      `set -e; mkdir screens
      for file in asm/*; do pasmo "$file" a.bin; altairz80 cpc.ini >/dev/null; mv out "screens/\${file#asm/}"; done
      termconv golden -qf cpc --update screens/original
      for file in screens/*\\ *; do
        if cmp -s "$file" screens/original; then echo "$file is no change" >&2; fi
        cp screens/original.golden "$file.golden"
      done`,
      cwd,
    );
    expect(made).toMatchObject({ status: 0, err: "" });
    expect(readFileSync(join(cwd, "screens/original.golden"), "utf8")).toContain("in row 8 |  Retrying track 07\n");
    const { out } = termconv("golden -q screens", { cwd });
    expect(out.match(/(?<=^FAILED screens\/)[^:]+/gm)).toEqual(Object.keys(REGRESSIONS).sort());
    expect(out).toMatch(/\n7 passed, 16 failed\n$/);
  },
);
