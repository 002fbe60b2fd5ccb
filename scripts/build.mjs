// Bundles the command and the library into dist/. --types also writes the declarations, and --readable
// keeps the names of functions, for a profile.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { build } from "rolldown";
import { fontNotices, makeFonts } from "./make-fonts.mjs";

const { dependencies, optionalDependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const packages = Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies });
/** Every run needs these, and a module of their own would cost start-up time. */
const BUNDLED = ["commander", "get-east-asian-width"];
const withItsFiles = (name) => new RegExp(`^${name}(/|$)`);

// rolldown keeps a `const` constant. A bundler that makes it a `var` slows the loops over cells.
const common = { platform: "node", transform: { target: "node20" } };

/** commander loads `child_process`, and with it `net`, for subcommands that are programs of their own. termconv has none. */
const lateChildProcess = {
  name: "late-child-process",
  resolveId: (id, importer) => (id === "node:child_process" && /commander/.test(importer) ? "\0late.cjs" : undefined),
  load: (id) =>
    id === "\0late.cjs" ? 'exports.spawn = (...given) => require("node:child_process").spawn(...given);' : undefined,
};

/**
 * Start-up goes mostly to reading code, and few runs need any of these modules. Each exports one class or function. In the
 * command it is a file of its own, and whoever imports it gets a stand-in that loads that file at the first call.
 */
const LATE_MODULES = {
  "dialects/atari-st/device": "atariStDevice",
  "dialects/atari-st/parser": "AtariStParser",
  "dialects/atascii/device": "atasciiDevice",
  "dialects/atascii/parser": "AtasciiParser",
  "dialects/conio/parser": "ConioParser",
  "dialects/cpc/parser": "CpcParser",
  "dialects/petscii/device": "petsciiDevice",
  "dialects/petscii/parser": "PetsciiParser",
  "dialects/portfolio/calls-parser": "CallsParser",
  "dialects/terminfo/catalogue": "Catalogue",
  "formats/pictures/glyphs/font-file": "readFontFile",
  "formats/pictures/open-picture": "openPicture",
  "formats/text/html": "HtmlWriter",
  "formats/text/pixel-lettering": "PixelLettering",
  "ir/reader": "IrReader",
  "live/terminfo-database": "TerminfoDatabase",
};
const STAND_IN = "\0stand-in:";
const sourceOf = (late) => resolve(`src/${late}.ts`);
const fileOf = (late) => `${late.replaceAll("/", "-")}.cjs`;
const findLate = (test) => Object.keys(LATE_MODULES).find(test);

const lateModules = {
  name: "late-modules",
  resolveId(id, importer) {
    if (findLate((late) => id === `./${fileOf(late)}`)) return { id, external: "absolute" };
    if (importer === undefined || importer.startsWith(STAND_IN)) return undefined;
    const late = findLate((one) => sourceOf(one) === resolve(dirname(importer), id.replace(/js$/, "ts")));
    return late && STAND_IN + late;
  },
  load(id) {
    if (!id.startsWith(STAND_IN)) return undefined;
    const late = id.slice(STAND_IN.length);
    // The import is never reached. It makes the bundler write the file.
    return `export function ${LATE_MODULES[late]}(...given) {
      if (given.length < 0) return import(${JSON.stringify(sourceOf(late))});
      const real = require("./${fileOf(late)}").${LATE_MODULES[late]};
      return new.target ? new real(...given) : real(...given);
    }`;
  },
};

function chunkFileNames({ facadeModuleId }) {
  const late = findLate((one) => sourceOf(one) === facadeModuleId);
  return late ? fileOf(late) : "[name].cjs";
}

const ENTRIES = [
  ...["index", "core", "dialect", "vitest", "session", "testing"],
  ...readdirSync("src/only").map((file) => `only/${file.replace(/\.ts$/, "")}`),
];

await makeFonts();
for (const folder of ["dist/cli", "dist/lib"]) rmSync(folder, { recursive: true, force: true });
await Promise.all([
  // CommonJS, since Node starts it sooner than an ES module.
  build({
    ...common,
    input: "src/cli/main.ts",
    plugins: [lateChildProcess, lateModules],
    external: packages.filter((name) => !BUNDLED.includes(name)).map(withItsFiles),
    output: {
      dir: "dist/cli",
      format: "cjs",
      entryFileNames: "[name].cjs",
      chunkFileNames,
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

const licence = (name) =>
  `${name}\n\n${readFileSync(`node_modules/${name}/${readdirSync(`node_modules/${name}`).find((file) => /^license/i.test(file))}`)}`;
writeFileSync("dist/cli/LICENSES.txt", BUNDLED.map(licence).join("\n\n"));
// gifenc is CommonJS whose names Node cannot import, so the library holds it too.
writeFileSync("dist/lib/LICENSES.txt", licence("gifenc"));
writeFileSync("dist/FONT-LICENSES.txt", fontNotices());

if (process.argv.includes("--types")) {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], { stdio: "inherit" });
}
