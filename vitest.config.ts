import { readdirSync, readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";
import { importBuiltSource } from "./test/support/built-source.js";

const files = readdirSync("test", { recursive: true })
  .filter((name) => name.endsWith(".test.ts"))
  .map((name) => `test/${name}`);

/**
 * Most files share a process, which spares loading termconv and warming it up for each. One that adds a dialect must
 * not, and one that mocks a module also needs vitest to load the source.
 */
function kindOf(file: string) {
  const text = readFileSync(file, "utf8");
  if (/vi\.(mock|doMock|resetModules)\b/.test(text)) return "mocked";
  return /registerDialect|addToCatalogue|terminalWith|fuzz\//.test(text) ? "alone" : "shared";
}

const project = (name: string) => ({
  plugins: name === "mocked" ? [] : [importBuiltSource],
  test: {
    name,
    include: files.filter((file) => kindOf(file) === name),
    isolate: name !== "shared",
    // Many tests start the command as a process, which a busy machine can make slow.
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});

export default defineConfig({
  test: {
    projects: ["alone", "mocked", "shared"].map(project),
    globalSetup: "test/support/built-source.ts",
    maxWorkers: "100%",
  },
});
