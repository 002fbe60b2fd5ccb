import { type Dialect, familyOf, type TargetOptions } from "../dialects/dialect.js";
import type { Emitter, StreamContext, StreamFormat } from "../formats/format.js";
import type { FontFile } from "../formats/pictures/glyphs/font.js";
import type { Size } from "../ir/sink.js";
import { type Device, usableSize } from "../paint/device.js";
import type { PaintOptions } from "../paint/painter.js";
import { quote, TermconvError } from "../util/errors.js";
import { pickName } from "../util/names.js";
import { needWholePicture } from "../views/whole-picture.js";
import { findDialect, isSmallEntry, listDialects, listFormats, streamFormats, table } from "./catalogue.js";
import { targetCodePage } from "./code-pages.js";
import type { Options } from "./options.js";
import { checkedSize, isSource, type Source } from "./source.js";

/** What is known of the place that the output goes to. */
export interface Outlet extends Pick<TargetOptions, "background" | "dumb">, Pick<PaintOptions, "leaveBelow"> {
  /** The output is a file or a pipe, so it gets no bell, which would only stop a pager or sound at some later `cat`. */
  readonly isFile?: boolean;
  /** The terminal may show text that has the style "conceal". */
  readonly mayShowConcealed?: boolean;
}

interface AnyTarget {
  readonly name: string;
  readonly options: Options;
  readonly outlet: Outlet;
  readonly font: FontFile | undefined;
}

interface FormatTarget extends AnyTarget {
  readonly format: StreamFormat;
  readonly device?: undefined;
  readonly window?: undefined;
}

export interface MachineTarget extends AnyTarget {
  readonly format?: undefined;
  readonly dialect: Dialect & Required<Pick<Dialect, "device">>;
  readonly device: Device;
  /** What the device was made with. */
  readonly deviceOptions: TargetOptions;
  /** The painter's `size`. */
  readonly size: Size | undefined;
  /** The size that a source takes if it has none of its own. */
  readonly window: Size | undefined;
}

/** What is written, and how. One target can serve any number of conversions. */
export type Target = FormatTarget | MachineTarget;

const listTargets = (): string[] => [
  ...new Set([...listDialects().filter(({ device }) => device), ...streamFormats()].map(({ name }) => name)),
];

/** The names that `from` and `to` take, except for those of the terminals in terminfo. */
export const listNames = (): { sources: string[]; targets: string[] } => ({
  sources: listDialects()
    .filter(isSource)
    .map(({ name }) => name),
  targets: listTargets(),
});

/** A program for a machine of the target's own family knows its screen, so the target takes that one's palette. */
export function sharedPalette(target: Dialect, source: Dialect, given: string | undefined): string | undefined {
  if (!source.palettes || familyOf(source) !== familyOf(target)) return undefined;
  const wanted = given ?? source.palettes[0];
  return target.devicePalettes?.find((name) => name === wanted);
}

function paletteOf({ name, devicePalettes }: Pick<Dialect, "name" | "devicePalettes">, given: string): string {
  if (devicePalettes) return pickName(given, devicePalettes, "palette");
  throw new TermconvError(`${name} has no other palette as a target: leave out --to-palette`);
}

export const findFormat = (name: string): StreamFormat | undefined =>
  streamFormats().find((format) => format.name === name.toLowerCase());

const fontOf = ({ font }: Options): FontFile | undefined => font && table("readFontFile")(font);

export function formatTarget(format: StreamFormat, options: Options = {}, outlet: Outlet = {}): Target {
  if (options.toCharset !== undefined) targetCodePage(undefined, format.name, options.toCharset);
  if (options.toPalette !== undefined) paletteOf(format, options.toPalette);
  return { name: format.name, format, options, outlet, font: fontOf(options) };
}

function targetDialect(name: string): MachineTarget["dialect"] {
  const known = findDialect(name);
  if (!known && isSmallEntry())
    throw new TermconvError(
      `this entry has no target ${quote(name)}, only ${listTargets().join(", ")}: import from "termconv"`,
    );
  if (!known) throw table("wrongName")(name, listTargets(), "target");
  if (!known.device) throw new TermconvError(`${known.name} is only a source: \`termconv list\` shows the targets`);
  return known as MachineTarget["dialect"];
}

export function withSize(target: Omit<MachineTarget, "size" | "window">, wanted: Size | undefined): MachineTarget {
  const { dialect, device } = target;
  const given = wanted && checkedSize(dialect, wanted);
  const size = given ?? (device.anySize ? undefined : dialect.size);
  return { ...target, size: device.modes ? given : size, window: size && usableSize(device, size) };
}

export function resolveTarget(options: Options, outlet: Outlet = {}): Target {
  const { to = "xterm", toSize, toCharset, toPalette, colorDepth = "truecolor", baud } = options;
  const format = findFormat(to);
  if (format) return formatTarget(format, options, outlet);
  const dialect = targetDialect(to);
  const deviceOptions = {
    colorDepth,
    baud,
    background: outlet.background,
    dumb: outlet.dumb,
    codePage: toCharset === undefined ? undefined : targetCodePage(dialect, dialect.name, toCharset),
    palette: toPalette === undefined ? undefined : paletteOf(dialect, toPalette),
  };
  const device = dialect.device(deviceOptions);
  return withSize(
    { name: dialect.name, dialect, device, deviceOptions, options, outlet, font: fontOf(options) },
    toSize,
  );
}

/** The target's device, with the palette that it shares with this source. */
export function deviceFor({ dialect, device, deviceOptions }: MachineTarget, source: Source): Device {
  const palette = deviceOptions.palette ?? sharedPalette(dialect, source.dialect, source.options.palette);
  return palette === deviceOptions.palette ? device : dialect.device({ ...deviceOptions, palette });
}

/** The target of `termconv screen`: a format that takes a whole stream, and writes only its last screen. */
export function resolveStill(options: Options, outlet: Outlet = {}): FormatTarget {
  const stills = listFormats().flatMap(({ still, ...format }) =>
    still ? [{ ...format, name: still.name ?? format.name, still }] : [],
  );
  const names = stills.map(({ name }) => name);
  const { still, ...format } = stills[names.indexOf(pickName(options.format ?? "text", names, "format"))];
  const open = ({ lineBuffered: _, ...context }: StreamContext): Emitter => ({
    end: needWholePicture(context.screen),
    strips: () => still.write(context),
  });
  const stream = { heeds: still.heeds, writesAtEnd: true, isStill: true, open };
  return { name: format.name, format: { ...format, stream }, options, outlet, font: fontOf(options) };
}
