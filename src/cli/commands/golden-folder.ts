// Which files `termconv golden` takes for captures.
import { basename } from "node:path";
import { GOLDEN_SUFFIX } from "../../golden/header.js";
import type { Verdict } from "../../golden/junit.js";
import { faultText } from "../../host/faults.js";
import { goldenReader } from "../../host/files.js";
import { isSpecial, placeOf, statOf } from "../../host/paths.js";
import { byteString } from "../../util/bytes.js";
import type { Flags } from "../args/flags.js";
import { type FoundFile, findFiles, skipNote } from "../io/folders.js";
import { say } from "../io/messages.js";
import { isStandardOutput } from "../io/output.js";
import { holdsReport } from "./golden-report.js";

/** What macOS and editors leave in a folder, in formats of their own. */
const TOOLS_FILE = /^\.(DS_Store$|[_#]|.*\.sw[a-p]$)/;
const DESCRIPTION = /^(README|LICEN[CS]E)(\.txt)?$|\.md$/;

/** A licence may have a form feed on a line of its own, and a file from DOS ends in 1A. */
const CONTROL_CODE = /[\0-\x08\x0b\x0e-\x19\x1b-\x1f\x80-\x9f]|\x1a(?!$)|\f(?![\r\n])/;
const TIMING = /^(([HIOS] )?\d+\.\d+ [^\n]*(\n|$))+[\dHIOS. ]*$/;

/**
 * The start of a file as text, or `undefined` if it cannot be read. It is then taken for a capture, whose check reports
 * the cause.
 */
function startOf(path: string): string | undefined {
  try {
    const bytes = goldenReader(path)?.(0) ?? new Uint8Array();
    const isWide = bytes[0] === 0xff && bytes[1] === 0xfe;
    const text = new TextDecoder(isWide ? "utf-16le" : "utf-8").decode(bytes, { stream: true });
    return text.includes("\ufffd") ? byteString(bytes) : text;
  } catch {
    return undefined;
  }
}

/** What a file in a folder is, if it is no capture. */
function otherKind(path: string): string | undefined {
  const name = basename(path);
  const holds = (test: (text: string) => boolean): boolean => {
    const text = startOf(path);
    return text !== undefined && test(text);
  };
  if (TOOLS_FILE.test(name)) return "another program's own file";
  if (name.endsWith(".timing") && holds((text) => text === "" || TIMING.test(text))) return "a timing file";
  if (!DESCRIPTION.test(name) && !name.startsWith(".")) return undefined;
  return holds((text) => !CONTROL_CODE.test(text)) ? "plain text about the folder" : undefined;
}

const isGoldenName = (name: string): boolean => name.endsWith(GOLDEN_SUFFIX) && !/^\.[_#]/.test(name);

/** A hidden folder belongs to some tool, so only golden files are taken from it. */
const isWanted = (name: string, { below }: Required<FoundFile>): boolean =>
  isGoldenName(name) || !/(^|[\\/])\.[^\\/]*[\\/]/.test(below);

export interface Found {
  readonly captures: readonly string[];
  readonly troubles: readonly Verdict[];
  readonly skipped: number;
}

/** The captures that the paths stand for. A golden file stands for its capture, which may be missing. */
export function findCaptures(paths: readonly string[], { quiet, verbose, output }: Flags): Found {
  const troubles: Verdict[] = [];
  const trouble = (name: string, cause: string): void =>
    void troubles.push({ name, status: "error", seconds: 0, message: `${name}: ${cause}` });
  const skipped = new Map<string, string>();
  const onFault = (error: unknown, folder: string): void => trouble(folder, faultText(error));
  const onSkip = ({ path }: FoundFile, what: string): void => void skipped.set(path, what);
  const lastReport = !isStandardOutput(output) && holdsReport(output) && placeOf(output);
  const captures = new Set<string>();
  for (const { path, below } of paths.flatMap((one) =>
    findFiles(one, paths.length > 1, { onFault, onSkip, evenIfHidden: isWanted }),
  )) {
    const isGolden =
      (below ? isGoldenName(basename(path)) : path.endsWith(GOLDEN_SUFFIX)) && !statOf(path + GOLDEN_SUFFIX);
    const capture = isGolden ? path.slice(0, -GOLDEN_SUFFIX.length) : path;
    const kind = below && !isGolden ? otherKind(path) : undefined;
    if (kind) skipped.set(path, kind);
    else if (isGolden && isSpecial(statOf(capture)))
      trouble(path, "its capture is a FIFO, a device or a socket: put a file there");
    else if (isGolden || !below || !lastReport || placeOf(path) !== lastReport) captures.add(capture);
  }
  for (const [path, what] of skipped) {
    if (captures.has(path) || what === "the output") skipped.delete(path);
    if (!captures.has(path) && (verbose || (!quiet && (what === "the output" || isSpecial(statOf(path))))))
      say(skipNote(path, what));
  }
  if (captures.size + troubles.length === 0)
    trouble(paths.join(", "), "there is nothing to check here: name captures, or their folder");
  return { captures: [...captures], troubles, skipped: skipped.size };
}
