import type { ColorDepth } from "../dialects/dialect.js";
import type { Rgb } from "../ir/pen.js";
import type { Sink, Size } from "../ir/sink.js";
import type { Losses } from "../paint/losses.js";
import type { ColourMode } from "../paint/pen-mapper.js";
import type { Screen } from "../screen/screen.js";
import type { Output } from "../util/output.js";
import type { TranscriptOptions } from "../views/transcript.js";
import type { FontFile } from "./pictures/glyphs/font.js";

export interface PictureOptions {
  readonly scale: number;
  readonly border: boolean;
  readonly font?: FontFile | undefined;
  /** These say how to index the user's font: the code point of each of the machine's codes, and the dialect's `fontOrder`. */
  readonly codes?: ArrayLike<number> | undefined;
  readonly fontOrder?: ((inUse: ArrayLike<number>) => ArrayLike<number>) | undefined;
}

/** Each step writes a little more of a file, so that what has been written can be sent in between. */
export type Strips = Iterable<undefined>;

/** The options that make a difference to a format. `pixels` stands for the font, the scale and the border. */
export type Heeded = "colors" | "colorDepth" | "lineBuffered" | "join" | "pixels";

export interface PictureContext {
  readonly screen: Screen;
  readonly out: Output;
  readonly title: string;
  readonly picture: PictureOptions;
  readonly losses: Losses;
  /** Hidden text is made readable. */
  readonly reveal?: boolean | undefined;
}

/** What any format needs to write a screen. */
export interface StillContext extends PictureContext {
  readonly colors: ColourMode;
  readonly colorDepth: ColorDepth;
  readonly background: number | undefined;
}

/** The colours of a terminal. `palette` has 8 or 16. */
export interface Theme {
  readonly ink: Rgb;
  readonly paper: Rgb;
  readonly palette: readonly Rgb[];
}

/** What a recording says of how to show it. */
export interface Recording {
  readonly theme?: Theme | undefined;
  /** A player cuts each pause to this many seconds. */
  readonly idleLimit?: number | undefined;
}

/** What a format needs to write a whole stream. The screen has not yet started. */
export interface StreamContext extends StillContext, TranscriptOptions {
  /** The title that the stream came with. */
  readonly ownTitle: string | undefined;
  readonly recording: Recording;
  /** `colors` is `theme` because the user said so, and not by default. */
  readonly asksForTheme: boolean;
  /** The time in the stream. */
  readonly clock: { readonly seconds: number };
}

/** Writes the bytes of one conversion. It listens to the screen, and may hold work back until it is asked. */
export interface Emitter {
  /** An emitter that needs the ops themselves gets them here. */
  readonly ops?: Sink;
  /** Brings the output up to date, because the input has paused. An animation is told for how long: until that time. */
  flush?(until?: number): void;
  /** What the source's own recording says: its window takes this size, or it has a marker here. */
  windowResizing?(size: Size): void;
  mark?(label: string): void;
  end(): void;
  /** Writes the file, for an emitter that can do so only after `end`. */
  strips?(): Strips;
}

/** How a format holds a whole stream, as `-t` asks. */
export interface StreamWriter {
  /** It is an animation: it records when each thing happened, with a frame for each `flush`. */
  readonly timed?: boolean;
  /** It has a limit on its length, so a speed that is given overrides a recording's own timing. */
  readonly retimed?: boolean;
  /** It writes nothing until the stream has ended, so there is no replay to watch. */
  readonly writesAtEnd?: boolean;
  /** It records a limit on pauses for its player, and so keeps their real lengths. */
  readonly keepsPauses?: boolean;
  /** It holds only the last screen. */
  readonly isStill?: boolean;
  /** It shows one screen at a time, so a picture's screen must scroll rather than grow. */
  readonly scrolls?: boolean;
  readonly heeds: readonly Heeded[];
  open(context: StreamContext): Emitter;
}

/** How a format holds one screen, as `termconv screen` asks. */
export interface StillWriter {
  /** Its name after `--format`, if that is not the format's own. */
  readonly name?: string;
  readonly heeds: readonly Heeded[];
  write(context: StillContext): Strips;
}

/** A kind of file, rather than a machine. It holds a stream, a still, or either. */
export interface Format {
  readonly name: string;
  readonly summary: string;
  /** One output cannot hold two streams, or two screens. */
  readonly single?: boolean;
  /** It would garble a terminal. */
  readonly binary?: boolean;
  /** It is a picture for a terminal, which the command first asks what room it has. */
  readonly isForTerminal?: boolean;
  /** It holds hidden text as it is, whatever is asked. */
  readonly isExact?: boolean;
  /** The ending of a file's name that chooses it. */
  readonly suffix?: string;
  readonly stream?: StreamWriter;
  readonly still?: StillWriter;
}

export type StreamFormat = Format & Required<Pick<Format, "stream">>;
