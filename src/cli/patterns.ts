// --include and --exclude.
import { sep } from "node:path";
import { TermconvError } from "../util/errors.js";
import type { Flags } from "./flags.js";

/** `name` is a file's path from the folder that was named, and `path` is the whole of it. */
type FileTest = (name: string, path: string) => boolean;

/** The path itself, and those of the folders on the way to it. */
const stepsTo = (path: string): string[] => path.split(sep).map((_, at, parts) => parts.slice(0, at + 1).join("/"));

/** A pattern with a slash in it is for a path. Any other is for the name of a file or a folder. */
async function testFor(patterns: readonly string[]): Promise<FileTest> {
  const bare = patterns.map((pattern) => pattern.replace(/^\.\/|\/$/g, ""));
  if (bare.includes("")) throw new TermconvError("--include and --exclude need a pattern, such as '*.ans'");
  const { default: picomatch } = await import("picomatch");
  // Old archives have their names in capitals.
  const options = { nocase: true, dot: true, nonegate: true };
  const [isName, isPath] = [false, true].map((hasSlash) =>
    picomatch(
      bare.filter((pattern) => pattern.includes("/") === hasSlash),
      options,
    ),
  );
  return (name, path) =>
    name.split(sep).some((part) => isName(part)) ||
    [...stepsTo(name), ...stepsTo(path.replace(/^\.\//, ""))].some((step) => isPath(step));
}

export async function chooserFor({ include, exclude }: Flags): Promise<FileTest> {
  const [isIncluded, isExcluded] = [include && (await testFor(include)), exclude && (await testFor(exclude))];
  return (name, path) => (isIncluded?.(name, path) ?? true) && !isExcluded?.(name, path);
}
