import { checkOptions, isOption, type Options } from "../../convert/options.js";
import { dialectOptionsOf } from "./dialect-flags.js";

/** Every flag of every command, as commander hands them over. */
export interface Flags extends Omit<Options, "from" | "size" | "toSize" | "font"> {
  /** Only `diff` takes two. */
  readonly from?: readonly string[];
  readonly size?: readonly string[];
  readonly option?: readonly string[];
  readonly toSize?: string;
  readonly output?: string;
  readonly outDir?: string;
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  readonly index?: boolean;
  readonly verbose?: boolean;
  readonly font?: string;
  readonly timing?: string;
  readonly strict?: boolean;
  readonly quiet?: boolean;
  readonly force?: boolean;
  readonly plugin?: readonly string[];
  readonly as?: string;
  readonly html?: string;
  readonly update?: boolean;
  readonly reporter?: string;
  readonly link?: string;
  readonly record?: string;
  readonly reconnect?: boolean;
}

export type Command = (operands: readonly string[], flags: Flags) => Promise<void>;

/** The flags that are also the library's options, checked as those are. The last `-f` and `--size` serve by default. */
export function optionsOf(flags: Flags, nth = Number.POSITIVE_INFINITY): Options {
  const pick = (values: readonly string[] = []): string | undefined => values[nth] ?? values.at(-1);
  const shared = Object.fromEntries(Object.entries(flags).filter(([name]) => isOption(name) && name !== "iceColors"));
  const dialectOptions = dialectOptionsOf(flags);
  return checkOptions({ ...shared, from: pick(flags.from), size: pick(flags.size), dialectOptions, font: undefined });
}
