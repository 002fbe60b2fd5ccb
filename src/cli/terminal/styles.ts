import type { ChalkInstance } from "chalk";
import type { Highlights } from "../../compare/report.js";

/** chalk itself takes no notice of NO_COLOR. */
export async function stdoutChalk(): Promise<ChalkInstance> {
  const { default: chalk, Chalk } = await import("chalk");
  return process.env.NO_COLOR && !process.env.FORCE_COLOR ? new Chalk({ level: 0 }) : chalk;
}

export async function reportHighlights(): Promise<Highlights> {
  const { red, green, cyan, yellow } = await stdoutChalk();
  return { removed: red, added: green, heading: cyan, remark: yellow };
}
