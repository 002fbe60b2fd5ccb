import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/command.js";

const docs = readdirSync(join(ROOT, "docs"), { recursive: true }).map((name) => `docs/${name}`);
const pages = ["README.md", "CHANGELOG.md", "bench/README.md", "fixtures/README.md", ...docs].filter((name) =>
  name.endsWith(".md"),
);
const proseOf = (path: string) => readFileSync(path, "utf8").replace(/^```.*?^```/gms, "");
const anchorsIn = (path: string) =>
  Array.from(proseOf(path).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("each link in the manual leads to a file and a heading that exist", () => {
  const links = pages.flatMap((page) =>
    Array.from(proseOf(join(ROOT, page)).matchAll(/\]\((?!\w+:)([^)#]*)#?([^)]*)\)/g), ([, file, anchor]) => ({
      page,
      path: join(ROOT, file ? join(dirname(page), file) : page),
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(100);
  expect(
    links.filter(({ path, anchor }) => !existsSync(path) || (anchor && !anchorsIn(path).includes(anchor))),
  ).toEqual([]);
});
