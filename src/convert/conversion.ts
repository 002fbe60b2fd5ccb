import type { Parser } from "../dialects/dialect.js";
import { glyphsIn } from "../dialects/kit/code-page.js";
import { CP437 } from "../dialects/kit/cp437.js";
import type { Emitter, PictureOptions, Recording, Strips } from "../formats/format.js";
import type { Size } from "../ir/sink.js";
import { tee } from "../ir/tee.js";
import { Painter, recovery } from "../paint/painter.js";
import { Screen } from "../screen/screen.js";
import { bytesOf } from "../util/bytes.js";
import { Output } from "../util/output.js";
import { transliterate } from "./catalogue.js";
import type { Receiver } from "./feed.js";
import type { Options } from "./options.js";
import { openParser, type Source } from "./source.js";
import { Tally } from "./tally.js";
import { deviceFor, type Target } from "./target.js";

/** What a conversion is told of its stream. */
export interface StreamFacts {
  /** The stream's own title, and the name of its file. The name is used as the title if there is no other. */
  readonly title?: string | undefined;
  readonly name?: string | undefined;
  /** It is a picture, which is shown in its own colours unless the options say otherwise. */
  readonly isArt?: boolean;
  readonly recording?: Recording | undefined;
  /** See the painter's option of this name. */
  readonly joinsLines?: boolean;
  /** Gets the answers to a running program's questions. */
  readonly onReply?: Options["onReply"];
}

/** A start bit, eight data bits and a stop bit. */
export const BITS_PER_BYTE = 10;
export const DEFAULT_BAUD = 9600;
const FRAMES_PER_SECOND = 30;

function pictureOptions(
  { dialect, options }: Source,
  { font, options: { scale = 1, border = false } }: Target,
): PictureOptions {
  if (!font) return { scale, border };
  // A PC's font also has glyphs for its controls, which a picture may show.
  const controls = dialect.capture?.codePage === "cp437" ? CP437 : [];
  const own =
    dialect.charset &&
    glyphsIn(
      Int32Array.from(dialect.charset, (glyph, code) => glyph || (controls[code] ?? 0)),
      options.codePage,
    );
  return { scale, border, font, codes: own ?? options.codePage?.characters, fontOrder: dialect.fontOrder };
}

/** A parser, the screen that it draws, and an emitter that listens to that. What it writes gathers in `out`. */
export class Conversion implements Receiver {
  readonly tally = new Tally();
  readonly picture: PictureOptions;
  /** The source's screen, as it is now. */
  readonly screen: Screen;
  readonly #emitter: Emitter;
  readonly parser: Parser;
  private readonly clock = { seconds: 0 };
  readonly #bytesPerSecond: number;
  readonly #ignoresTiming: boolean;
  #paced = 0;
  readonly #onReply: Options["onReply"];
  /** Replies wait until the parser has returned, since `onReply` may call `write` again. */
  private readonly replies: string[] = [];
  #repliesSent = 0;
  ended = false;

  constructor(
    readonly source: Source,
    readonly target: Target,
    facts: StreamFacts = {},
    readonly out = new Output(),
  ) {
    const { baud } = target.options;
    const { onReply } = facts;
    this.#onReply = onReply;
    this.picture = pictureOptions(source, target);
    this.#bytesPerSecond = (baud ?? DEFAULT_BAUD) / BITS_PER_BYTE;
    this.#ignoresTiming = baud !== undefined && target.format?.stream.retimed === true;
    this.screen = new Screen({
      unsupported: (kind, reason, offset) => this.tally.unsupported(kind, reason, offset),
      query:
        onReply &&
        ((kind, row, col) => this.replies.push((this.parser.reply ?? source.dialect.reply)?.(kind, row, col) ?? "")),
    });
    this.#emitter = this.#openEmitter(facts);
    this.parser = openParser(source, this.#emitter.ops ? tee(this.screen, this.#emitter.ops) : this.screen);
  }

  #openEmitter({ title, name = "termconv", isArt = false, recording = {}, joinsLines }: StreamFacts): Emitter {
    const { source, target, screen, out, tally, clock, picture } = this;
    const { options, outlet } = target;
    const {
      colorDepth = "truecolor",
      reveal = false,
      lineBuffered = false,
      join = "auto",
      fit = "wrap",
      clear = false,
    } = options;
    const showsAsArt = isArt && options.colors === undefined && colorDepth !== "none";
    const colors = options.colors ?? (showsAsArt ? "machine" : "theme");
    if (target.format) {
      const looks = { colors, colorDepth, background: outlet.background, reveal, picture, lineBuffered, join };
      const titles = { title: options.title ?? title ?? name, ownTitle: title, recording };
      const asksForTheme = options.colors === "theme";
      return target.format.stream.open({ screen, out, losses: tally, clock, asksForTheme, ...looks, ...titles });
    }
    const device = deviceFor(target, source);
    const cannotHide = device.choosePen && (colorDepth === "none" || outlet.mayShowConcealed);
    return new Painter(screen, device, out, tally, {
      leaveBelow: outlet.leaveBelow === true,
      silent: outlet.isFile && device.suitsTty,
      isMonochrome: device.choosePen !== undefined && colorDepth === "none",
      transliterate,
      size: target.size,
      colors,
      fit,
      clear,
      endsAtPicture: showsAsArt,
      joinsLines,
      hidden: reveal ? "reveal" : cannotHide ? "blank" : undefined,
    });
  }

  write(bytes: Uint8Array, seconds?: number): void {
    if (!this.target.format?.stream.timed) {
      this.#parse(bytes);
    } else if (seconds === undefined || this.#ignoresTiming) {
      this.#writePaced(bytes);
    } else {
      this.#advanceTo(seconds);
      this.#parse(bytes);
    }
    this.#sendReplies();
  }

  #parse(bytes: Uint8Array): void {
    this.parser.write(bytes);
    // Catching up moves the cursor, so a line-buffered format would write lines wherever a chunk happened to end.
    if (!this.target.options.lineBuffered || !this.target.format) this.parser.catchUp?.();
  }

  /** A `write` from inside `onReply` goes on from the same place, so the replies stay in order. */
  #sendReplies(): void {
    const { replies } = this;
    while (this.#repliesSent < replies.length) {
      const reply = replies[this.#repliesSent++];
      if (reply !== "") this.#onReply?.(bytesOf(reply));
    }
    replies.length = 0;
    this.#repliesSent = 0;
  }

  /** Passes on a marker of the recording that is being read. */
  mark(label: string, seconds?: number): void {
    this.#advanceTo(seconds);
    this.#emitter.mark?.(label);
  }

  #advanceTo(seconds = 0): void {
    if (!this.target.format?.stream.timed || this.#ignoresTiming || seconds <= this.clock.seconds) return;
    this.#emitter.flush?.(seconds);
    this.clock.seconds = seconds;
  }

  /** Brings the output up to date. A timed format, such as a GIF, is flushed by its clock instead. */
  flush(): void {
    if (!this.target.format?.stream.timed && !this.ended) this.#emitter.flush?.();
  }

  end(): void {
    for (const _ of this.endInStrips());
  }

  /** Ends the stream in steps, so that the caller can take the output between them. */
  endInStrips(): Strips {
    if (!this.ended) this.parser.end();
    return this.#endOutput();
  }

  /**
   * Ends the output properly, though the input has not ended, and returns the last bytes. `cut` says that some of the
   * output never got out, so that nothing is known of the target's state.
   */
  breakOff(cut = false): Uint8Array {
    for (const _ of this.#endOutput());
    const last = this.out.take();
    return cut ? bytesOf(recovery(this.target.device, this.screen)) : last;
  }

  #endOutput(): Strips {
    if (this.ended) return [];
    this.#emitter.end();
    this.ended = true;
    return this.#emitter.strips?.() ?? [];
  }

  /** Resizes a source that takes its size from its window. */
  resize(size: Size, seconds?: number): void {
    this.#advanceTo(seconds);
    this.#emitter.windowResizing?.(size);
    this.parser.resize?.(size);
  }

  /** See the painter's methods of the same names. They do nothing if the target is a format. */
  stepAside(): void {
    this.#painter?.stepAside();
  }

  forgetTarget(): void {
    this.#painter?.forgetTarget();
  }

  /** The window that the target is shown in has changed. Returns whether the source has taken its size. */
  changeWindow(window: Size, follows: { readonly target: boolean; readonly source: boolean }): boolean {
    const resizes = follows.source && this.source.dialect.windowed === true;
    const resizeSource = (): void => void (resizes && this.resize(window));
    if (this.#painter)
      this.#painter.changeWindow(window, follows.target && !!this.target.device?.anySize, resizeSource);
    else resizeSource();
    return resizes;
  }

  get #painter(): Painter | undefined {
    return this.#emitter instanceof Painter && !this.ended ? this.#emitter : undefined;
  }

  #writePaced(bytes: Uint8Array): void {
    const frame = Math.ceil(this.#bytesPerSecond / FRAMES_PER_SECOND);
    for (let at = 0; at < bytes.length; ) {
      const count = Math.min(bytes.length - at, frame - (this.#paced % frame));
      // An event such as a change of size gets the time of its frame's start, so that chunking cannot change that time.
      this.clock.seconds = (this.#paced - (this.#paced % frame)) / this.#bytesPerSecond;
      this.#parse(bytes.subarray(at, at + count));
      this.#paced += count;
      this.clock.seconds = this.#paced / this.#bytesPerSecond;
      if (this.#paced % frame === 0) this.#emitter.flush?.(this.clock.seconds);
      at += count;
    }
  }
}
