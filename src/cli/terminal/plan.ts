import { table } from "../../convert/catalogue.js";
import type { Options } from "../../convert/options.js";
import { hasSize, sizesInWords } from "../../convert/source.js";
import { findFormat, type MachineTarget, resolveTarget, type Target, withSize } from "../../convert/target.js";
import { blame } from "../../host/faults.js";
import { statOf } from "../../host/paths.js";
import { MAX_SIZE, type Size, sizeName } from "../../ir/sink.js";
import { termOf } from "../../live/environment.js";
import { TermconvError } from "../../util/errors.js";
import type { Flags } from "../args/flags.js";
import { noteIdleFlags, PIXEL_FLAGS } from "../args/idle-flags.js";
import { fontBytes, inputName } from "../io/input.js";
import { refuseBinaryOnTty } from "../io/output.js";
import { loadTransliteration } from "../loading.js";
import { terminalTraits } from "./traits.js";
import { takeOutput } from "./tty.js";

export function terminalSize(): Size | undefined {
  const { isTTY, columns, rows } = process.stdout;
  return isTTY && columns > 0 && rows > 0
    ? { cols: Math.min(columns, MAX_SIZE.cols), rows: Math.min(rows, MAX_SIZE.rows) }
    : undefined;
}

function ownSize(target: MachineTarget): Size | undefined {
  const size = terminalSize();
  if (!size || hasSize(target.dialect, size)) return size;
  // A tty does not count a row that is kept for other uses.
  const whole = { ...size, rows: size.rows + (target.device.topMargin ?? 0) };
  if (hasSize(target.dialect, whole)) return whole;
  const cure = `make it ${sizesInWords(target.dialect)}, or set TERM to what this terminal is`;
  throw new TermconvError(`this window is ${sizeName(size)}, which ${target.name} cannot address: ${cure}`);
}

function idleFlags({ format, device }: Target, { index }: Flags): (keyof Flags)[] {
  const pixels = format?.stream.heeds.includes("pixels") || index ? [] : PIXEL_FLAGS;
  if (!format) return ["lineBuffered", "join", ...pixels, ...(device.choosePen ? [] : ["colorDepth" as const])];
  const optional = (["colors", "colorDepth", "lineBuffered", "join"] as const).filter(
    (name) => !format.stream.heeds.includes(name),
  );
  return [
    "toSize",
    "fit",
    "clear",
    ...(format.isExact ? ["reveal" as const] : []),
    ...pixels,
    ...optional,
    ...(format.stream.writesAtEnd ? (["charDelay", "lineDelay"] as const) : []),
    ...(format.stream.writesAtEnd && !format.stream.timed ? ["baud" as const] : []),
    ...(format.stream.writesAtEnd || format.stream.timed ? ["play" as const] : []),
  ];
}

function reachesTerminal({ link, output }: Flags, toStdout: boolean): boolean {
  if (toStdout) return process.stdout.isTTY === true;
  return link !== undefined || (output !== undefined && statOf(output)?.isCharacterDevice() === true);
}

/** A target, with what the flags and the place that it is written to say about it. */
export interface TargetPlan {
  readonly target: Target;
  /** The target's size is the terminal's, and changes with it. */
  readonly followsWindow: boolean;
  /** The target is the user's own terminal, which sends XOFF when it needs time, and so needs no padding. */
  readonly obeysXoff: boolean;
}

/** Gives a target the font that `--font` names. */
export async function withFont({ font: path }: Flags, target: Target): Promise<Target> {
  if (path === undefined) return target;
  const font = await fontBytes(path)
    .then(table("readFontFile"))
    .catch(blame(inputName(path)));
  return { ...target, font };
}

/** Prepares the user's terminal for an old machine's bytes, or refuses them if they are not allowed. */
export function prepareTerminal(name: string, isAllowed: boolean): void {
  const cure = `write them to a file with -o, pipe them to \`termconv -f ${name}\`, or insist with --force`;
  if (!isAllowed) throw new TermconvError(`${name} bytes would garble this terminal: ${cure}`);
  // A 0A may be a parameter, so the tty must not put a CR before it.
  takeOutput();
}

/**
 * If `name` is a picture format for terminals, this fits it to the user's terminal. Call it before the format is
 * resolved.
 */
export async function suitPicture(name: string | undefined, flags: Flags): Promise<void> {
  const format = findFormat(name ?? "");
  if (format?.isForTerminal) await (await import("./pictures.js")).suitTerminal(format.name, flags);
}

/** `toStdout` is false for a file or a link, whose bytes must not depend on the user's window. */
export async function planTarget(given: Options, flags: Flags, toStdout: boolean): Promise<TargetPlan> {
  await suitPicture(given.to, flags);
  const onTty = toStdout && process.stdout.isTTY === true;
  // A recording is played on some other terminal.
  const isRecording = findFormat(given.to ?? "")?.stream.timed;
  const { colorDepth, outlet } = terminalTraits(given, toStdout && !isRecording ? process.env : {});
  const place = { ...outlet, leaveBelow: onTty, isFile: !reachesTerminal(flags, toStdout) };
  const target = await withFont(flags, resolveTarget({ ...given, colorDepth }, place));
  noteIdleFlags(flags, idleFlags(target, flags), `for ${target.name} as the target`);
  if (target.format) {
    refuseBinaryOnTty(target.format, flags, toStdout);
    return { target, followsWindow: false, obeysXoff: false };
  }
  const { device, dialect } = target;
  const isOwn = onTty && dialect.terms?.includes(process.env.TERM ?? "") === true;
  if (onTty && !device.suitsTty) prepareTerminal(target.name, flags.force || isOwn);
  if (device.glyphs ?? device.glyphSets) await loadTransliteration();
  const followsWindow = onTty && device.anySize === true && given.toSize === undefined;
  // A machine with a window of any size has told its tty that size, if TERM says that it is the terminal.
  const isWindow = onTty && dialect.windowed === true && termOf(dialect) === process.env.TERM;
  const size = given.toSize ?? (followsWindow ? terminalSize() : isOwn || isWindow ? ownSize(target) : undefined);
  // A machine that is in use has something on its screen, and its cursor may be anywhere.
  const clear = given.clear || isOwn || (flags.link !== undefined && !device.sharesScreen);
  return {
    target: withSize({ ...target, options: { ...target.options, clear } }, size),
    followsWindow,
    obeysXoff: isOwn && !device.suitsTty && device.hasFlowControl === true,
  };
}
