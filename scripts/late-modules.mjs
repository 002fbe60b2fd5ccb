// The command's start-up goes mostly to reading code, and few runs need any one of the modules below. So each is built as
// a file of its own, and whoever imports it gets stand-ins that load that file at their first call.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";

/** They may export only functions and classes. A stand-in for a class has no static members and fails `instanceof`. */
const LATE_MODULES = [
  "host/replacement",
  "detect/dialect",
  "dialects/amiga/os4-window",
  "dialects/ansi-bbs/parser",
  "dialects/atari-st/clues",
  "dialects/atari-st/device",
  "dialects/atari-st/parser",
  "dialects/atascii/clues",
  "dialects/atascii/device",
  "dialects/atascii/parser",
  "dialects/conio/device",
  "dialects/conio/parser",
  "dialects/cpc/device",
  "dialects/cpc/parser",
  "dialects/petscii/clues",
  "dialects/petscii/device",
  "dialects/petscii/parser",
  "dialects/portfolio/calls-parser",
  "dialects/symshell/parser",
  "dialects/terminfo/catalogue",
  "dialects/xterm/parser",
  "dialects/xterm/window-trial",
  "formats/pictures/glyphs/font-file",
  "formats/pictures/open-picture",
  "formats/recordings/asciicast",
  "formats/recordings/ir",
  "formats/text/ansi-text",
  "formats/text/html",
  "formats/text/pixel-lettering",
  "ir/reader",
  "ir/version-1",
  "host/terminfo-database",
  "views/open-transcript",
  "views/snapshot",
];

const STAND_IN = "\0stand-in:";
/** A class cannot extend a stand-in, so for that the file is loaded at once. */
const LOADED = "\0loaded:";
const sourceOf = (late) => resolve(`src/${late}.ts`);
const fileOf = (late) => `${late.replaceAll("/", "-")}.cjs`;

function exportsOf(late) {
  return (readFileSync(sourceOf(late), "utf8").match(/^export (?!type|interface).*/gm) ?? []).map((line) => {
    const [, declared, arrow] = /^export (?:(?:function|class) (\w+)|const (\w+) = \()/.exec(line) ?? [];
    if (!(declared ?? arrow)) throw new Error(`src/${late}.ts is loaded late, so it cannot have: ${line}`);
    return declared ?? arrow;
  });
}

const extendsClassOf = (late, importer) =>
  new RegExp(`extends (${exportsOf(late).join("|")})\\b`).test(readFileSync(importer, "utf8"));

// The import is never reached. It makes the bundler write the file.
const standIn = (late, name) => `export function ${name}(...given) {
  if (given.length < 0) return import(${JSON.stringify(sourceOf(late))});
  const real = require("./${fileOf(late)}").${name};
  return new.target ? new real(...given) : real(...given);
}`;

export const lateModules = {
  name: "late-modules",
  resolveId(id, importer) {
    if (LATE_MODULES.some((late) => id === `./${fileOf(late)}`)) return { id, external: "absolute" };
    if (importer === undefined || importer.startsWith(STAND_IN)) return undefined;
    const late = LATE_MODULES.find((one) => sourceOf(one) === resolve(dirname(importer), id.replace(/js$/, "ts")));
    return late && (extendsClassOf(late, importer) ? LOADED : STAND_IN) + late;
  },
  load(id) {
    const late = id.slice(id.indexOf(":") + 1);
    if (id.startsWith(LOADED)) return `export const { ${exportsOf(late)} } = require("./${fileOf(late)}");`;
    if (!id.startsWith(STAND_IN)) return undefined;
    return exportsOf(late)
      .map((name) => standIn(late, name))
      .join("\n");
  },
  generateBundle(_options, files) {
    const missing = LATE_MODULES.find((late) => !(fileOf(late) in files));
    if (missing) throw new Error(`src/${missing}.ts is listed as late, but did not become a file of its own`);
  },
};

export function chunkFileNames({ facadeModuleId }) {
  const late = LATE_MODULES.find((one) => sourceOf(one) === facadeModuleId);
  return late ? fileOf(late) : "[name].cjs";
}
