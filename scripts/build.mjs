// Bundles the command and the library into dist/. With --types it also writes the declarations.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";

const { dependencies, optionalDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const packages = [...Object.keys({ ...dependencies, ...optionalDependencies }), "vitest"];
/** Every run needs these, and a module of their own would cost start-up time. */
const ALWAYS_LOADED = ["commander", "get-east-asian-width"];

const common = {
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  charset: "utf8",
  logLevel: "warning",
};

for (const folder of ["dist/cli", "dist/lib"]) rmSync(folder, { recursive: true, force: true });
await Promise.all([
  build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    outdir: "dist/cli",
    splitting: true,
    external: packages.filter((name) => !ALWAYS_LOADED.includes(name)),
    // commander is CommonJS.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  }),
  build({
    ...common,
    entryPoints: ["src/index.ts", "src/core.ts", "src/vitest.ts", "src/testing.ts"],
    outdir: "dist/lib",
    splitting: true,
    external: [...packages, "fast-check"],
  }),
]);
if (process.argv.includes("--types")) {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], { stdio: "inherit" });
}
