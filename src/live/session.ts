import { Conversion, type ConvertOptions, type Surroundings } from "../convert/conversion.js";
import { ASCII, charset } from "../dialects/kit/charset.js";
import { type Key, type Keyboard, KeyDecoder, keyEncoder } from "../dialects/kit/keyboard.js";
import { KEYBOARD as XTERM_KEYBOARD } from "../dialects/xterm/keyboard.js";
import { bytesOf } from "../ir/output.js";
import type { Endpoint } from "./endpoint.js";
import { type Delays, paced, type Send } from "./pacing.js";

/** How long a lone Esc waits to see whether it starts a sequence. */
const ESCAPE_WAIT_MS = 40;
/** Replies are dropped once this much is waiting for a source that asks without ever reading. */
const MOST_UNSENT = 64 * 1024;

/** For a dialect that says nothing of its keys. */
const PLAIN_KEYBOARD: Keyboard = {
  charset: charset({ 0x20: ASCII }),
  keys: { Return: "\r", Backspace: "\b", Delete: "\x7f", Tab: "\t", Escape: "\x1b" },
};

export interface SessionOptions {
  readonly convert: ConvertOptions;
  readonly surroundings: Surroundings;
  /** For what goes to the terminal, and to the source. */
  readonly terminalDelays: Delays;
  readonly sourceDelays: Delays;
  readonly record?: ((bytes: Uint8Array) => void) | undefined;
}

/** Joins a source to a terminal: its output is converted, keys go back in its codes, and its questions are answered. */
export class Session {
  readonly conversion: Conversion;
  /** Sees each key first, and returns true to keep it from the source. */
  intercept: (key: Key) => boolean = () => false;
  /** While this is set, nothing more is shown. */
  paused: Promise<void> | undefined;
  private readonly started = performance.now();
  private readonly show: Send;
  private readonly encoders = new Map<Keyboard, (key: Key) => string>();
  private sendToSource: Send | undefined;
  private unsent = "";
  private queued = false;
  private sending: Promise<void> = Promise.resolve();

  constructor(
    private readonly terminal: Endpoint,
    private readonly options: SessionOptions,
  ) {
    this.conversion = new Conversion(options.convert, {
      ...options.surroundings,
      live: true,
      query: (kind, row, col) => {
        if (this.unsent.length < MOST_UNSENT)
          this.unsent += this.conversion.source.dialect.reply?.(kind, row, col) ?? "";
      },
    });
    const lineEnd = this.conversion.target.device?.newline ?? "\n";
    this.show = paced((bytes) => terminal.send(bytes), options.terminalDelays, lineEnd);
  }

  /** The source's keyboard as it is now. */
  get keyboard(): Keyboard {
    return this.conversion.parser.keyboard ?? this.conversion.source.dialect.keyboard ?? PLAIN_KEYBOARD;
  }

  /** Shows what the source sends, until it ends. */
  async relay(source: Endpoint): Promise<void> {
    const { conversion, options } = this;
    this.sendToSource = paced((bytes) => source.send(bytes), options.sourceDelays, this.encode({ name: "Return" }));
    try {
      options.record?.(new Uint8Array());
      await this.update();
      for await (const bytes of source.received) {
        options.record?.(bytes);
        conversion.write(bytes, (performance.now() - this.started) / 1000);
        void this.transmit();
        await this.update();
      }
    } finally {
      this.sendToSource = undefined;
    }
  }

  /** Passes on the terminal's keys, until it has no more. */
  async relayKeys(): Promise<void> {
    const { target } = this.conversion;
    const keyboard = target.format ? XTERM_KEYBOARD : (target.dialect.keyboard ?? PLAIN_KEYBOARD);
    const decoder = new KeyDecoder(keyboard, (key) => {
      if (!this.intercept(key)) this.type(key);
    });
    const giveUpWaiting = (): void => {
      decoder.flush();
      void this.transmit();
    };
    let timer: NodeJS.Timeout | undefined;
    for await (const bytes of this.terminal.received) {
      clearTimeout(timer);
      decoder.write(bytes);
      await this.transmit();
      if (decoder.ambiguous) timer = setTimeout(giveUpWaiting, ESCAPE_WAIT_MS);
    }
    giveUpWaiting();
  }

  type(key: Key): void {
    if (this.sendToSource) this.unsent += this.encode(key);
  }

  /** Ends the picture, and returns the last bytes for the terminal. */
  finish(): Uint8Array {
    this.conversion.end();
    return this.conversion.out.take();
  }

  private async update(): Promise<void> {
    await this.paused;
    this.conversion.flush();
    // A copy, since a signal may end the picture while these are still on their way.
    if (this.conversion.out.length > 0) await this.show(this.conversion.out.take().slice());
  }

  private encode(key: Key): string {
    const { keyboard, encoders } = this;
    const encoder = encoders.get(keyboard) ?? keyEncoder(keyboard);
    encoders.set(keyboard, encoder);
    return encoder(key);
  }

  /** Sends keys and replies in order, without holding up the source's output. */
  private transmit(): Promise<void> {
    if (this.unsent === "" || this.queued) return this.sending;
    this.queued = true;
    this.sending = this.sending.then(() => {
      const bytes = bytesOf(this.unsent);
      this.unsent = "";
      this.queued = false;
      return this.sendToSource?.(bytes);
    });
    return this.sending;
  }
}
