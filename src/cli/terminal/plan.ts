import { type ConvertOptions, DEFAULT_BAUD, type HostOptions } from "../../convert/conversion.js";
import { hasSize, sizesInWords } from "../../convert/source.js";
import { resolveTarget, type Target } from "../../convert/target.js";
import { statOf } from "../../host/paths.js";
import { MAX_SIZE, type Size, sizeName } from "../../ir/sink.js";
import { TermconvError } from "../../util/errors.js";
import type { Flags } from "../args/flags.js";
import { noteIdleFlags, PIXEL_FLAGS } from "../args/idle-flags.js";
import { refuseBinaryOnTty } from "../io/output.js";
import { loadTransliteration } from "../loading.js";
import { terminalTraits } from "./terminal-traits.js";
import { takeOutput } from "./tty.js";

export function terminalSize(): Size | undefined {
  const { isTTY, columns, rows } = process.stdout;
  return isTTY && columns > 0 && rows > 0
    ? { cols: Math.min(columns, MAX_SIZE.cols), rows: Math.min(rows, MAX_SIZE.rows) }
    : undefined;
}

const isLegacy = ({ device }: Target): boolean => device !== undefined && !device.suitsTty;

/** It is a terminal that people sit at, rather than a computer's console. */
export const isTerminal = (target: Target): boolean => !target.format && target.dialect.terms !== undefined;

const isOwnTerminal = (target: Target): boolean =>
  !target.format && target.dialect.terms?.includes(process.env.TERM ?? "") === true;

function ownSize(target: Target): Size | undefined {
  const size = terminalSize();
  if (!size || target.format || hasSize(target.dialect, size)) return size;
  const cure = `make it ${sizesInWords(target.dialect)}, or set TERM to what this terminal is`;
  throw new TermconvError(`this window is ${sizeName(size)}, which ${target.name} cannot address: ${cure}`);
}

function idleFlags({ format, device }: Target, { index }: Flags): (keyof Flags)[] {
  const pixels = format?.stream.heeds.includes("pixels") || index ? [] : PIXEL_FLAGS;
  if (!format) return ["lineBuffered", "join", ...pixels, ...(device.choosePen ? [] : ["colorDepth" as const])];
  const optional = (["colors", "lineBuffered", "join"] as const).filter((name) => !format.stream.heeds.includes(name));
  return [
    "toSize",
    "fit",
    "clear",
    ...(format.isExact ? ["reveal" as const] : []),
    ...pixels,
    ...optional,
    ...(format.stream.writesAtEnd ? (["charDelay", "lineDelay"] as const) : []),
    ...(format.stream.writesAtEnd && !format.stream.timed ? ["baud" as const] : []),
    ...(optional.includes("colors") ? ["colorDepth" as const] : []),
  ];
}

/** A bell is for a terminal. In a pipe or a file it would only stop a pager, or sound at some later `cat`. */
function isHeard({ link, output }: Flags, toStdout: boolean): boolean {
  if (toStdout) return process.stdout.isTTY === true;
  return link !== undefined || (output !== undefined && statOf(output)?.isCharacterDevice() === true);
}

/** A target, with what the flags and the place that it is written to say about it. */
export interface TargetPlan {
  readonly target: Target;
  readonly options: Omit<ConvertOptions, "from">;
  readonly host: HostOptions;
  /** Its size is the terminal's, and changes with it. */
  readonly followsWindow: boolean;
  /** It is the user's own terminal, and asks for a pause where another would need padding. */
  readonly obeysXoff: boolean;
}

/** `toStdout` is false for a file or a link, whose bytes must not depend on the user's window. */
export async function planTarget(flags: Flags, toStdout: boolean, onSerialLink = false): Promise<TargetPlan> {
  let target = resolveTarget(flags);
  noteIdleFlags(flags, idleFlags(target, flags), `for ${target.name} as the target`);
  const onTty = toStdout && process.stdout.isTTY === true;
  if (target.format) refuseBinaryOnTty(target.format, flags, toStdout);
  const isOwn = onTty && isOwnTerminal(target);
  if (onTty && isLegacy(target)) {
    if (!flags.force && !isOwn) {
      const cure = `write them to a file with -o, pipe them to \`termconv -f ${target.name}\`, or insist with --force`;
      throw new TermconvError(`${target.name} bytes would garble this terminal: ${cure}`);
    }
    // A 0A may be a parameter, so the tty must not put a CR before it.
    takeOutput();
  }
  const followsWindow = onTty && target.device?.anySize === true && flags.toSize === undefined;
  const { to, toCharset, toPalette, colors, fit, lineBuffered, join, scale, border, reveal } = flags;
  const toSize = flags.toSize ?? (followsWindow ? terminalSize() : isOwn ? ownSize(target) : undefined);
  // A terminal in use has something on its screen, and its cursor may be anywhere.
  const clear = flags.clear || isOwn || (flags.link !== undefined && isTerminal(target));
  const baud = flags.baud ?? (onSerialLink ? DEFAULT_BAUD : undefined);
  target = resolveTarget({ ...flags, toSize });
  // A recording is played on some other terminal.
  const { colorDepth, terminal } = terminalTraits(flags, toStdout && !target.format?.stream.timed ? process.env : {});
  if (target.device?.glyphs ?? target.device?.glyphSets) await loadTransliteration();
  const font = flags.font === undefined ? undefined : await (await import("../io/font.js")).loadFont(flags.font);
  return {
    target,
    options: {
      to,
      toSize,
      toCharset,
      toPalette,
      colors,
      fit,
      clear,
      lineBuffered,
      join,
      baud,
      colorDepth,
      scale,
      border,
      reveal,
    },
    host: {
      terminal,
      font,
      leaveBelow: onTty,
      silent: !isHeard(flags, toStdout) && target.device?.suitsTty,
    },
    followsWindow,
    obeysXoff: isOwn && isLegacy(target) && target.device?.hasFlowControl === true,
  };
}
