// The shapes that release 0.1 gave to plug-ins. They are turned into the present ones here, and nowhere else.
import type { Setup, Sink } from "../ir/sink.js";
import { fromVersion1 } from "../ir/version-1.js";
import { type Controls, type Device, type Inks, type SettableInks, withWrapOff } from "../paint/device.js";
import { TermconvError } from "../util/errors.js";
import type { Dialect, DialectOptions, Parser, ParserOptions, TargetOptions } from "./dialect.js";
import { Carriage } from "./kit/carriage.js";
import { isPlugin } from "./registry.js";

export type ReleasedSink = Omit<Sink, "feed" | "join" | "reverse" | "charset" | "shape" | "border">;

export interface ReleasedDevice extends Controls {
  /** The bytes that draw each code point. Without it the target takes UTF-8. */
  readonly glyphs?: ReadonlyMap<number, string>;
  /** The picture starts at the cursor, among other output, rather than on a screen of its own. */
  readonly inline?: boolean;
  /**
   * What follows a glyph in the last column:
   * - `wraps`: the cursor goes to the next row at once, scrolling at the bottom.
   * - `parks`: the same, but the scroll waits for the next glyph.
   * - `waits`: the wrap waits for the next glyph, and so does the scroll of a `newline`.
   * - `stays`: the cursor stays on its row.
   */
  readonly edge: "wraps" | "parks" | "waits" | "stays";
  /** Makes a wrap or scroll that is waiting happen now. */
  readonly settle?: string;
  /** Sent before and after a glyph in the last column, these keep it from wrapping. */
  readonly holdWrap?: readonly [string, string];
  /** A `newline` is not safe straight after a wrap. */
  readonly moveAfterWrap?: boolean;
  readonly inks?: Pick<Inks, "palette" | "ink" | "paper" | "papers"> & { readonly mixer?: SettableInks };
}

export interface ReleasedParserOptions extends Omit<ParserOptions, "dialectOptions"> {
  /** A SAUCE record asked for bright backgrounds in place of blinking. */
  readonly iceColors?: boolean | undefined;
}

export interface ReleasedDialect extends Omit<Dialect, "createParser" | "device" | "options" | "unixTty"> {
  createParser?(sink: ReleasedSink, options: ReleasedParserOptions): Parser;
  device?(options: TargetOptions): ReleasedDevice;
}

/** A parser's cursor, and the steps that most machines build their rules from. */
export class ReleasedCarriage extends Carriage {
  constructor(sink: ReleasedSink, setup: Setup) {
    // Its steps use no op that has been added since.
    super(sink as Sink, setup);
  }
}

/** No plug-in could have these names. Any other that it has, it keeps, even if a later release has it built in. */
// biome-ignore format: a list
export const RELEASED_NAMES = [
  "auto", "xterm", "symshell", "symshell-manual", "cpc", "conio", "conio-hires", "conio-color", "amiga", "amiga-os4",
  "amiga-ansi", "portfolio", "portfolio-calls", "ansi-bbs", "ir", "text", "ansi-text", "html", "asciicast",
];

/** Whether termconv has had this dialect only since that release, so that no older script can depend on it. */
export const isNewBuiltIn = (name: string): boolean => !RELEASED_NAMES.includes(name) && !isPlugin(name);

const ICE_COLORS = "ice-colors";

/** A source's own options. Release 0.1 had only one, under a name of its own. */
export function dialectOptionsIn(source: {
  dialectOptions?: DialectOptions | undefined;
  iceColors?: boolean | undefined;
}): DialectOptions {
  const { dialectOptions, iceColors } = source;
  return { ...(iceColors !== undefined && { [ICE_COLORS]: iceColors === true }), ...dialectOptions };
}

const EDGES: Readonly<Record<ReleasedDevice["edge"], Partial<Device>>> = {
  wraps: { autoWrap: true },
  parks: { autoWrap: true, wrapScrollWaits: true },
  waits: { autoWrap: true, wrapWaits: true, newlineScrollWaits: true },
  stays: {},
};

// biome-ignore format: a list
const DEVICE_FIELDS = [
  "glyphs", "moveAfterWrap", "newline", "carriageReturn", "home", "moveTo", "toColumn", "up", "down", "left", "right",
  "erasesWith", "clear", "eraseToRowEnd", "eraseCells", "insertRows", "deleteRows", "scroll", "attrs", "choosePen", "pen",
  "showCursor", "hideCursor", "bell", "reset", "modes",
] as const;

// biome-ignore format: a list
const DIALECT_FIELDS = [
  "name", "summary", "size", "sizes", "windowed", "palettes", "codes", "charset", "keyboard", "term",
  "reply", "clues", "family",
] as const;

/** Copies just these fields, so that no other is taken for one that has been added since. Methods keep their `this`. */
function pick<Source, Field extends keyof Source>(source: Source, fields: readonly Field[]): Pick<Source, Field> {
  const entries = fields.map((field) => {
    const value = source[field];
    return [field, typeof value === "function" ? value.bind(source) : value];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function adaptDevice(device: ReleasedDevice): Device {
  if (!Object.hasOwn(EDGES, device?.edge))
    throw new TermconvError(
      `its "device" needs a "newline" and an "edge" (${Object.keys(EDGES).join(", ")}), or the dialect "api: 2"`,
    );
  const { edge, inline, settle, holdWrap, inks } = device;
  return {
    ...pick(device, DEVICE_FIELDS),
    ...EDGES[edge],
    endWait: settle,
    lastColumn: holdWrap && withWrapOff(holdWrap[0], holdWrap[1], edge === "stays"),
    inks: inks && {
      ...pick(inks, ["palette", "ink", "paper", "papers"]),
      settable: inks.mixer && pick(inks.mixer, ["colours", "count", "set"]),
    },
    sharesScreen: inline,
    hasScrollback: inline,
    anySize: inline,
    suitsTty: inline,
  };
}

function adaptParser(create: NonNullable<ReleasedDialect["createParser"]>): Dialect["createParser"] {
  return (sink, { dialectOptions, ...options }) =>
    create(fromVersion1(sink), { ...options, iceColors: dialectOptions?.[ICE_COLORS] as boolean | undefined });
}

export function adaptDialect(dialect: ReleasedDialect): Dialect {
  const { createParser, device, capture } = pick(dialect, ["createParser", "device", "capture"]);
  const isModern = capture?.encoding === "utf8";
  return {
    ...pick(dialect, DIALECT_FIELDS),
    createParser: createParser && adaptParser(createParser),
    device: device && ((options) => adaptDevice(device(options))),
    options: [{ name: ICE_COLORS, summary: "", unlisted: true }],
    unixTty: isModern,
    capture: { ...capture, takesRecordedSize: isModern },
  };
}
