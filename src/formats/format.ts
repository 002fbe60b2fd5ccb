import type { ColorDepth } from "../dialects/dialect.js";
import type { Emitter, Observer } from "../ir/sink.js";
import type { Losses } from "../paint/losses.js";
import type { ColourMode } from "../paint/pens.js";
import type { Output } from "../util/output.js";

export interface FormatContext {
  readonly out: Output;
  readonly losses: Losses;
  readonly observer: Observer;
  readonly colors: ColourMode;
  readonly colorDepth: ColorDepth;
  readonly lineBuffered: boolean;
  readonly title: string;
  /** The time in the stream. */
  readonly clock: { readonly seconds: number };
}

/** A target that is a kind of file rather than a machine. */
export interface Format {
  readonly name: string;
  readonly summary: string;
  /** It records when each thing happened. */
  readonly timed?: boolean;
  /** One output cannot hold two streams. */
  readonly single?: boolean;
  /** The options that make a difference to it. */
  readonly heeds: readonly ("colors" | "lineBuffered")[];
  open(context: FormatContext): Emitter;
}
