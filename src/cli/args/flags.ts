import type { ComparisonOptions } from "../../compare/rules.js";
import type { ConvertOptions } from "../../convert/conversion.js";
import type { Delays } from "../../live/pacing.js";

/** Every flag of every command, as commander hands them over. */
export interface Flags
  extends Omit<ConvertOptions, "from" | "size" | "toSize" | "font" | "onReply">,
    ComparisonOptions,
    Delays {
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
  readonly raw?: boolean;
  readonly undo?: readonly string[];
  readonly keep?: readonly string[];
  readonly timing?: string;
  readonly strict?: boolean;
  readonly quiet?: boolean;
  readonly force?: boolean;
  readonly plugin?: readonly string[];
  readonly format?: string;
  readonly as?: string;
  readonly html?: string;
  readonly update?: boolean;
  readonly reporter?: string;
  readonly link?: string;
  readonly record?: string;
  readonly reconnect?: boolean;
}

export type Command = (operands: readonly string[], flags: Flags) => Promise<void>;
