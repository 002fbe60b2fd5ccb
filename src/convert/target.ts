import type { CodePage, Dialect, TargetOptions } from "../dialects/dialect.js";
import { findDialect, isPlugin, listDialects, unlistedNames } from "../dialects/registry.js";
import { STREAM_FORMATS, type StreamFormat } from "../formats/registry.js";
import type { Size } from "../ir/sink.js";
import { type Device, usableSize } from "../paint/device.js";
import { TermconvError } from "../util/errors.js";
import { pickName } from "../util/names.js";
import { checkedString } from "./arguments.js";
import { targetCodePage } from "./code-pages.js";
import { checkedSize, type SizeOption } from "./source.js";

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
}

export function resolveTarget({ to = "xterm", toSize, toCharset }: TargetRequest, traits: TargetOptions = {}): Target {
  const lowerCase = checkedString(to, "to").toLowerCase();
  const format = STREAM_FORMATS.find(({ name }) => name === lowerCase);
  // A plug-in keeps its name even if a format has been given the same since.
  if (format && !isPlugin(format.name)) {
    if (toCharset !== undefined) targetCodePage(undefined, format.name, toCharset);
    return { name: format.name, format };
  }
  const known = findDialect(to);
  if (known && !known.device)
    throw new TermconvError(`${known.name} is only a source: \`termconv list\` shows the targets`);
  const names = [...listDialects().filter(({ device }) => device), ...STREAM_FORMATS].map(({ name }) => name);
  const found = known ?? findDialect(pickName(to, names, "target", unlistedNames(to)));
  const dialect = found as Dialect & Required<Pick<Dialect, "device">>;
  const codePage = toCharset === undefined ? undefined : targetCodePage(dialect, dialect.name, toCharset);
  const device = dialect.device({ ...traits, ...(codePage && { codePage }) });
  const given = toSize === undefined ? undefined : checkedSize(dialect, toSize);
  const size = given ?? (device.anySize ? undefined : dialect.size);
  const window = size && usableSize(device, size);
  return { name: dialect.name, dialect, device, codePage, size: device.modes ? given : size, window };
}
