import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIN, ENV, folderWith, ROOT, termconv } from "../support/command.js";
import { slowTest, some } from "../support/effort.js";

const pages = ["README.md", ...readdirSync(join(ROOT, "docs"), { recursive: true }).map((name) => `docs/${name}`)]
  .filter((name) => name.endsWith(".md"))
  .map((name) => ({ name, text: readFileSync(join(ROOT, name), "utf8") }));

const examples = pages
  .flatMap(({ name, text }) =>
    // A block marked `output` that comes right after an example is what it prints, notes included.
    [...text.matchAll(/```(sh|js)\n(.*?)```(?:\s+```output\n(.*?)```)?/gs)].map(([, language, code, output]) => ({
      name,
      language,
      code,
      output,
    })),
  )
  // These two have tests of their own, or are what runs this one.
  .filter(({ code }) => !/from "vitest"|^npm /m.test(code));

const trimLines = (text) => text.replace(/[ \r]+$/gm, "").trimEnd();

const isFirstRead = ({ name }) => /README|recipes/.test(name);
const tried = [
  ...examples.filter(isFirstRead),
  ...some(
    examples.filter((example) => !isFirstRead(example)),
    4,
  ),
];

test.each(some(tried, 6))("an example of $name runs: %#", ({ language, code, output }) => {
  const cwd = folderWith({ "package.json": '{ "type": "module" }' });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/termconv"));
  symlinkSync(join(ROOT, "docs"), join(cwd, "docs"));
  cpSync(join(ROOT, "fixtures"), join(cwd, "fixtures"), { recursive: true });
  writeFileSync(join(cwd, "example.js"), code);
  const script = `exec 2>&1; set -eo pipefail; termconv() { "$0" "${BIN}" "$@"; }; ${language === "sh" ? code : '"$0" example.js'}`;
  const { status, stdout } = spawnSync("bash", ["-c", script, process.execPath], { cwd, env: ENV });
  expect(status, String(stdout)).toBe(0);
  if (output !== undefined) expect(trimLines(String(stdout))).toBe(trimLines(output));
});

test("no output stands apart from its example", () => {
  const blocks = pages.flatMap(({ text }) => text.match(/^```output$/gm) ?? []);
  expect(examples.filter(({ output }) => output !== undefined)).toHaveLength(blocks.length);
});

slowTest("each dialect's page has the tables that the code has", () => {
  const tables = pages.flatMap(({ text }) => [...text.matchAll(/<!-- list (\S+) -->\n```\n(.*?)```/gs)]);
  expect(tables.length).toBe(14);
  for (const [, name, table] of tables) expect(table, "run npm run docs").toBe(termconv(["list", name]).out);
});
