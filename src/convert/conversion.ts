import type { Parser } from "../dialects/dialect.js";
import type { Emitter, PictureOptions, Strips } from "../formats/format.js";
import type { FontFile } from "../formats/pictures/glyphs/font.js";
import type { Observer, Size } from "../ir/sink.js";
import { tee } from "../ir/tee.js";
import { Painter, type PaintOptions, recovery } from "../paint/painter.js";
import type { Fit } from "../paint/viewport.js";
import { Screen } from "../screen/screen.js";
import { bytesOf } from "../util/bytes.js";
import { printable, TermconvError } from "../util/errors.js";
import { pickName } from "../util/names.js";
import { Output } from "../util/output.js";
import { type JoinMode, joinMode } from "../views/joining.js";
import { checkedOptions, checkedString } from "./arguments.js";
import { findDialect, transliterate } from "./catalogue.js";
import { type ColourOptions, colourOptions, type TerminalTraits } from "./colour-options.js";
import { type PixelOptions, pictureOptions } from "./picture-options.js";
import { openParser, resolveSource, type SizeOption, type Source, type SourceOptions } from "./source.js";
import { Tally } from "./tally.js";
import { resolveTarget, type Target } from "./target.js";

export interface ConvertOptions extends SourceOptions, ColourOptions, PixelOptions {
  /** A dialect or a format. The default is `xterm`. */
  readonly to?: string | undefined;
  /** The target's screen. Without it an xterm has no limit, and a machine has its default size. */
  readonly toSize?: SizeOption | undefined;
  /** A character set in place of the target's own. */
  readonly toCharset?: string | undefined;
  /** Another of the target's palettes, such as the Amiga's `workbench`, which has eight pens. */
  readonly toPalette?: string | undefined;
  /** For a source that is wider than the target. The default is `wrap`. */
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
  /** Gets the answer to each question of a running program, such as where the cursor is, in the source's own codes. */
  readonly onReply?: ((bytes: Uint8Array) => void) | undefined;
}

/** What only the command and the live links need to say. */
export interface HostOptions extends Pick<PaintOptions, "leaveBelow" | "silent" | "endsAtPicture"> {
  /** @internal */
  readonly terminal?: TerminalTraits;
  /** The title that the stream came with. */
  readonly ownTitle?: string | undefined;
  /** @internal The font, read once for many conversions. */
  readonly font?: FontFile | undefined;
}

/** A start bit, eight data bits and a stop bit. */
export const BITS_PER_BYTE = 10;
export const DEFAULT_BAUD = 9600;
const FRAMES_PER_SECOND = 30;

/** A parser, the screen that it draws, and an emitter that listens to that. What it writes gathers in `out`. */
export class Conversion {
  readonly out = new Output();
  readonly tally = new Tally();
  readonly source: Source;
  readonly target: Target;
  readonly picture: PictureOptions;
  /** The source's screen, as it is now. */
  readonly screen: Screen;
  private readonly emitter: Emitter;
  readonly parser: Parser;
  private readonly clock = { seconds: 0 };
  private readonly bytesPerSecond: number;
  private readonly ignoresTiming: boolean;
  private paced = 0;
  private readonly onReply: ConvertOptions["onReply"];
  /** They wait until the parser has returned, since whoever gets one may write more at once. */
  private readonly replies: string[] = [];
  private repliesSent = 0;
  ended = false;

  constructor(options: ConvertOptions, host: HostOptions = {}) {
    const { ownTitle } = host;
    const { out, tally, clock } = this;
    checkedOptions(options);
    const { onReply } = options;
    if (onReply !== undefined && typeof onReply !== "function")
      throw new TermconvError('the option "onReply" must be a function');
    this.onReply = onReply;
    const colours = colourOptions(options, host.terminal);
    const { colors, colorDepth, background, reveal } = colours;
    const fit = pickName(options.fit ?? "wrap", ["wrap", "crop"], "fit");
    const { clear = false, lineBuffered = false, baud = DEFAULT_BAUD } = options;
    const join = joinMode(options.join);
    const title = checkedString(options.title ?? "termconv", "title");
    if (!(baud > 0))
      throw new TermconvError(`a line cannot run at ${printable(String(baud))} baud: give a number above 0`);
    const observer: Observer = {
      unsupported: (kind, reason, offset) => tally.unsupported(kind, reason, offset),
      query: onReply && ((kind, row, col) => this.replies.push(this.source.dialect.reply?.(kind, row, col) ?? "")),
    };
    const target = resolveTarget(
      options,
      { colorDepth, background, dumb: host.terminal?.dumb, baud: options.baud },
      { dialect: findDialect(String(options.from)), palette: options.palette },
    );
    this.target = target;
    this.source = resolveSource(options, target.window, onReply !== undefined);
    this.picture = pictureOptions(options, this.source, host.font);
    this.bytesPerSecond = Number(baud) / BITS_PER_BYTE;
    this.ignoresTiming = options.baud !== undefined && target.format?.stream.retimed === true;
    const screen = new Screen(observer);
    this.screen = screen;
    const cannotHide = target.device?.choosePen && (colorDepth === "none" || host.terminal?.mayShowConcealed);
    this.emitter = target.format
      ? target.format.stream.open({
          screen,
          out,
          losses: tally,
          ...colours,
          lineBuffered,
          join,
          title,
          ownTitle,
          picture: this.picture,
          clock,
        })
      : new Painter(screen, target.device, out, tally, {
          ...host,
          transliterate,
          size: target.size,
          colors,
          fit,
          clear,
          hidden: reveal ? "reveal" : cannotHide ? "blank" : undefined,
        });
    this.parser = openParser(this.source, this.emitter.ops ? tee(screen, this.emitter.ops) : screen);
  }

  get pending(): boolean {
    return this.parser.pending;
  }

  /** `seconds` is when a recording has these bytes. */
  write(bytes: Uint8Array, seconds?: number): void {
    if (!this.target.format?.stream.timed) {
      this.parser.write(bytes);
    } else if (seconds === undefined || this.ignoresTiming) {
      this.writePaced(bytes);
    } else {
      this.advanceTo(seconds);
      this.parser.write(bytes);
    }
    this.sendReplies();
  }

  /** A `write` from inside `onReply` goes on from the same place, so the replies stay in order. */
  private sendReplies(): void {
    const { replies } = this;
    while (this.repliesSent < replies.length) {
      const reply = replies[this.repliesSent++];
      if (reply !== "") this.onReply?.(bytesOf(reply));
    }
    replies.length = 0;
    this.repliesSent = 0;
  }

  /** A recording has a marker here. */
  mark(label: string, seconds?: number): void {
    this.advanceTo(seconds);
    this.emitter.mark?.(label);
  }

  private advanceTo(seconds = 0): void {
    if (!this.target.format?.stream.timed || this.ignoresTiming || seconds <= this.clock.seconds) return;
    this.emitter.flush?.(seconds);
    this.clock.seconds = seconds;
  }

  /** Brings the output up to date. A recording keeps its own time, and takes no notice. */
  flush(): void {
    if (!this.target.format?.stream.timed && !this.ended) this.emitter.flush?.();
  }

  end(): void {
    for (const _ of this.endInStrips());
  }

  /** The same, for a caller that takes the output between the steps. */
  endInStrips(): Strips {
    if (!this.ended) this.parser.end();
    return this.endOutput();
  }

  /**
   * Ends the output properly, though the input has not ended, and returns the last bytes. `cut` says that some of the
   * output never got out, so that nothing is known of the target's state.
   */
  breakOff(cut = false): Uint8Array {
    for (const _ of this.endOutput());
    const last = this.out.take();
    return cut ? bytesOf(recovery(this.target.device)) : last;
  }

  private endOutput(): Strips {
    if (this.ended) return [];
    this.emitter.end();
    this.ended = true;
    return this.emitter.strips?.() ?? [];
  }

  /** For a source that takes its size from its window. */
  resize(size: Size, seconds?: number): void {
    this.advanceTo(seconds);
    this.emitter.windowResizing?.(size);
    this.parser.resize?.(size);
  }

  /** See the painter's methods of the same names. A format shares no terminal, and takes no notice. */
  stepAside(): void {
    this.painter?.stepAside();
  }

  forgetTarget(): void {
    this.painter?.forgetTarget();
  }

  /** The window that the target is shown in has changed. Returns whether the source has taken its size. */
  changeWindow(window: Size, follows: { readonly target: boolean; readonly source: boolean }): boolean {
    const resizes = follows.source && this.source.dialect.windowed === true;
    const resizeSource = (): void => void (resizes && this.resize(window));
    if (this.painter) this.painter.changeWindow(window, follows.target && !!this.target.device?.anySize, resizeSource);
    else resizeSource();
    return resizes;
  }

  private get painter(): Painter | undefined {
    return this.emitter instanceof Painter && !this.ended ? this.emitter : undefined;
  }

  private writePaced(bytes: Uint8Array): void {
    const frame = Math.ceil(this.bytesPerSecond / FRAMES_PER_SECOND);
    for (let at = 0; at < bytes.length; ) {
      const count = Math.min(bytes.length - at, frame - (this.paced % frame));
      // Whatever is recorded at once, such as a change of size, has the time of its frame's start in any chunks.
      this.clock.seconds = (this.paced - (this.paced % frame)) / this.bytesPerSecond;
      this.parser.write(bytes.subarray(at, at + count));
      this.paced += count;
      this.clock.seconds = this.paced / this.bytesPerSecond;
      if (this.paced % frame === 0) this.emitter.flush?.(this.clock.seconds);
      at += count;
    }
  }
}
