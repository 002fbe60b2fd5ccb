import type { ColorDepth, TargetOptions } from "../dialects/dialect.js";
import type { ColourMode } from "../paint/pen-mapper.js";
import { pickName } from "../util/names.js";

export interface ColourOptions {
  /** `theme`, the default, leaves the normal ink and paper to the target. `machine` paints the source's own. */
  readonly colors?: ColourMode | undefined;
  /** How many colours an xterm has, in theme mode. The default is `truecolor`. */
  readonly colorDepth?: ColorDepth | undefined;
}

/** @internal What only the command knows of the terminal. */
export interface TerminalTraits extends Pick<TargetOptions, "background" | "dumb"> {
  /** The machine's own colours keep to `colorDepth` too. */
  readonly limitsDepth?: boolean;
}

/** @internal Checks the options, and fills in their defaults. */
export function colourOptions(
  options: ColourOptions,
  { limitsDepth, background }: TerminalTraits = {},
): { colors: ColourMode; colorDepth: ColorDepth; background: number | undefined } {
  const colors = pickName(options.colors ?? "theme", ["theme", "machine"], "colour mode");
  const depth = pickName(options.colorDepth ?? "truecolor", ["none", "16", "256", "truecolor"], "colour depth");
  return { colors, colorDepth: colors === "machine" && !limitsDepth ? "truecolor" : depth, background };
}
