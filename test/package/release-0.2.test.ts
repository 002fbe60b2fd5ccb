// What people stored with release 0.2 still opens. That release wrote the fixtures, so they are never written again.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { assemble, convert, snapshot } from "../../src/index.js";
import { FIXTURES, latin1, utf8 } from "../support/cases.js";
import { ENV, folderWith, ROOT, termconv } from "../support/command.js";
import { slowTest } from "../support/effort.js";

const RELEASE = join(FIXTURES, "release-0.2");
const stored = (name: string) => readFileSync(join(RELEASE, name));
const stems = (folder: string) =>
  readdirSync(join(RELEASE, folder))
    .filter((name) => name.endsWith(".txt"))
    .map((name) => `${folder}/${name.replace(".txt", "")}`);

test("its golden files of all three views pass for their captures", () => {
  expect(termconv("golden -q golden", { cwd: RELEASE })).toMatchObject({
    status: 0,
    out: "40 passed, 0 failed, 1 skipped\n",
  });
});

test("its golden files fail a change that their view sees", () => {
  const cwd = folderWith();
  const changes = { erased: ["error", "fault"], scrolled: ["Ha", "HA"], shown: ["wide", "wade"] };
  for (const view of ["history", "screen", "transcript"])
    for (const [name, [from, to]] of Object.entries(changes)) {
      const path = join(cwd, `${view}-${name}`);
      writeFileSync(path, latin1(stored(`golden/${view}/states.log`)).replace(from, to), "latin1");
      writeFileSync(`${path}.golden`, stored(`golden/${view}/states.log.golden`));
    }
  expect(termconv("golden -q .", { cwd }).out.match(/(?<=^FAILED )[^:]+/gm)).toEqual([
    ...["history-erased", "history-scrolled", "history-shown"],
    ...["screen-shown", "transcript-scrolled", "transcript-shown"],
  ]);
});

test.each(stems("ir"))("its IR draws the same screen, in the same JSON, and the same transcript: %s", (stem) => {
  const ir = stored(`${stem}.ir`);
  expect(snapshot(ir, { from: "ir" })).toEqual(JSON.parse(utf8(stored(`${stem}.screen.json`))));
  expect(utf8(convert(ir, { from: "ir", to: "text" }))).toBe(utf8(stored(`${stem}.txt`)));
});

test.each(stems("listings"))("its listing assembles to the same bytes: %s", (stem) => {
  const listing = stored(`${stem}.txt`);
  const [, from] = /-f (\S+)/.exec(utf8(listing));
  expect(latin1(assemble(listing, { from }))).toBe(latin1(stored(`${stem}.bin`)));
});

slowTest("the golden files that its matcher wrote still pass", () => {
  const cwd = folderWith();
  cpSync(join(RELEASE, "matcher"), cwd, { recursive: true });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/termconv"));
  symlinkSync(join(ROOT, "node_modules/vitest"), join(cwd, "node_modules/vitest"));
  const env = { ...ENV, CI: "1", NO_COLOR: "1" };
  const { stdout } = spawnSync(process.execPath, ["node_modules/vitest/vitest.mjs", "run", "--no-cache"], { cwd, env });
  expect(String(stdout)).toMatch(/Tests +4 passed \(4\)/);
});
