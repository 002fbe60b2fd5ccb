// The targets that take a terminal's description, rather than its output, and their seeds.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { addToCatalogue } from "../src/convert/catalogue.ts";
import { convert, snapshot } from "../src/core.ts";
import { BUILT_IN } from "../src/dialects/terminfo/built-in/index.ts";
import { readCompiled } from "../src/dialects/terminfo/compiled.ts";
import { terminfoDialect } from "../src/dialects/terminfo/dialect.ts";
import { Model } from "../src/dialects/terminfo/model.ts";
import { Template } from "../src/dialects/terminfo/parameters.ts";
import { latin1 } from "./fixtures.mjs";

const PICTURE = Buffer.from("\x1b[7;31m┌─┐\x1b[m one\r\n\x1b[4;9Htwo\x1b[H\x1b[L\x1b[4mthree\x1b[K\x1b[4;1H\n\n");

let current;
addToCatalogue({ resolvers: [{ prefix: "fuzzed", resolve: (_, hasPrefix) => (hasPrefix ? current : undefined) }] });

/** Paints on the terminal, and has it read that and each of its own strings. */
function use(entry) {
  current = terminfoDialect("fuzzed:entry", new Model(entry), false);
  const size = "10x4";
  const painted = convert(PICTURE, { from: "xterm", size, to: current.name, toSize: size, clear: true, baud: 9600 });
  const strings = Buffer.from(Object.values(entry.capabilities).join(""), "latin1");
  snapshot(Buffer.concat([painted, strings]), { from: current.name, size });
}

/** An entry as text is easier to change in ways that still make sense: `name=value`, with FF between two. */
const asText = (capabilities) =>
  Object.entries(capabilities)
    .map((pair) => pair.join("="))
    .join("\xff");
const KINDS = Object.assign({ colors: 8, pad: "\0" }, ...BUILT_IN.map(({ entry }) => entry.capabilities));
const READERS = { boolean: () => true, number: (text) => Math.abs(Number(text) | 0), string: String };

function fromText(text) {
  const pairs = text.split("\xff").map((field) => /^(\w*)=?(.*)$/s.exec(field).slice(1));
  const known = pairs.filter(([name]) => Object.hasOwn(KINDS, name));
  return Object.fromEntries(known.map(([name, value]) => [name, READERS[typeof KINDS[name]](value)]));
}

const systemEntries = () =>
  ["/lib/terminfo", "/usr/share/terminfo"]
    .filter(existsSync)
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`))
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile())
    .map((path) => readFileSync(path));

const allCapabilities = () => BUILT_IN.map(({ entry }) => entry.capabilities);

const parameterStrings = () =>
  [
    ...systemEntries().flatMap((file) => file.toString("latin1").split("\0")),
    ...allCapabilities().flatMap(Object.values),
  ]
    .filter((text) => /%p\d/.test(text))
    .map(latin1);

export const TERMINFO_TARGETS = {
  "terminfo-compiled": {
    seeds: () => [latin1("\x1a\x01"), ...systemEntries()],
    check: (bytes) => use(readCompiled(bytes)),
  },
  "terminfo-strings": {
    seeds: () => allCapabilities().map(asText).map(latin1),
    check: (bytes) => use({ names: ["x"], description: "x", capabilities: fromText(bytes.toString("latin1")) }),
  },
  "terminfo-parameters": {
    seeds: parameterStrings,
    check: (bytes) => new Template(bytes.toString("latin1")).run([...bytes.subarray(0, 8), "text"]),
  },
};
