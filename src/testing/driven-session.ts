import { feed } from "../convert/feed.js";
import { checkAgainst, type Options, WAIT_OPTIONS } from "../convert/options.js";
import { resolveSource } from "../convert/source.js";
import { formatTarget } from "../convert/target.js";
import type { Key } from "../dialects/kit/keyboard.js";
import { TEXT_FORMAT } from "../formats/plain.js";
import { Spool } from "../host/files.js";
import { Bridge } from "../live/bridge.js";
import type { Endpoint } from "../live/endpoint.js";
import { keyNamed, keySettings } from "../live/key-names.js";
import { within } from "../live/waiting.js";
import { messageOf, printable, quote, TermconvError } from "../util/errors.js";
import { type Snapshot, shownLines, takeSnapshot } from "../views/snapshot.js";
import { type Recording, recordings } from "./recording.js";
import type { Session, WaitOptions } from "./session-types.js";
import { patternOf, TextSearch } from "./text-search.js";

/** A key, and what to call it in a message. */
interface NamedKey {
  readonly key: Key;
  readonly words: string;
}

function pressed(name: string): NamedKey {
  if (typeof name !== "string") throw new TermconvError('a key is named by a string, such as "Return" or "Ctrl-C"');
  return [...name].length === 1 ? keysOfText(name)[0] : { key: keyNamed(name), words: `the key ${quote(name)}` };
}

function keysOfText(text: string): NamedKey[] {
  if (typeof text !== "string") throw new TermconvError("what is typed must be a string");
  return [...text.normalize().replace(/\r\n?/g, "\n")].map((char) => ({
    key: char === "\n" ? { name: "Return" } : char === "\t" ? { name: "Tab" } : { char: char.codePointAt(0) ?? 0 },
    words: `a key for ${quote(char)}`,
  }));
}

/** What a session drives. */
export interface Driven {
  readonly endpoint: Endpoint;
  /** Called once the output has ended. Returns the exit status, and a phrase that reports it. */
  ending(): { readonly status: number; readonly words: string };
  close(): Promise<void>;
}

interface Waiter {
  isDone(): boolean;
  resolve(): void;
  /** `cause` starts a sentence. */
  fail(cause: string): void;
}

/** This is less than vitest's time-out for a test, so that the session fails first and its message shows the screen. */
const DEFAULT_TIMEOUT_MS = 4000;
const SEARCH_STEP = 16 * 1024;
const NO_TERMINAL: Endpoint = { received: (async function* () {})(), send: async () => {} };

export class DrivenSession implements Session {
  readonly live: Bridge;
  readonly timeout: number;
  readonly recording: Recording;
  private readonly search: TextSearch;
  private readonly waiters = new Set<Waiter>();
  private driven: Driven | undefined;
  private received = 0;
  private receivedAtLastKey = 0;
  private isCheckDue = false;
  private status: number | undefined;
  /** Why the session has ended, if it has. */
  private over: string | undefined;
  private closing: Promise<void> | undefined;

  constructor(options: Options) {
    const source = resolveSource(options, undefined, true);
    this.timeout = options.timeout ?? DEFAULT_TIMEOUT_MS;
    this.live = new Bridge(NO_TERMINAL, {
      source,
      target: formatTarget(TEXT_FORMAT),
      keys: keySettings(options),
      echo: options.echo,
      terminalDelays: {},
      sourceDelays: options,
      onDrawn: (bytes) => this.noteDrawn(bytes),
    });
    this.recording = { source, bytes: new Spool() };
    this.search = new TextSearch(source);
    recordings.set(this, this.recording);
  }

  drive(driven: Driven): void {
    this.driven = driven;
    const onEnd = (): void => {
      if (this.closing) return;
      const { status, words } = driven.ending();
      this.status = status;
      this.stop(words);
    };
    this.live.relay(driven.endpoint).then(onEnd, (error: unknown) => this.stop(messageOf(error)));
  }

  async waitFor(text: string | RegExp, options: WaitOptions = {}): Promise<void> {
    const isPattern = Object.prototype.toString.call(text) === "[object RegExp]";
    if (!isPattern && (typeof text !== "string" || text === ""))
      throw new TermconvError("waitFor takes some text, or a RegExp");
    const { timeout, fresh = false } = checkAgainst(WAIT_OPTIONS, options);
    const { search } = this;
    const pattern = patternOf(text);
    const hasDropped = fresh ? search.hasDroppedFresh : search.hasDropped;
    if (hasDropped && !search.finds(pattern, fresh) && this.findsInRecording(pattern, fresh)) return;
    const awaited = isPattern ? printable(String(text)) : `"${printable(String(text))}"`;
    await this.wait(
      `waiting for ${awaited}${fresh ? " after the last key" : ""}`,
      () => search.finds(pattern, fresh),
      timeout,
    );
  }

  async waitForExit(options: WaitOptions = {}): Promise<number> {
    await this.wait(
      "waiting for the end",
      () => this.status !== undefined,
      checkAgainst(WAIT_OPTIONS, options).timeout,
    );
    return this.status ?? 0;
  }

  async type(text: string): Promise<void> {
    await this.send(keysOfText(text), `typing ${quote(text)}`);
  }

  async press(key: string): Promise<void> {
    await this.send([pressed(key)], `pressing ${quote(key)}`);
  }

  snapshot(): Snapshot {
    return takeSnapshot(this.live.conversion.screen);
  }

  close(): Promise<void> {
    this.closing ??= this.driven?.close() ?? Promise.resolve();
    this.stop("the session was closed");
    return this.closing;
  }

  private async send(keys: readonly NamedKey[], doing: string): Promise<void> {
    const missing = keys.find(({ key }) => this.live.keys.encode(key) === "");
    if (missing)
      throw new TermconvError(`the keyboard of ${this.recording.source.dialect.name} lacks ${missing.words}`);
    if (this.over !== undefined) throw this.failure(`${this.over} before ${doing}`);
    this.check();
    this.search.endFreshness();
    this.receivedAtLastKey = this.received;
    if (!(await within(this.timeout, this.live.sendKeys(keys.map(({ key }) => key)))))
      throw this.failure(`${this.timeout} ms passed while ${doing}, and not all of it was taken`);
  }

  private async wait(doing: string, isDone: () => boolean, ms = this.timeout): Promise<void> {
    if (isDone()) return;
    let cause = this.over;
    if (cause === undefined) {
      let waiter: Waiter | undefined;
      const outcome = new Promise<void>((resolve) => {
        const fail = (why: string): void => {
          cause = why;
          resolve();
        };
        waiter = { isDone, resolve, fail };
        this.waiters.add(waiter);
      });
      if (!(await within(ms, outcome))) cause = `timed out after ${ms} ms`;
      if (waiter) this.waiters.delete(waiter);
    }
    if (cause !== undefined) throw this.failure(`${cause} while ${doing}`);
  }

  private noteDrawn(bytes: Uint8Array): void {
    this.received += bytes.length;
    this.recording.bytes.append(bytes);
    this.search.write(bytes);
    if (!this.isCheckDue) void Promise.resolve().then(() => this.check());
    this.isCheckDue = true;
  }

  private check(): void {
    this.isCheckDue = false;
    for (const waiter of this.waiters) if (waiter.isDone() && this.waiters.delete(waiter)) waiter.resolve();
    this.search.dropOldText();
  }

  private stop(cause: string): void {
    this.over ??= cause;
    this.check();
    for (const waiter of this.waiters) waiter.fail(this.over);
  }

  /** Searches the whole recording, for text that `search` no longer holds. */
  private findsInRecording(pattern: RegExp, fresh: boolean): boolean {
    const search = new TextSearch(this.recording.source);
    let skipped = fresh ? this.receivedAtLastKey : 0;
    const write = (bytes: Uint8Array): void => {
      search.write(bytes.subarray(0, skipped));
      if (skipped > 0) search.endFreshness();
      search.write(bytes.subarray(skipped));
      skipped = Math.max(0, skipped - bytes.length);
    };
    for (const _ of feed(this.recording.bytes.input().stream, { step: SEARCH_STEP, write })) {
      if (search.finds(pattern, fresh)) return true;
      search.dropOldText();
    }
    return false;
  }

  private failure(sentence: string): TermconvError {
    // The message ends up in a test's log, which must not get what the screen hides.
    const lines = shownLines(this.live.conversion.screen);
    const screen = lines.map((line) => `\n|${printable(line)}`).join("");
    return new TermconvError(`${sentence}. ${lines.length > 0 ? `The screen:${screen}` : "The screen is blank."}`);
  }
}
