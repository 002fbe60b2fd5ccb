import type { ConvertOptions, Surroundings } from "../convert/conversion.js";
import { resolveTarget, type Target } from "../convert/target.js";
import type { ColorDepth } from "../dialects/dialect.js";
import { TermconvError } from "../ir/errors.js";
import { MAX_SIZE, type Size } from "../ir/sink.js";
import { onExit } from "./exit.js";
import type { Flags } from "./flags.js";

export function terminalSize(): Size | undefined {
  const { isTTY, columns, rows } = process.stdout;
  return isTTY && columns > 0 && rows > 0
    ? { cols: Math.min(columns, MAX_SIZE.cols), rows: Math.min(rows, MAX_SIZE.rows) }
    : undefined;
}

/** What the environment says of the terminal. With nothing said, the output is for any terminal of today. */
export function colorDepth({ NO_COLOR, COLORTERM = "", TERM = "" }: NodeJS.ProcessEnv): ColorDepth {
  if (NO_COLOR) return "none";
  if (
    /^(truecolor|24bit)$/.test(COLORTERM) ||
    /^(dumb)?$|direct|truecolor|kitty|ghostty|alacritty|wezterm|foot/.test(TERM)
  )
    return "truecolor";
  return TERM.includes("256") ? "256" : "16";
}

/** Changes a tty's modes until the program ends. */
export async function setModes(fd: number, modes: readonly string[]): Promise<void> {
  if (process.platform === "win32") return;
  const { spawnSync } = await import("node:child_process");
  const stty = (args: readonly string[]): string =>
    String(spawnSync("stty", args, { stdio: [fd, "pipe", "ignore"] }).stdout ?? "").trim();
  const saved = stty(["-g"]);
  onExit(() => stty([saved]));
  stty(modes);
}

const isLegacy = ({ device }: Target): boolean => device !== undefined && !device.inline;

/** A target, with what the flags and the place that it is written to say about it. */
export interface Aim {
  readonly target: Target;
  readonly options: Omit<ConvertOptions, "from">;
  readonly surroundings: Surroundings;
  /** Its size is the terminal's, and changes with it. */
  readonly followsWindow: boolean;
}

/** `toStdout` is false for a file or a link, whose bytes must not depend on the user's window. */
export async function aim(flags: Flags, toStdout: boolean): Promise<Aim> {
  const target = resolveTarget(flags.to, flags.toSize);
  const onTty = toStdout && process.stdout.isTTY === true;
  if (onTty && isLegacy(target)) {
    if (!flags.force) {
      const cure = `write them to a file with -o, pipe them to \`termconv -f ${target.name}\`, or insist with --force`;
      throw new TermconvError(`${target.name} bytes would garble this terminal: ${cure}`);
    }
    // A 0A may be a parameter, so the tty must not put a CR before it.
    await setModes(1, ["-opost"]);
  }
  const followsWindow = onTty && target.device?.inline === true && flags.toSize === undefined;
  const { to, colors, fit, clear, lineBuffered, baud } = flags;
  const toSize = followsWindow ? terminalSize() : flags.toSize;
  const depth = colorDepth(toStdout ? process.env : { NO_COLOR: process.env.NO_COLOR });
  const transliterate = target.device?.glyphs
    ? await (await import("./transliterate.js")).loadTransliterate()
    : undefined;
  return {
    target,
    options: { to, toSize, colors, fit, clear, lineBuffered, baud, colorDepth: depth },
    surroundings: { transliterate, leaveBelow: onTty },
    followsWindow,
  };
}
