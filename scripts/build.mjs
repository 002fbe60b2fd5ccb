// Bundles the command and the library into dist/. --types also writes the declarations, and --readable
// keeps the names of functions, for a profile.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "rolldown";
import { CODE_PAGES, makeCodePages } from "./make-code-pages.mjs";
import { fontNotices, makeFonts } from "./make-fonts.mjs";
import { plainPrivates } from "./plain-privates.mjs";

const { dependencies, optionalDependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const packages = Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies });
/** Every run needs these, and a module of their own would cost start-up time. */
const BUNDLED = ["commander", "is-fullwidth-code-point", "get-east-asian-width"];
const withItsFiles = (name) => new RegExp(`^${name}(/|$)`);

// rolldown keeps a `const` constant. A bundler that makes it a `var` slows the loops over cells.
const common = { platform: "node", transform: { target: "node20" } };

const ENTRIES = [
  ...["index", "core", "dialect", "vitest", "session", "testing"],
  ...readdirSync("src/only").map((file) => `only/${file.replace(/\.ts$/, "")}`),
];

await makeFonts();
makeCodePages();
for (const folder of ["dist/cli", "dist/lib"]) rmSync(folder, { recursive: true, force: true });
await Promise.all([
  // CommonJS, since Node starts it sooner than an ES module.
  build({
    ...common,
    input: "src/cli/main.ts",
    plugins: [plainPrivates],
    external: packages.filter((name) => !BUNDLED.includes(name)).map(withItsFiles),
    output: {
      dir: "dist/cli",
      format: "cjs",
      entryFileNames: "[name].cjs",
      chunkFileNames: "[name].cjs",
      // Every machine needs most of the kit, which would otherwise be a dozen files.
      codeSplitting: {
        groups: [
          { name: "main", tags: ["$initial"] },
          { name: "kit", test: /dialects.kit|ir.display/ },
          // Their loops call each other for every cell, which is slower across files.
          { name: "videotex", test: /dialects.(videotex|bbc|minitel|viewdata|teletext)/ },
        ],
      },
      // V8 reads a source that is all ASCII sooner.
      charset: "ascii",
      minify: !process.argv.includes("--readable"),
    },
  }),
  build({
    ...common,
    input: Object.fromEntries(ENTRIES.map((name) => [name, `src/${name}.ts`])),
    external: packages.filter((name) => name !== "gifenc").map(withItsFiles),
    output: { dir: "dist/lib", format: "esm" },
  }),
]);

copyFileSync(CODE_PAGES, "dist/cli/code-pages.json");

// The command itself writes these, from the definitions that its help is made of.
mkdirSync("dist/completions", { recursive: true });
const GENERATED = {
  "termconv.1": ["help", "--man"],
  "completions/termconv.bash": ["completion", "bash"],
  "completions/_termconv": ["completion", "zsh"],
  "completions/termconv.fish": ["completion", "fish"],
};
for (const [file, args] of Object.entries(GENERATED))
  writeFileSync(`dist/${file}`, execFileSync(process.execPath, ["bin/termconv.js", ...args]));

const licence = (name) =>
  `${name}\n\n${readFileSync(`node_modules/${name}/${readdirSync(`node_modules/${name}`).find((file) => /^license/i.test(file))}`)}`;
writeFileSync("dist/cli/LICENSES.txt", [...BUNDLED, "iconv-lite"].map(licence).join("\n\n"));
// gifenc is CommonJS whose names Node cannot import, so the library holds it too.
writeFileSync("dist/lib/LICENSES.txt", ["gifenc", "iconv-lite"].map(licence).join("\n\n"));
writeFileSync("dist/FONT-LICENSES.txt", fontNotices());

if (process.argv.includes("--types")) {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], { stdio: "inherit" });
}
