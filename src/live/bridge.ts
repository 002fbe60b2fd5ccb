import { setImmediate as nextTurn } from "node:timers/promises";
import { Conversion } from "../convert/conversion.js";
import { feed } from "../convert/feed.js";
import { type KeySettings, KeyTranslator } from "../convert/key-translator.js";
import type { Source } from "../convert/source.js";
import type { Target } from "../convert/target.js";
import type { Key } from "../dialects/kit/keyboard.js";
import type { Size } from "../ir/sink.js";
import { byteString, NO_BYTES } from "../util/bytes.js";
import { LocalEcho } from "./echo.js";
import type { Endpoint } from "./endpoint.js";
import { termOf } from "./environment.js";
import { Outbox } from "./outbox.js";
import { type Delays, Pacer, type Send } from "./pacing.js";
import { Presenter } from "./presenter.js";
import type { TerminalIdentity } from "./telnet-client.js";
import { within } from "./waiting.js";

/** How long a lone Esc waits to see whether it starts a sequence, and how long the start of one waits for its end. */
const ESCAPE_WAIT_MS = 40;
const SEQUENCE_WAIT_MS = 500;
/** With `mayDropKeys`, how long to wait for room in a full outbox before keys are dropped. */
const ROOM_WAIT_MS = 250;
/** After this long a silence, a glyph that was held back is drawn. At 110 baud, a byte takes 100 ms. */
const PAUSE_MS = 120;
const STEP = 512;
const ENOUGH_OUTPUT = 64 * 1024;
const MS_PER_TURN = 20;

interface BridgeOptions {
  readonly source: Source;
  readonly target: Target;
  /** The delays for the bytes that go to the terminal, and for those that go to the source. */
  readonly terminalDelays: Delays;
  readonly sourceDelays: Delays;
  readonly record?: Send | undefined;
  readonly keys: KeySettings;
  /** What is typed is also drawn on the source's screen. */
  readonly echo?: boolean | undefined;
  /** Gets the source's bytes as soon as they are on its screen. */
  readonly onDrawn?: (bytes: Uint8Array) => void;
}

/** Joins a source to a terminal: its output is converted, keys go back in its codes, and its questions are answered. */
export class Bridge {
  readonly conversion: Conversion;
  readonly presenter: Presenter;
  readonly keys: KeyTranslator;
  readonly identity: TerminalIdentity;
  onKeysEnd: () => void = () => {};
  /** When the source is far behind, keys are dropped rather than left unread. */
  mayDropKeys = false;
  /** How many bytes of keys were typed but never reached the source. */
  unsentKeyBytes = 0;
  private dropping = false;
  private readonly started = performance.now();
  private outbox: Outbox | undefined;
  private source: Endpoint | undefined;
  private readonly echo: LocalEcho | undefined;
  private pauseTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly terminal: Endpoint,
    private readonly options: BridgeOptions,
  ) {
    const onReply = (bytes: Uint8Array): void => {
      if (this.outbox?.takesReplies) this.outbox.addReply(byteString(bytes));
    };
    const isArt = options.source.dialect.capture?.art === true;
    this.conversion = new Conversion(options.source, options.target, { onReply, isArt });
    const { source, screen, target } = this.conversion;
    const size = (): Size =>
      screen.hasStarted
        ? { cols: screen.cols, rows: screen.rows - (screen.setup.topMargin ?? 0) }
        : source.options.size;
    this.identity = { type: source.dialect.telnetType ?? termOf(source.dialect), size };
    this.echo = options.echo ? new LocalEcho(source.dialect) : undefined;
    const pacer = new Pacer((bytes) => terminal.send(bytes), options.terminalDelays, target.device?.newline ?? "\n");
    this.presenter = new Presenter(this.conversion, pacer);
    this.keys = new KeyTranslator(this.conversion, options.keys, (bytes, key) => this.type(bytes, key));
  }

  get echoes(): boolean {
    return this.echo !== undefined;
  }

  /** Shows what the source sends, until it ends. */
  async relay(source: Endpoint): Promise<void> {
    const { presenter, options } = this;
    const lineEnd = this.keys.encode({ name: "Return" });
    const outbox = new Outbox(new Pacer((bytes) => source.send(bytes), options.sourceDelays, lineEnd));
    this.outbox = outbox;
    this.source = source;
    // Replies wait for the source to fall silent. That costs nothing, since a source that needs a reply stops sending.
    let isWaiting = false;
    const sendReplies = async (): Promise<void> => {
      if (isWaiting || !outbox.hasReplies) return;
      isWaiting = true;
      await source.caughtUp?.();
      isWaiting = false;
      await outbox.send();
    };
    try {
      await options.record?.(NO_BYTES);
      await presenter.update();
      for await (const bytes of source.received) {
        await options.record?.(bytes);
        clearTimeout(this.pauseTimer);
        await this.show(this.echo?.withoutRepeatedLineEnd(bytes) ?? bytes, sendReplies);
        this.drawEcho();
        this.awaitPause();
      }
    } finally {
      clearTimeout(this.pauseTimer);
      this.closeOutbox();
    }
  }

  /** Passes on the terminal's keys until they end. Reading goes on while earlier keys wait to be sent. */
  async relayKeys(): Promise<void> {
    const { keys } = this;
    const giveUpWaiting = (): void => {
      keys.flush();
      this.sendTyped();
    };
    let timer: NodeJS.Timeout | undefined;
    for await (const bytes of this.terminal.received) {
      clearTimeout(timer);
      await this.awaitRoom();
      keys.write(bytes);
      this.sendTyped();
      if (keys.held) timer = setTimeout(giveUpWaiting, keys.held === "key" ? ESCAPE_WAIT_MS : SEQUENCE_WAIT_MS);
    }
    giveUpWaiting();
    this.onKeysEnd();
  }

  /** Sends keys, and resolves once the source has taken them. */
  async sendKeys(keys: readonly Key[]): Promise<void> {
    for (const key of keys) this.type(this.keys.encode(key), key);
    this.drawEcho();
    await this.outbox?.send();
  }

  /** Waits up to `ms` for the queued keys to be sent, and discards the rest. */
  async sendLastKeys(ms: number): Promise<void> {
    if (this.outbox) await within(ms, this.outbox.send());
    this.closeOutbox();
  }

  /** A few bytes can draw whole screens, so a chunk is converted in steps. Keys and signals are handled between them. */
  private async show(bytes: Uint8Array, sendReplies: () => void): Promise<void> {
    const { conversion, options } = this;
    const write = (step: Uint8Array): void => {
      conversion.write(step, (turnStart - this.started) / 1000);
      options.onDrawn?.(step);
      left -= step.length;
    };
    let [turnStart, left] = [performance.now(), bytes.length];
    if (conversion.ended) return;
    for (const _ of feed([{ bytes }], { parser: conversion.parser, screen: conversion.screen, step: STEP, write })) {
      if (left > 0 && conversion.out.length < ENOUGH_OUTPUT && performance.now() - turnStart < MS_PER_TURN) continue;
      sendReplies();
      await this.presenter.update();
      if (left > 0) await nextTurn();
      if (conversion.ended) return;
      turnStart = performance.now();
    }
  }

  /** Keys are sent at once, together with any replies that were queued before them. */
  private sendTyped(): void {
    if (this.outbox?.hasKeys) void this.outbox.send();
    this.drawEcho();
  }

  /** An echo waits until the source has finished its command, or the parser would read the echo as part of that command. */
  private drawEcho(): void {
    const { conversion, echo } = this;
    if (!echo?.hasBytes || conversion.ended) return;
    conversion.parser.pause?.();
    if (conversion.parser.pending) return;
    const bytes = echo.take();
    conversion.write(bytes, (performance.now() - this.started) / 1000);
    this.options.onDrawn?.(bytes);
    this.awaitPause();
    this.presenter.updateSoon();
  }

  private awaitPause(): void {
    const { conversion } = this;
    if (!conversion.parser.pause || !conversion.parser.pending) return;
    const pause = (): void => {
      if (conversion.ended) return;
      conversion.parser.pause?.();
      this.drawEcho();
      this.presenter.updateSoon();
    };
    clearTimeout(this.pauseTimer);
    this.pauseTimer = setTimeout(pause, PAUSE_MS).unref();
  }

  private closeOutbox(): void {
    this.unsentKeyBytes += this.outbox?.discard() ?? 0;
    this.outbox = undefined;
  }

  private type(bytes: string, key: Key): void {
    if (!this.outbox || this.dropping) {
      this.unsentKeyBytes += bytes.length;
      return;
    }
    this.outbox.addKey(bytes);
    // A host that has taken over the echo does so to hide a password.
    if (!this.source?.echoes) this.echo?.add(key, bytes);
  }

  private async awaitRoom(): Promise<void> {
    while (this.outbox?.full) {
      const progress = this.outbox.progress.wait();
      if (!this.mayDropKeys) await progress;
      else this.dropping ||= !(await within(ROOM_WAIT_MS, progress));
      if (this.dropping) return;
    }
    this.dropping = false;
  }
}
