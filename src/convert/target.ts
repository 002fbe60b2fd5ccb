import type { CodePage, Dialect, TargetOptions } from "../dialects/dialect.js";
import type { Format } from "../formats/format.js";
import type { Size } from "../ir/sink.js";
import { type Device, usableSize } from "../paint/device.js";
import { quote, TermconvError } from "../util/errors.js";
import { pickName } from "../util/names.js";
import { checkedString } from "./arguments.js";
import {
  findDialect,
  isSmallEntry,
  listDialects,
  listFormats,
  type StreamFormat,
  streamFormats,
  unlistedNames,
} from "./catalogue.js";
import { targetCodePage } from "./code-pages.js";
import { checkedSize, isSource, type SizeOption } from "./source.js";

export type Target =
  | { readonly name: string; readonly format: StreamFormat; readonly device?: undefined; readonly window?: undefined }
  | {
      readonly name: string;
      readonly format?: undefined;
      readonly dialect: Dialect;
      readonly device: Device;
      readonly codePage: CodePage | undefined;
      /** The painter's `size`. */
      readonly size: Size | undefined;
      /** What a source with no size of its own takes. */
      readonly window: Size | undefined;
    };

interface TargetRequest {
  readonly to?: string | undefined;
  readonly toSize?: SizeOption | undefined;
  readonly toCharset?: string | undefined;
  readonly toPalette?: string | undefined;
}

export type StillFormat = Format & Required<Pick<Format, "still">>;

export function stillFormat(given: string): StillFormat {
  const stills = listFormats().filter((format): format is StillFormat => format.still !== undefined);
  const names = stills.map(({ name, still }) => still.name ?? name);
  return stills[names.indexOf(pickName(given, names, "format"))];
}

const listTargets = (): string[] => [
  ...new Set([...listDialects().filter(({ device }) => device), ...streamFormats()].map(({ name }) => name)),
];

/** The names that `from` and `to` take, but for those of the terminals in terminfo. */
export const listNames = (): { sources: string[]; targets: string[] } => ({
  sources: listDialects()
    .filter(isSource)
    .map(({ name }) => name),
  targets: listTargets(),
});

/** A program for a machine of the target's own family knows its screen, so the target takes that one's palette. */
export function sharedPalette(
  target: Dialect,
  source: Dialect | undefined,
  given: string | undefined,
): string | undefined {
  if (!source?.palettes || (source.family ?? source.name) !== (target.family ?? target.name)) return undefined;
  const wanted = String(given ?? source.palettes[0]).toLowerCase();
  return target.devicePalettes?.find((name) => name === wanted);
}

function paletteOf({ name, devicePalettes }: Pick<Dialect, "name" | "devicePalettes">, given: string): string {
  if (devicePalettes) return pickName(given, devicePalettes, "palette");
  throw new TermconvError(`${name} has no other palette as a target: leave out --to-palette`);
}

export function resolveTarget(
  request: TargetRequest,
  traits: TargetOptions = {},
  source: { dialect?: Dialect | undefined; palette?: string | undefined } = {},
): Target {
  const { to = "xterm", toSize, toCharset, toPalette } = request;
  const lowerCase = checkedString(to, "to").toLowerCase();
  const format = streamFormats().find(({ name }) => name === lowerCase);
  if (format) {
    if (toCharset !== undefined) targetCodePage(undefined, format.name, toCharset);
    if (toPalette !== undefined) paletteOf(format, toPalette);
    return { name: format.name, format };
  }
  const known = findDialect(to);
  if (!known && isSmallEntry())
    throw new TermconvError(
      `this entry has no target ${quote(to)}, only ${listTargets().join(", ")}: import from "termconv"`,
    );
  if (known && !known.device)
    throw new TermconvError(`${known.name} is only a source: \`termconv list\` shows the targets`);
  const found = known ?? findDialect(pickName(to, listTargets(), "target", unlistedNames(to)));
  const dialect = found as Dialect & Required<Pick<Dialect, "device">>;
  const codePage = toCharset === undefined ? undefined : targetCodePage(dialect, dialect.name, toCharset);
  const palette =
    toPalette === undefined ? sharedPalette(dialect, source.dialect, source.palette) : paletteOf(dialect, toPalette);
  const device = dialect.device({
    ...traits,
    ...(codePage && { codePage }),
    ...(palette !== undefined && { palette }),
  });
  const given = toSize === undefined ? undefined : checkedSize(dialect, toSize);
  const size = given ?? (device.anySize ? undefined : dialect.size);
  const window = size && usableSize(device, size);
  return { name: dialect.name, dialect, device, codePage, size: device.modes ? given : size, window };
}
