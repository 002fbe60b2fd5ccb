// The one check of a stream against its golden file, for the command and for the vitest matcher.

import type { Note } from "../capture/filter.js";
import type { Input } from "../capture/stream.js";
import { type Comparison, compareSubjects } from "../compare/comparison.js";
import { SlowMask } from "../compare/mask-runner.js";
import { Rules } from "../compare/rules.js";
import { captureSubject, cleanSubject, type Subject } from "../compare/subject.js";
import { findDialect } from "../convert/catalogue.js";
import type { Steps } from "../convert/feed.js";
import type { View } from "../convert/option-types.js";
import { type Options, parseSize } from "../convert/options.js";
import { isAuto, resolveSource, type Source } from "../convert/source.js";
import { familyOf } from "../dialects/dialect.js";
import { asVersion1 } from "../ir/version-1.js";
import { faultIn, TermconvError } from "../util/errors.js";
import { formatHeader, GOLDEN_VERSION, type Settings, salvageSettings } from "./header.js";
import { GoldenReader } from "./reader.js";
import { checkSetting, type GoldenOptions, recordedFilters, recordedOptions, settingsFor } from "./settings.js";
import { DamagedGolden, type ReadAt } from "./text-cursor.js";
import { isVerbatim } from "./verbatim.js";
import { type WriteText, writeGolden } from "./writer.js";

interface CheckRequest {
  /** The golden file's name, for messages, and its bytes if it exists. */
  readonly name: string;
  readonly readAt: ReadAt | undefined;
  /** In an update, a damaged file counts as different and keeps its settings. In a plain check it is an error. */
  readonly updating: boolean;
  /** These options take the place of those that the file records. */
  readonly given: GoldenOptions;
  /** If this is set, the file supplies only the source's options, and those only if no dialect is given. */
  readonly givenDecides?: boolean;
  /** The flag that updates the file, for messages. */
  readonly updateFlag: string;
  readonly stream: {
    readonly name: string;
    /** `timing` is a path from the golden file's folder. */
    open(timing: string | undefined): Input;
    readonly note?: Note;
    /** A session's stream needs no filter and no guess, and its source is known. */
    readonly source?: Source | undefined;
    /** These are a test's own bytes, and not a file, so no filter runs on a guess if the golden file records none. */
    readonly isClean?: boolean;
  };
}

export interface Check {
  /** `outdated` means that the file matches, but an update would write it differently. */
  readonly state: "same" | "outdated" | "different" | "missing";
  /** Why the stream does not match the file, on one line. */
  readonly reason: string;
  readonly comparison?: Comparison | undefined;
  readonly version?: number | undefined;
  /** The stream. It is missing if it could not be read as the file says. */
  readonly subject?: Subject;
  /** Writes the golden file that the stream gives now. */
  write(put: WriteText): Steps;
}

const SOURCE_SETTINGS = {
  dialect: "from",
  size: "size",
  palette: "palette",
  charset: "charset",
  option: "dialectOptions",
} as const;

/** The stream as it was read when golden files of that earlier version were written. */
function readAsVersion(version: number, { source: { dialect, options }, ...subject }: Subject): Subject {
  const createParser: typeof dialect.createParser = (sink, given) =>
    dialect.createParser(version === 1 ? asVersion1(sink) : sink, { ...given, forEarlierGolden: true });
  return { ...subject, source: { dialect: { ...dialect, createParser }, options } };
}

type Stored = { readonly golden?: GoldenReader; readonly settings: Settings };

function readStored({ name, readAt, updating }: CheckRequest): Stored {
  let settings: Settings = {};
  if (!readAt) return { settings };
  try {
    if (updating) settings = salvageSettings(readAt, checkSetting);
    const golden = new GoldenReader(readAt);
    return { golden, settings: golden.header.settings };
  } catch (error) {
    // Not even an update may replace a file that a newer termconv wrote.
    if (updating && error instanceof DamagedGolden) return { settings };
    throw faultIn(name, error);
  }
}

/** A file keeps its view. A new one holds a history, unless it is of a session, whose steps depend on its timing. */
function viewToUse({ given, stream }: CheckRequest, { golden, settings }: Stored): View {
  return given.by ?? recordedOptions(settings).by ?? (golden || stream.source ? "transcript" : "history");
}

function optionsToUse(request: CheckRequest, stored: Stored): GoldenOptions {
  const { given, givenDecides } = request;
  const by = viewToUse(request, stored);
  if (givenDecides && given.from !== undefined) return { ...given, by };
  const recorded = recordedOptions(stored.settings);
  const { from, size, palette, charset, guesses } = recorded;
  const defined = Object.entries(given).filter(([, value]) => value !== undefined);
  return {
    ...(givenDecides ? { from, size, palette, charset, guesses } : recorded),
    ...(given.size && { guesses: undefined }),
    ...Object.fromEntries(defined),
    dialectOptions: { ...recorded.dialectOptions, ...given.dialectOptions },
    by,
  };
}

/** The machine that a golden file is of, if the stream is read as another's. */
function otherMachine({ header: { settings } }: GoldenReader, { source }: Subject): Source | undefined {
  const recorded = recordedOptions(settings);
  const dialect = findDialect(recorded.from ?? "");
  return dialect?.createParser && dialect.name !== source.dialect.name ? resolveSource(recorded) : undefined;
}

/** A port has the text of its original, but its machine takes other steps to draw that, and is left in its own state. */
function rulesToCompare(
  { given }: CheckRequest,
  rules: Rules,
  drawnBy: Source | undefined,
  { source }: Subject,
): Rules {
  const isPort = drawnBy && familyOf(drawnBy.dialect) !== familyOf(source.dialect);
  return isPort && given.by === undefined && rules.by === "history" ? rules.viewing("transcript") : rules;
}

function differenceInWords(
  { name, updateFlag }: CheckRequest,
  { header, holdings }: GoldenReader,
  { by }: Rules,
): string {
  const reason = `it differs from ${name}`;
  if (by !== holdings.by && (by !== "transcript" || holdings.by !== "history"))
    return `${reason}, which holds a ${holdings.by} and not a ${by}: ${updateFlag} writes that`;
  if (header.version === GOLDEN_VERSION) return reason;
  return `${reason}; release 0.${header.version} wrote that file, and if it misread the capture, ${updateFlag} writes it as it is read now`;
}

/** Throws with the line of the header that has a refused setting. That is not damage, since it may only need a plug-in. */
function blameHeader({ name, given }: CheckRequest, { header }: GoldenReader, options: Options): void {
  for (const [setting, option] of Object.entries(SOURCE_SETTINGS)) {
    const line = header.lines[setting];
    try {
      if (!isAuto(options.from)) resolveSource({ from: options.from, [option]: options[option] });
    } catch (error) {
      if (line !== undefined && (setting === "option" || given[option] === undefined))
        throw faultIn(`${name}: line ${line}`, error);
      return;
    }
  }
}

function filteredSubject(
  { stream, updating }: CheckRequest,
  { golden, settings }: Stored,
  options: GoldenOptions,
  onUnsuited: (filter: string) => void,
): Subject {
  const names = recordedFilters(settings);
  const version1 = golden?.header.version === 1;
  // A check assumes the window that the file was written with. An update infers it afresh.
  const [inferred] = settings["inferred-size"] ?? [];
  const sizes = golden && !updating && { window: inferred ? parseSize(inferred) : ("default" as const), version1 };
  const infersNoOptions = golden !== undefined && !updating && golden.header.version < GOLDEN_VERSION;
  const earlier = names && { names, exactly: !updating, onUnsuited };
  return captureSubject(
    stream.name,
    () => stream.open(options.timing),
    { ...options, ...sizes, earlier, infersNoOptions, name: options.name ?? stream.name },
    stream.note ?? (() => {}),
  );
}

function* judge(
  request: CheckRequest,
  golden: GoldenReader | undefined,
  subject: Subject,
  options: GoldenOptions,
): Steps<Check> {
  const { name, readAt, updateFlag } = request;
  const rules = new Rules(options);
  const version = golden?.header.version;
  const found = { subject, version, write: (put: WriteText) => writeGolden(subject, options, rules, put) };
  if (!golden)
    return {
      ...found,
      state: readAt ? "different" : "missing",
      reason: `${name} is missing: make it with ${updateFlag}`,
    };
  if (!golden.packing.withStyles && !rules.ignoreStyle)
    return { ...found, state: "different", reason: `${name} holds no styles: add them with ${updateFlag}` };
  const read = golden.header.version < GOLDEN_VERSION ? readAsVersion(golden.header.version, subject) : subject;
  const drawnBy = otherMachine(golden, subject);
  try {
    if (drawnBy || !(yield* isVerbatim(read, rules.between(undefined, read.source, golden.holdings), golden))) {
      const sides = [{ name, golden, drawnBy }, read] as const;
      const comparison = yield* compareSubjects(sides, rulesToCompare(request, rules, drawnBy, subject));
      if (!comparison.equal)
        return { ...found, state: "different", comparison, reason: differenceInWords(request, golden, rules) };
    }
  } catch (error) {
    if (error instanceof DamagedGolden && request.updating)
      return { ...found, state: "different", reason: error.message };
    throw error;
  }
  const isCurrent =
    version === GOLDEN_VERSION &&
    formatHeader(golden.header.settings) === formatHeader(settingsFor(subject, options, rules));
  return { ...found, state: isCurrent ? "same" : "outdated", reason: "" };
}

/**
 * The ways to read the stream. There are two for a file that does not record its filters, since it may have been made in
 * either way. If none matches, the first is the one that is reported and written.
 */
function readingsFor(
  request: CheckRequest,
  stored: Stored,
  options: GoldenOptions,
  filtered: () => Subject,
): (() => Subject)[] {
  const { stream, given, updating } = request;
  const cleanWith = (guesses: Options["guesses"]) => (): Subject =>
    cleanSubject(
      stream.name,
      stream.source ?? resolveSource({ ...options, guesses }),
      () => stream.open(undefined).stream,
    );
  const clean = cleanWith(options.guesses);
  const { raw, undo, keep, timing } = options;
  const isSilent = stored.golden && !(stored.settings.filters || raw || undo || keep || timing);
  if (stream.source) return [clean];
  // Guesses come with bytes that `openCapture` has unwrapped.
  if (given.guesses)
    return isSilent && !updating ? [clean, cleanWith(recordedOptions(stored.settings).guesses)] : [clean];
  const version1 = stored.golden?.header.version === 1;
  if (isSilent && stream.isClean) return version1 ? [clean, filtered] : [clean];
  return isSilent && !version1 && !updating ? [filtered, clean] : [filtered];
}

export function* checkGolden(request: CheckRequest): Steps<Check> {
  const { name, updateFlag } = request;
  const stored = readStored(request);
  const { golden } = stored;
  const options = optionsToUse(request, stored);
  const unsuited = new Set<string>();
  const filtered = (): Subject => filteredSubject(request, stored, options, (filter) => unsuited.add(filter));
  try {
    const [first, second] = readingsFor(request, stored, options, filtered);
    const check = yield* judge(request, golden, first(), options);
    if (check.state !== "different" || !second) return check;
    const other = yield* judge(request, readStored(request).golden, second(), options);
    return other.state === "different" ? check : other;
  } catch (error) {
    if (error instanceof DamagedGolden || error instanceof SlowMask) throw faultIn(name, error);
    if (golden) blameHeader(request, golden, options);
    if (unsuited.size === 0 || !(error instanceof TermconvError)) throw error;
    const filters = [...unsuited].join(", ");
    const reason = `it no longer suits a filter that ${name} records (${filters}): if that is meant, run ${updateFlag}`;
    const write = (): never => {
      throw error;
    };
    return { state: "different", reason, write };
  }
}
