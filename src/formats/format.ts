import type { ColorDepth } from "../dialects/dialect.js";
import type { Sink, Size } from "../ir/sink.js";
import type { Losses } from "../paint/losses.js";
import type { ColourMode } from "../paint/pen-mapper.js";
import type { Screen } from "../screen/screen.js";
import type { Output } from "../util/output.js";
import type { TranscriptOptions } from "../views/transcript.js";

/** What any format needs to write a screen. */
export interface StillContext {
  readonly screen: Screen;
  readonly out: Output;
  readonly colors: ColourMode;
  readonly colorDepth: ColorDepth;
  readonly background: number | undefined;
  readonly title: string;
}

/** For a whole stream, whose screen has not yet started. */
export interface StreamContext extends StillContext, TranscriptOptions {
  readonly losses: Losses;
  /** The title that the stream came with. */
  readonly ownTitle: string | undefined;
  /** The time in the stream. */
  readonly clock: { readonly seconds: number };
}

/** Writes the bytes of one conversion. It listens to the screen, and may hold work back until it is asked. */
export interface Emitter {
  /** For one that needs the ops themselves. */
  readonly ops?: Sink;
  /** Brings the output up to date, because the input has paused. */
  flush?(): void;
  /** What the source's own recording says: its window takes this size, or it has a marker here. */
  windowResizing?(size: Size): void;
  mark?(label: string): void;
  end(): void;
}

/** How a format holds a whole stream, as `-t` asks. */
export interface StreamWriter {
  /** It is an animation: it records when each thing happened, with a frame for each `flush`. */
  readonly timed?: boolean;
  /** The options that make a difference to it. */
  readonly heeds: readonly ("colors" | "lineBuffered" | "join")[];
  open(context: StreamContext): Emitter;
}

/** How a format holds one screen, as `termconv screen` asks. */
export interface StillWriter {
  /** Its name after `--format`, if that is not the format's own. */
  readonly name?: string;
  readonly heeds: readonly "colors"[];
  write(context: StillContext): void;
}

/** A kind of file, rather than a machine. It holds a stream, a still, or either. */
export interface Format {
  readonly name: string;
  readonly summary: string;
  /** One output cannot hold two streams, or two screens. */
  readonly single?: boolean;
  readonly stream?: StreamWriter;
  readonly still?: StillWriter;
}
