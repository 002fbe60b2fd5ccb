// Finds the files that a batch converts. It names each file that it leaves out, unless a pattern excluded that.
import { basename, dirname, resolve, sep } from "node:path";
import { formatForName } from "../../convert/catalogue.js";
import { inFolder, isLink, namesDescriptor, pathWithin, realPath, STDIN, statOf } from "../../host/paths.js";
import { TermconvError } from "../../util/errors.js";
import type { Flags } from "../args/flags.js";
import { type FoundFile, findFiles, isFolder, skipNote } from "../io/folders.js";
import { inputPath } from "../io/input.js";
import { fail, say } from "../io/messages.js";
import type { OutFolder } from "./out-folder.js";
import { filesInPack, type InPack, isPack } from "./packs.js";

/** `name` is a file's path from the folder that was named, and `path` is the whole of it. */
type FileTest = (name: string, path: string) => boolean;

interface Chooser {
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

async function chooserFor({ include, exclude, quiet }: Flags): Promise<Chooser> {
  const choice = [include ?? [], exclude ?? []].flat().find((pattern) => /\{.*,.*\}/.test(pattern));
  if (choice && !quiet) say(`the braces in '${choice}' are plain characters: give one pattern for each choice`);
  const dotted = include?.filter((pattern) => /(^|\/)\.[^./]/.test(pattern)) ?? [];
  return {
    isIncluded: include ? await testFor(include) : () => true,
    isExcluded: exclude ? await testFor(exclude) : () => false,
    asksForHidden: dotted.length > 0 ? await testFor(dotted) : undefined,
  };
}

export interface BatchInput {
  readonly input: string;
  /** Its path from the folder that was named, or else its own name. */
  readonly name: string;
  /** The user has named this very file, and not a folder or a pack that holds it. */
  readonly isNamed: boolean;
  readonly packed?: InPack | undefined;
}

/** Reports a file that failed. `name` is what the gallery's page calls it. */
export type Refuse = (error: unknown, path: string, name?: string) => void;

interface Inputs {
  readonly inputs: readonly BatchInput[];
  /** Whether the file of that name is gone or excluded. */
  hasLeft(name: string): boolean;
}

interface Found extends FoundFile {
  readonly operand: string;
  readonly packed?: InPack;
}

const MOST_NAMED = 5;

const exists = (path: string): boolean => statOf(inputPath(path)) !== undefined;

const nameOf = ({ path, below }: FoundFile): string => below ?? (path === STDIN ? "stdin" : basename(path));

export function tellSkipped(skipped: ReadonlyMap<string, readonly string[]>, { verbose }: Flags): void {
  for (const [what, paths] of skipped) {
    const named = verbose ? paths : paths.slice(0, MOST_NAMED);
    for (const path of named) say(skipNote(path, what));
    if (paths.length > named.length)
      say(`skipped ${paths.length - named.length} more of that kind, which --verbose names`);
  }
}

/** A link in someone else's pack could make a gallery publish any file that the user can read. */
function leadsOut({ path, below, operand }: Found, { isExcluded }: Chooser): boolean {
  if (path === STDIN || namesDescriptor(path) || !isLink(path)) return false;
  const folder = below === undefined ? dirname(path) : operand;
  const target = pathWithin(realPath(folder), realPath(path));
  const isHidden = target?.split(sep).some((part) => part.startsWith("."));
  return target === undefined || isHidden || isExcluded(target, inFolder(folder, target));
}

/** Tells the results of an earlier run from inputs that only have the same ending. */
function resultTest(found: readonly Found[], out: OutFolder, extension: string): (file: Found) => boolean {
  const outputs = new Set(found.map((file) => realPath(out.pathOf(`${nameOf(file)}.${extension}`))));
  const hasResultsEnding = (path: string): boolean =>
    path.endsWith(`.${extension}`) || (out.hasGallery && formatForName(path)?.still?.heeds.includes("pixels") === true);
  return ({ path, below, operand }) => {
    if (below === undefined || !hasResultsEnding(path) || isLink(path)) return false;
    const [file, outDir] = [realPath(path), realPath(out.path)];
    // A folder of results inside the folder of inputs also holds those of inputs that are gone.
    return outputs.has(file) || (!!pathWithin(realPath(operand), outDir) && !!pathWithin(outDir, file));
  };
}

/** The files of a pack are passed over as those of a folder are. */
function whySkipped({ packed, below = "", path }: Found, { asksForHidden }: Chooser): string | undefined {
  if (packed?.file.isLink) return "a link";
  return packed?.file.steps.some((step) => step.startsWith(".")) && !asksForHidden?.(below, path)
    ? "hidden"
    : undefined;
}

export async function findInputs(
  given: readonly string[],
  out: OutFolder,
  extension: string,
  flags: Flags,
  refuse: Refuse,
): Promise<Inputs> {
  const chooser = await chooserFor(flags);
  const { isIncluded, isExcluded, asksForHidden } = chooser;
  const isChosen = (file: FoundFile): boolean =>
    !isExcluded(nameOf(file), file.path) && (isIncluded(nameOf(file), file.path) || isFolder(file.path));
  const skipped = new Map<string, string[]>();
  const onSkip = (file: FoundFile, what: string): void => {
    if (!isChosen(file)) return;
    if (!skipped.has(what)) skipped.set(what, []);
    skipped.get(what)?.push(file.path);
  };
  const evenIfHidden =
    asksForHidden && ((_: string, file: Required<FoundFile>) => asksForHidden(file.below, file.path));
  const several = given.length > 1;
  // A folder that is named alone is the batch, and not one of the things in it.
  const isLeftOut = (path: string): boolean => several && isFolder(path) && isExcluded(basename(resolve(path)), path);
  const operands = given.filter((path) => !isLeftOut(path));
  let isWhole = operands.every(exists);
  const onFault: Refuse = (...fault) => {
    isWhole = false;
    refuse(...fault);
  };
  const all = operands.flatMap((operand): Found[] => {
    // Among several, a link to a folder most likely came from a `*`, and is judged as any other link.
    const isStray = flags.index && several && leadsOut({ path: operand, operand }, chooser);
    const files = isStray ? [{ path: operand }] : findFiles(operand, several, { onFault, onSkip, evenIfHidden });
    return files
      .filter(({ path, below }: FoundFile) => !below || !out.isFromGallery(path))
      .map((file) => ({ ...file, operand }));
  });
  const isResult = resultTest(all, out, extension);
  const onDisk = all.filter((file) => {
    const isStray = flags.index && leadsOut(file, chooser);
    const what = isStray ? "a link that leads out of the gallery's files" : isResult(file) && "an earlier result";
    if (what) onSkip(file, what);
    return !what;
  });
  const found: Found[] = [];
  for (const file of onDisk) {
    const opens = !flags.raw && isPack(file, !several) && !isExcluded(nameOf(file), file.path);
    const add = (members: readonly Omit<Found, "operand">[]): void => {
      const before = found.length;
      for (const member of members) {
        const what = whySkipped({ ...file, ...member }, chooser);
        if (what) onSkip(member, what);
        else found.push({ ...file, ...member });
      }
      if (found.length === before) throw new TermconvError("there are no files in this ZIP");
    };
    if (!opens) found.push(file);
    else
      await filesInPack(file, !several)
        .then(add)
        .catch((error) => onFault(error, file.path, nameOf(file)));
  }
  if (!flags.quiet) tellSkipped(skipped, flags);
  for (const operand of operands.filter(isFolder))
    if (!all.some((file) => file.operand === operand))
      refuse(new TermconvError("there are no files in this folder"), operand);
  if (all.length > 0 && onDisk.length === 0 && flags.index)
    throw new TermconvError("every input was skipped: name the files or folders themselves, and not links to them");
  const inputs = found
    .filter(isChosen)
    .map((file) => ({ input: file.path, name: nameOf(file), isNamed: file.below === undefined, packed: file.packed }));
  if ((found.length > 0 || operands.length === 0) && inputs.length === 0) {
    const fault = new TermconvError("--include and --exclude leave no file: check their patterns");
    // A gallery that is there already must still drop what is excluded now.
    if (!flags.index || !out.hasGallery) throw fault;
    fail(fault);
  }
  const present = new Set(inputs.filter(({ input, packed }) => packed || exists(input)).map(({ name }) => name));
  // A name that is mistyped, or a folder that cannot be read, says nothing of the files that were not found.
  const seen = new Set([...all, ...found].map(nameOf));
  return { inputs, hasLeft: (name) => !present.has(name) && (isWhole || seen.has(name)) };
}
