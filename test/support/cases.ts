import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import "../../src/convert/whole-library.js";
import { findDialect } from "../../src/convert/catalogue.js";

export const FIXTURES = join(import.meta.dirname, "../../fixtures");
/** A folder of samples that may be run but not kept here, laid out as fixtures/samples is. */
export const MORE_SAMPLES = process.env.TERMCONV_MORE_SAMPLES;

export const bytes = (text: string) => Buffer.from(text, "latin1");
export const latin1 = (data: Uint8Array) => Buffer.from(data).toString("latin1");
export const utf8 = (data: Uint8Array) => Buffer.from(data).toString();

const jsonLines = (path: string) =>
  readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

function optionsOf(args: string[]) {
  const after = (flag: string) => (args.includes(flag) ? args[args.indexOf(flag) + 1] : undefined);
  return { from: after("-f") as string, size: after("--size"), palette: after("--palette") };
}

export const vectors = readdirSync(join(FIXTURES, "vectors")).flatMap((file) =>
  jsonLines(join(FIXTURES, "vectors", file)).map(({ name, args, hex, screen, returns }) => ({
    name: `${args[1]} ${name}`,
    options: optionsOf(args),
    input: Buffer.from(hex, "hex"),
    screen,
    returns,
  })),
);

function samplesIn(root: string) {
  return readdirSync(root).flatMap((folder) =>
    readdirSync(join(root, folder))
      .filter((file) => file.endsWith(".screen.json"))
      .map((file) => join(root, folder, file.replace(".screen.json", "")))
      .map((stem) => ({
        name: relative(root, stem),
        options: optionsOf(readFileSync(`${stem}.args`, "utf8").trim().split(/\s+/)),
        input: readFileSync(`${stem}.bin`),
        screen: JSON.parse(readFileSync(`${stem}.screen.json`, "utf8")),
        returns: undefined,
      })),
  );
}

const borrowing = MORE_SAMPLES !== undefined && existsSync(MORE_SAMPLES);
const found = samplesIn(borrowing ? MORE_SAMPLES : join(FIXTURES, "samples"));
/** Borrowed samples of a machine that has no dialect here. The project's own are never skipped. */
export const skippedSamples = found.filter(({ options }) => borrowing && !findDialect(options.from));
export const samples = found.filter((sample) => !skippedSamples.includes(sample));
export const cases = [...vectors, ...samples];

export const SOURCES = [
  ...new Set(["xterm", "conio", "ansi-bbs", "symshell-manual", ...vectors.map(({ options }) => options.from)]),
];
export const MACHINES = SOURCES.filter((name) => !["xterm", "portfolio-calls", "teletext"].includes(name));

export function inChunks(input: Uint8Array, size: number | number[]) {
  const [sizes, chunks] = [[size].flat(), []];
  for (let at = 0; at < input.length; at += chunks.at(-1).length)
    chunks.push(input.subarray(at, at + sizes[chunks.length % sizes.length]));
  return chunks;
}

/** The cases in a folder of fixtures/cases. The input of xterm is text, and any other a byte string. */
export const dataCases = (folder: string) =>
  readdirSync(join(FIXTURES, "cases", folder)).flatMap((file) =>
    jsonLines(join(FIXTURES, "cases", folder, file)).map(({ name, options, input, ...expected }) => ({
      name: `${options.from}, ${file.replace(".jsonl", "")}: ${name}`,
      options,
      input: options.from === "xterm" ? Buffer.from(input) : bytes(input),
      ...expected,
    })),
  );
