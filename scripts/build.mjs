// Bundles the command and the library into dist/. --types also writes the declarations, and --readable
// keeps the names of functions, for a profile.
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "rolldown";

const { dependencies, optionalDependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const packages = Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies });
/** Every run needs these, and a module of their own would cost start-up time. */
const BUNDLED = ["commander", "get-east-asian-width"];

/** commander loads child_process, which takes milliseconds, for a feature that termconv does not use. */
const withoutChildProcess = {
  name: "commander-without-child-process",
  transform: (code, id) => (id.includes("commander") ? code.replace("require('node:child_process')", "{}") : null),
};

/** Code that runs from a cache cannot call `import()`. All that the main chunk loads late is CommonJS. */
const requireInMain = {
  name: "require-in-main",
  renderChunk: (code, { isEntry }) =>
    isEntry ? code.replace(/\bimport\(("[^"]+")\)/g, "Promise.resolve(require($1))") : null,
};

// rolldown keeps a `const` constant. A bundler that makes it a `var` slows the loops over cells.
const common = { platform: "node", transform: { target: "node20" } };

for (const folder of ["dist/cli", "dist/lib"]) rmSync(folder, { recursive: true, force: true });
await Promise.all([
  // CommonJS, since Node starts it sooner than an ES module.
  build({
    ...common,
    input: "src/cli/main.ts",
    external: packages.filter((name) => !BUNDLED.includes(name)),
    plugins: [withoutChildProcess, requireInMain],
    output: {
      dir: "dist/cli",
      format: "cjs",
      entryFileNames: "[name].cjs",
      chunkFileNames: "[name].cjs",
      minify: !process.argv.includes("--readable"),
    },
  }),
  build({
    ...common,
    input: ["src/index.ts", "src/core.ts", "src/vitest.ts", "src/testing.ts"],
    external: packages,
    output: { dir: "dist/lib", format: "esm" },
  }),
]);

copyFileSync("scripts/start.cjs", "dist/cli/start.cjs");
// The cache is taken after a small conversion, so that it holds the functions that one needs.
const keepCache = `const { script, cachePath } = require("./dist/cli/start.cjs");
  process.on("exit", () => require("node:fs").writeFileSync(cachePath, script.createCachedData()));`;
execFileSync(process.execPath, ["-e", `process.argv = ["", "", "-q"]; ${keepCache}`], {
  input: "\x9b1mcaf\xe9\x9b0m\n".repeat(30),
});

const licence = (name) =>
  `${name}\n\n${readFileSync(`node_modules/${name}/${name === "commander" ? "LICENSE" : "license"}`)}`;
writeFileSync("dist/cli/LICENSES.txt", BUNDLED.map(licence).join("\n\n"));

if (process.argv.includes("--types")) {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], { stdio: "inherit" });
}
