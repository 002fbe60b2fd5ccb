// What the flags and the environment say of the user's terminal.

import type { ChalkInstance } from "chalk";
import type { Highlights } from "../../compare/report.js";
import type { Options } from "../../convert/options.js";
import type { Outlet } from "../../convert/target.js";
import type { ColorDepth } from "../../dialects/dialect.js";

/** chalk itself takes no notice of NO_COLOR. */
export async function stdoutChalk(): Promise<ChalkInstance> {
  const { default: chalk, Chalk } = await import("chalk");
  return process.env.NO_COLOR && !process.env.FORCE_COLOR ? new Chalk({ level: 0 }) : chalk;
}

export async function reportHighlights(): Promise<Highlights> {
  const { red, green, cyan, yellow } = await stdoutChalk();
  return { removed: red, added: green, heading: cyan, remark: yellow };
}

const FORCED: Readonly<Record<string, ColorDepth>> = { 0: "none", false: "none", 1: "16", 2: "256", 3: "truecolor" };

/** Many terminals show concealed text, so only these are sent any. */
const CONCEALING = /^$|^(xterm|tmux|alacritty|foot|wezterm|vte|gnome|konsole|mintty)/;

/** With nothing said, the output is for any terminal of today. */
function depthOfTerminal({ COLORTERM = "", TERM = "" }: NodeJS.ProcessEnv): ColorDepth {
  const isModern = /^$|direct|truecolor|kitty|ghostty|alacritty|wezterm|foot/.test(TERM);
  if (isModern || /^(truecolor|24bit)$/.test(COLORTERM)) return "truecolor";
  return TERM.includes("256") ? "256" : "16";
}

function depthOf(env: NodeJS.ProcessEnv): ColorDepth {
  const { FORCE_COLOR, NO_COLOR, TERM } = env;
  if (FORCE_COLOR) return Object.hasOwn(FORCED, FORCE_COLOR) ? FORCED[FORCE_COLOR] : depthOfTerminal(env);
  return NO_COLOR || TERM === "dumb" ? "none" : depthOfTerminal(env);
}

/** The last of COLORFGBG's numbers is the background, among the 16 colours. */
function backgroundOf({ COLORFGBG = "" }: NodeJS.ProcessEnv): number | undefined {
  const number = /;(\d|1[0-5])$/.exec(COLORFGBG)?.[1];
  return number === undefined ? undefined : Number(number);
}

/** `env` is empty for a file or a link, whose bytes must not depend on the user's terminal. */
export function terminalTraits(options: Options, env: NodeJS.ProcessEnv): { colorDepth: ColorDepth; outlet: Outlet } {
  // --colors machine asks for exact colours, so only --color-depth limits it.
  const { colors, colorDepth = colors === "machine" ? "truecolor" : depthOf(env) } = options;
  const mayShowConcealed = !CONCEALING.test(env.TERM ?? "");
  return { colorDepth, outlet: { background: backgroundOf(env), dumb: env.TERM === "dumb", mayShowConcealed } };
}
