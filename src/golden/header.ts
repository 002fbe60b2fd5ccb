import { quote, TermconvError } from "../util/errors.js";
import { parseJson, safeJson } from "../util/json-lines.js";
import { DamagedGolden, MERGE_MARKER, type ReadAt, TextCursor } from "./text-cursor.js";

/**
 * Earlier versions have the same syntax, but hold less: see `Rules.seesAll`. The transcript of version 1 has only the
 * lines that left the top of the main screen.
 */
export const GOLDEN_VERSION = 3;
export const GOLDEN_SUFFIX = ".golden";

/** All that shaped a golden file. A flag has its own name, and `yes` if it takes no value. */
export type Settings = Readonly<Partial<Record<(typeof SETTINGS)[number], readonly string[]>>>;

// biome-ignore format: a list
const SETTINGS = [
  "dialect", "size", "inferred-size", "palette", "charset", "option", "raw", "undo", "keep", "filters", "timing",
  "by", "join", "ignore-style", "mask", "mask-regexp",
] as const;
/** Version 1 gave this option a line of its own. */
const VERSION_1_OPTION = "ice-colors";
/** The values of these settings may hold anything, so they are written as JSON strings. */
const QUOTED = ["mask", "mask-regexp", "timing"];
const REPEATED = ["option", "undo", "keep", "mask", "mask-regexp"];
const SETTING = new RegExp(`^(${SETTINGS.join("|")}|${VERSION_1_OPTION}): (.+)$`, "s");
const MOST_SETTINGS = 10_000;

export interface Header {
  readonly version: number;
  readonly settings: Settings;
  /** The number of each setting's last line. */
  readonly lines: Readonly<Record<string, number>>;
}

/** Throws if a value is not one that its setting can have. */
type SettingCheck = (name: string, value: string) => void;

export function formatHeader(settings: Settings): string {
  const lines = SETTINGS.flatMap((name) =>
    (settings[name] ?? []).map((value) => `${name}: ${QUOTED.includes(name) ? safeJson(value) : value}\n`),
  );
  return `termconv golden ${GOLDEN_VERSION}\n${lines.join("")}`;
}

/** Adds the setting on the cursor's line to `settings`. Returns false if that line is not a setting. */
function takeSetting(cursor: TextCursor, settings: Record<string, string[]>, check: SettingCheck): boolean {
  const { number } = cursor;
  const found = number > MOST_SETTINGS ? undefined : cursor.take(SETTING);
  if (!found) return false;
  const [name, written] = found[0] === VERSION_1_OPTION ? ["option", found[0]] : found;
  const value = QUOTED.includes(name) ? parseJson(written) : written;
  if (typeof value !== "string") throw cursor.damaged(`the ${name} is not in double quotes`, number);
  if (!REPEATED.includes(name) && (settings[name]?.[0] ?? value) !== value)
    throw cursor.damaged(`an earlier line gives another ${quote(name)}`, number);
  try {
    check(name, value);
  } catch (error) {
    throw error instanceof TermconvError ? cursor.damaged(error.message, number) : error;
  }
  settings[name] = [...(settings[name] ?? []), value];
  return true;
}

function takeVersion(cursor: TextCursor): number {
  const { number } = cursor;
  const version = Number(cursor.expect(/^termconv golden ([1-9]\d*)$/, `"termconv golden ${GOLDEN_VERSION}"`)[0]);
  if (version <= GOLDEN_VERSION) return version;
  throw new TermconvError(
    `line ${number} gives version ${version}, newer than this termconv reads (${GOLDEN_VERSION}): upgrade termconv`,
  );
}

export function readHeader(cursor: TextCursor, check: SettingCheck): Header {
  const version = takeVersion(cursor);
  const settings: Record<string, string[]> = {};
  const lines: Record<string, number> = {};
  for (let { line, number } = cursor; takeSetting(cursor, settings, check); { line, number } = cursor)
    lines[line?.split(":")[0] ?? ""] = number;
  if (!settings.dialect) cursor.expect(/^dialect: ./, "the dialect");
  return { version, settings, lines };
}

/** The valid lines of a damaged header, so that an update keeps its flags. In a merge conflict it takes our side. */
export function salvageSettings(readAt: ReadAt, check: SettingCheck): Settings {
  const settings: Record<string, string[]> = {};
  const passDamage = (step: () => void): void => {
    try {
      step();
    } catch (error) {
      if (!(error instanceof DamagedGolden)) throw error;
    }
  };
  passDamage(() => {
    let isOurs = true;
    for (const cursor = new TextCursor(readAt); cursor.line !== undefined && cursor.number < MOST_SETTINGS; ) {
      const { line, number } = cursor;
      if (line.startsWith("text: ")) break;
      if (MERGE_MARKER.test(line)) isOurs = /^[<>]/.test(line);
      else if (line.startsWith("termconv golden")) passDamage(() => takeVersion(cursor));
      else if (isOurs) passDamage(() => takeSetting(cursor, settings, check));
      if (cursor.number === number && cursor.line === line) cursor.advance();
    }
  });
  return settings;
}
