// --include and --exclude.
import { sep } from "node:path";
import { TermconvError } from "../../util/errors.js";
import type { Flags } from "../args/flags.js";
import { say } from "../io/messages.js";

/** `name` is a file's path from the folder that was named, and `path` is the whole of it. */
type FileTest = (name: string, path: string) => boolean;

export interface Chooser {
  readonly isIncluded: FileTest;
  readonly isExcluded: FileTest;
  /** A pattern with a name that starts with a dot asks for hidden files. */
  readonly asksForHidden: FileTest | undefined;
}

/** As for `find -iname`: only `*`, `?`, `[...]` and `\` mean anything. */
const AS_FIND = { nocase: true, dot: true, nobrace: true, noext: true, nonegate: true, nocomment: true };

/** The path itself, and those of the folders on the way to it. */
const stepsTo = (path: string): string[] => path.split(sep).map((_, at, parts) => parts.slice(0, at + 1).join("/"));

/** A pattern with a slash in it is for a path. Any other is for the name of a file or a folder. */
async function testFor(patterns: readonly string[]): Promise<FileTest> {
  const bare = patterns.map((pattern) => pattern.replace(/^\.\/|\/$/g, ""));
  if (bare.includes("")) throw new TermconvError("--include and --exclude need a pattern, such as '*.ans'");
  const { Minimatch } = await import("minimatch");
  const globs = bare.map((pattern) => ({ glob: new Minimatch(pattern, AS_FIND), isForPath: pattern.includes("/") }));
  return (name, path) => {
    const steps = [...stepsTo(name), ...stepsTo(path.replace(/^\.\//, ""))];
    return globs.some(({ glob, isForPath }) => (isForPath ? steps : name.split(sep)).some((part) => glob.match(part)));
  };
}

export async function chooserFor({ include, exclude, quiet }: Flags): Promise<Chooser> {
  const choice = [include ?? [], exclude ?? []].flat().find((pattern) => /\{.*,.*\}/.test(pattern));
  if (choice && !quiet) say(`the braces in '${choice}' are plain characters: give one pattern for each choice`);
  const dotted = include?.filter((pattern) => /(^|\/)\.[^./]/.test(pattern)) ?? [];
  return {
    isIncluded: include ? await testFor(include) : () => true,
    isExcluded: exclude ? await testFor(exclude) : () => false,
    asksForHidden: dotted.length > 0 ? await testFor(dotted) : undefined,
  };
}
