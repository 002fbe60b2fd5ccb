import { setImmediate as nextTurn } from "node:timers/promises";
import { Conversion, type ConvertOptions, type HostOptions } from "../convert/conversion.js";
import { KeyTranslator } from "../convert/key-translator.js";
import type { Key } from "../dialects/kit/keyboard.js";
import { stepFor } from "../screen/step.js";
import { byteString } from "../util/bytes.js";
import { type Endpoint, NO_BYTES, within } from "./endpoint.js";
import { Outbox } from "./outbox.js";
import { type Delays, Pacer, type Send } from "./pacing.js";
import { Presenter } from "./presenter.js";

/** How long a lone Esc waits to see whether it starts a sequence, and how long the start of one waits for its end. */
const ESCAPE_WAIT_MS = 40;
const SEQUENCE_WAIT_MS = 500;
/** With `mayDropKeys`, how long to wait for room in a full outbox before keys are dropped. */
const ROOM_WAIT_MS = 250;
const STEP = 512;
const ENOUGH_OUTPUT = 64 * 1024;
const MS_PER_TURN = 20;

interface BridgeOptions {
  readonly convert: ConvertOptions;
  readonly host: HostOptions;
  /** The delays for the bytes that go to the terminal, and for those that go to the source. */
  readonly terminalDelays: Delays;
  readonly sourceDelays: Delays;
  readonly record?: Send | undefined;
  /** The keys come from a modern terminal, whatever the target. */
  readonly typedLocally?: boolean;
  /** Gets the source's bytes as soon as they are on its screen. */
  readonly onDrawn?: (bytes: Uint8Array) => void;
}

/** Joins a source to a terminal: its output is converted, keys go back in its codes, and its questions are answered. */
export class Bridge {
  readonly conversion: Conversion;
  readonly presenter: Presenter;
  readonly keys: KeyTranslator;
  onKeysEnd: () => void = () => {};
  /** When the source is far behind, keys are dropped rather than left unread. */
  mayDropKeys = false;
  /** What was typed but never reached the source. */
  unsentKeyBytes = 0;
  private dropping = false;
  private readonly started = performance.now();
  private outbox: Outbox | undefined;

  constructor(
    private readonly terminal: Endpoint,
    private readonly options: BridgeOptions,
  ) {
    const onReply = (bytes: Uint8Array): void => {
      if (this.outbox?.takesReplies) this.outbox.addReply(byteString(bytes));
    };
    this.conversion = new Conversion({ ...options.convert, onReply }, options.host);
    const { source, parser, target, tally } = this.conversion;
    const typedOn = options.typedLocally ? undefined : target;
    const pacer = new Pacer((bytes) => terminal.send(bytes), options.terminalDelays, target.device?.newline ?? "\n");
    this.presenter = new Presenter(this.conversion, pacer);
    this.keys = new KeyTranslator(source, parser, typedOn, tally, (bytes) => this.type(bytes));
  }

  /** Shows what the source sends, until it ends. */
  async relay(source: Endpoint): Promise<void> {
    const { presenter, options } = this;
    const lineEnd = this.keys.encode({ name: "Return" });
    const outbox = new Outbox(new Pacer((bytes) => source.send(bytes), options.sourceDelays, lineEnd));
    this.outbox = outbox;
    // A source that waits for a reply has fallen silent, so it loses nothing if the reply waits for that.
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
        await this.show(bytes, sendReplies);
      }
    } finally {
      this.closeOutbox();
    }
  }

  /** Passes on the terminal's keys, until it has no more. It reads on while they wait to be sent. */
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

  hasKey(key: Key): boolean {
    return this.keys.encode(key) !== "";
  }

  /** Sends keys, and resolves once the source has taken them. */
  async sendKeys(keys: readonly Key[]): Promise<void> {
    for (const key of keys) this.type(this.keys.encode(key));
    await this.outbox?.send();
  }

  /** Waits up to `ms` for the queued keys to be sent, and discards the rest. */
  async sendLastKeys(ms: number): Promise<void> {
    if (this.outbox) await within(ms, this.outbox.send());
    this.closeOutbox();
  }

  /**
   * A few bytes can draw whole screens, so a chunk is converted in steps. Keys and signals are handled between them.
   */
  private async show(bytes: Uint8Array, sendReplies: () => void): Promise<void> {
    const { conversion } = this;
    for (let at = 0; at < bytes.length && !conversion.ended; ) {
      const now = performance.now();
      do {
        const most = bytes.subarray(at, at + STEP);
        const step = most.subarray(0, stepFor(most, conversion.screen, conversion.parser));
        conversion.write(step, (now - this.started) / 1000);
        this.options.onDrawn?.(step);
        at += step.length;
      } while (at < bytes.length && conversion.out.length < ENOUGH_OUTPUT && performance.now() - now < MS_PER_TURN);
      sendReplies();
      await this.presenter.update();
      if (at < bytes.length) await nextTurn();
    }
  }

  /** Keys never wait, and take the replies before them along. */
  private sendTyped(): void {
    if (this.outbox?.hasKeys) void this.outbox.send();
  }

  private closeOutbox(): void {
    this.unsentKeyBytes += this.outbox?.discard() ?? 0;
    this.outbox = undefined;
  }

  private type(bytes: string): void {
    if (this.outbox && !this.dropping) this.outbox.addKey(bytes);
    else this.unsentKeyBytes += bytes.length;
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
