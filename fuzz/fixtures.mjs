// The seeds that the fixtures give.
import { readdirSync, readFileSync, statSync } from "node:fs";

const paths = readdirSync("fixtures", { recursive: true })
  .map((name) => `fixtures/${name}`)
  .filter((path) => statSync(path).isFile())
  .sort();

export const filesLike = (pattern) => paths.filter((path) => pattern.test(path)).map((path) => readFileSync(path));

const recordsIn = (pattern) =>
  filesLike(pattern).flatMap((file) =>
    String(file)
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  );

export const latin1 = (text) => Buffer.from(text, "latin1");

/** Short streams, each with its dialect. */
export const VECTORS = [
  ...recordsIn(/vectors|terminfo\/built-in/).map(({ args, hex }) => ({
    from: args[1].replace("terminfo:", ""),
    bytes: Buffer.from(hex, "hex"),
  })),
  ...recordsIn(/cases\//).map(({ options: { from }, input }) => ({
    from,
    bytes: from === "xterm" ? Buffer.from(input) : latin1(input),
  })),
];

export const XTERM_STREAMS = VECTORS.filter(({ from }) => from === "xterm").map(({ bytes }) => bytes);

export const STREAMS = filesLike(/\.(bin|ans|seq|ata|vt52)$/);
