import chalk, { Chalk, type ChalkInstance } from "chalk";
import type { Highlights } from "../golden/report.js";

/** chalk itself takes no notice of NO_COLOR. */
export const stdoutChalk = (): ChalkInstance => (process.env.NO_COLOR ? new Chalk({ level: 0 }) : chalk);

export function reportHighlights(): Highlights {
  const { red, green, cyan, yellow } = stdoutChalk();
  return { removed: red, added: green, heading: cyan, remark: yellow };
}
