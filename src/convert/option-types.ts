// The options that the library's functions take, as a caller gives them.

import type { ColorDepth, DialectOptions, Guesses } from "../dialects/dialect.js";
import type { Size } from "../ir/sink.js";
import type { ColourMode } from "../paint/pen-mapper.js";
import type { Fit } from "../paint/viewport.js";
import type { JoinMode } from "../views/joining.js";

/** Columns and rows, or `"80x25"`. */
export type SizeOption = Size | string;

export interface SourceOptions {
  /** The dialect's name. */
  readonly from: string;
  /** The source's screen. */
  readonly size?: SizeOption | undefined;
  /** Another of the source's palettes, such as the Amiga's `workbench13`. */
  readonly palette?: string | undefined;
  /** A character set in place of the source's own, such as `cp866`. */
  readonly charset?: string | undefined;
  /** What `openCapture` has found out about the stream. Pass it on unchanged. */
  readonly guesses?: Guesses | undefined;
  /** The dialect's own options, which `termconv list DIALECT` shows. A switch takes `true`. */
  readonly dialectOptions?: DialectOptions | undefined;
  /** The same as the dialect option `ice-colors`. */
  readonly iceColors?: boolean | undefined;
}

export interface ColourOptions {
  /**
   * `theme` leaves the normal foreground and background to the target, and `machine` paints the source's own. The
   * default is `theme`, except for art in `convertCapture`.
   */
  readonly colors?: ColourMode | undefined;
  /** How many colours an xterm has, in theme mode. The default is `truecolor`. */
  readonly colorDepth?: ColorDepth | undefined;
  /** Shows the text that the screen hid, by concealing it or by giving it its background's colour. */
  readonly reveal?: boolean | undefined;
}

/** These apply to PNG, GIF, SVG and HTML. */
export interface PixelOptions {
  /** The bytes of a PSF or BDF font, or of a raw dump in the order of the machine's own codes. */
  readonly font?: Uint8Array | undefined;
  /** How many times each pixel is repeated each way, from 1 to 16. */
  readonly scale?: number | undefined;
  /** Draw the machine's border around its screen. */
  readonly border?: boolean | undefined;
}

export interface ConvertOptions extends SourceOptions, ColourOptions, PixelOptions {
  /** A dialect or a format. The default is `xterm`. */
  readonly to?: string | undefined;
  /** The target's screen. Without it an xterm has no limit, and a machine has its default size. */
  readonly toSize?: SizeOption | undefined;
  /** A character set in place of the target's own. */
  readonly toCharset?: string | undefined;
  /** Another of the target's palettes, such as the Amiga's `workbench`, which has eight pens. */
  readonly toPalette?: string | undefined;
  /** Whether the rows of a source that is wider than the target are wrapped, which is the default, or cropped. */
  readonly fit?: Fit | undefined;
  /** Start by bringing the target to its fresh state. */
  readonly clear?: boolean | undefined;
  /** A transcript writes each line as soon as the cursor leaves it. */
  readonly lineBuffered?: boolean | undefined;
  /** Whether a transcript joins wrapped rows. The default, `auto`, joins text and keeps the rows of pictures. */
  readonly join?: JoinMode | undefined;
  /** The title of an HTML page or an SVG. */
  readonly title?: string | undefined;
  /** The speed that times an asciicast or a GIF. The default is 9600. */
  readonly baud?: number | undefined;
  /** Whether the arrows and their neighbours send WordStar's control keys, as by default for `cpm`, or the source's own. */
  readonly keys?: "wordstar" | "own" | undefined;
  /** Gets the answer to each question of a running program, such as where the cursor is, in the source's own codes. */
  readonly onReply?: ((bytes: Uint8Array) => void) | undefined;
}

export interface RenderOptions extends SourceOptions, ColourOptions, PixelOptions {
  /** One of the formats of `termconv screen`. The default is `text`. */
  readonly format?: string | undefined;
  /** The title of an HTML page or an SVG. */
  readonly title?: string | undefined;
}

export interface OpenCaptureOptions extends Partial<SourceOptions> {
  /** The file's name, which is evidence for detection. */
  readonly name?: string | undefined;
  /** No capture filter runs, so the bytes are taken as they are. */
  readonly raw?: boolean | undefined;
  /** Capture filters to apply as well, and automatic ones to leave out. `termconv list` shows their names. */
  readonly undo?: readonly string[] | undefined;
  readonly keep?: readonly string[] | undefined;
}

export type View = "transcript" | "screen" | "history";

export interface ComparisonOptions {
  /**
   * The default is `transcript`, in which a line that scrolled away or was cleared still counts. In `history`, so do
   * text that was overwritten or erased, bells, and the state that the machine is left in. That is the default for a
   * new golden file of bytes.
   */
  readonly by?: View | undefined;
  /** Whether a transcript joins wrapped rows. The default, `auto`, joins text and keeps the rows of pictures. */
  readonly join?: JoinMode | undefined;
  /** Only the text counts. */
  readonly ignoreStyle?: boolean | undefined;
  /** Between two machines, a glyph or a colour equals the one that termconv writes for it on the other. */
  readonly lookAlike?: boolean | undefined;
  /** Regular expressions. What they match in a line, such as a time, is equal to any other match. */
  readonly mask?: readonly (string | RegExp)[] | undefined;
}
