import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { folderWith, ROOT } from "../support/command.js";

test("the check of the layers names each import that points the wrong way, and no other", () => {
  const folder = folderWith({
    "paint/good.ts": 'import "../screen/row.js"; import "./other.js"; import "diff";',
    "cli/commands/good.ts": 'import "chalk"; import "../../live/pty.js";',
    "core.ts": 'export * from "./golden/compare.js";',
    "screen/up.ts": 'import type { Device } from "../paint/device.js";',
    "dialects/cpc/later.ts": 'await import("../../formats/registry.js");',
    "util/entry.ts": 'export * from "../core.js";',
    "live/talks.ts": 'import chalk from "chalk";',
    "misc/lost.ts": "",
  });
  const { status, stderr } = spawnSync(process.execPath, ["scripts/check-layers.mjs", folder], {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect([status, stderr.match(/\w+(?=\.ts:)/g).sort()]).toEqual([1, ["entry", "later", "lost", "talks", "up"]]);
});
