import type { ColorDepth, TargetOptions } from "../dialects/dialect.js";
import type { ColourMode } from "../paint/pen-mapper.js";
import { TermconvError } from "../util/errors.js";
import { pickName } from "../util/names.js";

export interface ColourOptions {
  /** `theme`, the default, leaves the normal ink and paper to the target. `machine` paints the source's own. */
  readonly colors?: ColourMode | undefined;
  /** How many colours an xterm has, in theme mode. The default is `truecolor`. */
  readonly colorDepth?: ColorDepth | undefined;
  /** Shows the text that the screen hid, by concealing it or by giving it its background's colour. */
  readonly reveal?: boolean | undefined;
}

/** @internal What only the command knows of the terminal. */
export interface TerminalTraits extends Pick<TargetOptions, "background" | "dumb"> {
  /** The machine's own colours keep to `colorDepth` too. */
  readonly limitsDepth?: boolean;
  /** It may not obey the style that conceals text. */
  readonly mayShowConcealed?: boolean;
}

/** @internal Checks the options, and fills in their defaults. */
export function colourOptions(
  options: ColourOptions,
  { limitsDepth, background }: TerminalTraits = {},
): { colors: ColourMode; colorDepth: ColorDepth; background: number | undefined; reveal: boolean } {
  const colors = pickName(options.colors ?? "theme", ["theme", "machine"], "colour mode");
  const depth = pickName(options.colorDepth ?? "truecolor", ["none", "16", "256", "truecolor"], "colour depth");
  const { reveal = false } = options;
  if (typeof reveal !== "boolean") throw new TermconvError('the option "reveal" must be true or false');
  return { colors, colorDepth: colors === "machine" && !limitsDepth ? "truecolor" : depth, background, reveal };
}
