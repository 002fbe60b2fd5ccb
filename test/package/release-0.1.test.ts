// What people stored with release 0.1 still opens. That release wrote the fixtures, so they are never written again.

import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FIXTURES } from "../support/cases.js";
import { folderWith, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";

const RELEASE = join(FIXTURES, "release-0.1");
const stored = (name: string) => readFileSync(join(RELEASE, name), "utf8");

test("its golden files pass for their captures", () => {
  expect(termconv("golden -q golden", { cwd: RELEASE })).toMatchObject({ status: 0, out: "13 passed, 0 failed\n" });
});

test("its golden files still fail a capture that has changed", () => {
  const cwd = folderWith();
  cpSync(join(RELEASE, "golden"), cwd, { recursive: true });
  const changes = { "masked.bin": ["32m", "33m"], "screen.bin": ["Menu", "Meny"], "region.log": ["four", "five"] };
  for (const [name, [from, to]] of Object.entries(changes))
    writeFileSync(join(cwd, name), readFileSync(join(cwd, name), "latin1").replace(from, to), "latin1");
  const { status, out } = termconv("golden -q .", { cwd });
  expect([status, out.match(/(?<=^FAILED )[^:]+/gm)]).toEqual([1, Object.keys(changes).sort()]);
});

slowTest("--update brings its golden files forward, with their flags", () => {
  const cwd = folderWith();
  cpSync(join(RELEASE, "golden"), cwd, { recursive: true });
  expect(termconv("golden -q --update .", { cwd }).out).toMatch(/0 passed, 0 failed, 13 updated\n$/);
  expect(termconv("golden -q .", { cwd }).out).toBe("13 passed, 0 failed\n");
  const header = (text: string) => text.split("\n\n")[0];
  for (const name of readdirSync(cwd).filter((name) => name.endsWith(".golden"))) {
    const expected = header(stored(`golden/${name}`))
      .replace("golden 1", "golden 3")
      .replace("ice-colors: yes", "option: ice-colors");
    const written = header(readFileSync(join(cwd, name), "utf8"));
    expect(written).toMatch(/^(filters: .+|raw: yes)$/m);
    expect(written.replace(/^filters: .*\n/m, "")).toBe(expected);
  }
});

const streams = readdirSync(join(RELEASE, "ir")).filter((name) => name.endsWith(".ir"));
test.each(some(streams, 6))("its IR draws the same screen, in the same JSON, and the same transcript: %s", (name) => {
  const stem = `ir/${name.replace(/\.ir$/, "")}`;
  const { out } = termconv(`screen --format json ${stem}.ir`, { cwd: RELEASE });
  expect(JSON.parse(out)).toMatchObject(JSON.parse(stored(`${stem}.screen.json`)));
  expect(termconv(`-f ir -t text ${stem}.ir`, { cwd: RELEASE }).out).toBe(stored(`${stem}.txt`));
});
