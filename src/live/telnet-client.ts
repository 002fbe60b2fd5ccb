import { BINARY_OPTION, OPENING_OPTIONS, Telnet, TelnetDecoder } from "../capture/telnet.js";
import type { Size } from "../ir/sink.js";
import { isAsciiGlyph } from "../util/ascii.js";
import { bytesOf, joinBytes, NO_BYTES } from "../util/bytes.js";
import { CR, LF } from "../util/control-codes.js";
import { Output } from "../util/output.js";

const [ECHO, SUPPRESS_GO_AHEAD, TERMINAL_TYPE, WINDOW_SIZE] = [1, 3, 24, 31];
/** This byte starts the answer when a host asks for the terminal's type. */
const IS = 0;
/** These three list the options that termconv agrees to use itself, and those that it lets the host use. */
const OURS = [BINARY_OPTION, SUPPRESS_GO_AHEAD];
const OURS_AS_TERMINAL = [...OURS, TERMINAL_TYPE, WINDOW_SIZE];
const THEIRS = [...OURS, ECHO];
/** The other options in real use, mostly by MUDs. Any other byte in that place shows that the FF was a glyph. */
const RARE_OPTIONS = [69, 70, 85, 86, 87, 90, 91, 93, 102, 138, 139, 140, 200, 201, 255];
/** A negotiation must start within this many bytes. */
const LONGEST_BANNER = 1024;

/** What a host may be told of the terminal that calls it. */
export interface TerminalIdentity {
  readonly type: string;
  size(): Size;
}

const isBannerByte = (byte: number): boolean => isAsciiGlyph(byte) || byte === CR || byte === LF;

/** Whether these bytes are a negotiation, or may still become one. */
function mayNegotiate([first, verb = Telnet.WILL, option = 0]: Uint8Array): boolean {
  const isOption = option < OPENING_OPTIONS || RARE_OPTIONS.includes(option);
  return first === Telnet.IAC && verb >= Telnet.WILL && verb <= Telnet.DONT && isOption;
}

/** Speaks telnet if the server negotiates after nothing but a plain banner, and is otherwise a clean 8-bit line. */
export class TelnetClient {
  private speaking: boolean | undefined;
  private bannerLength = 0;
  private held: Uint8Array = NO_BYTES;
  private readonly decoder = new TelnetDecoder((verb, option) => this.negotiate(verb, option));
  /** Each option that is on has a 1. This side never asks for one, so of RFC 1143's states it needs only NO and YES. */
  private readonly enabled = { theirs: new Uint8Array(256), ours: new Uint8Array(256) };
  private readonly answers = new Output();
  private readonly encoded = new Output();

  /** `answer` must copy the bytes that it keeps. */
  constructor(
    private readonly answer: (bytes: Uint8Array) => void,
    raw: boolean,
    private readonly terminal?: TerminalIdentity,
  ) {
    if (raw) this.speaking = false;
  }

  /** Whether some bytes are being held back, because they may start the first negotiation. */
  get waiting(): boolean {
    return this.held.length > 0;
  }

  get hostEchoes(): boolean {
    return this.enabled.theirs[ECHO] === 1;
  }

  /** Call this when the terminal's size has changed. */
  tellSize(): void {
    this.addSize();
    if (this.answers.length > 0) this.answer(this.answers.take());
  }

  /** Returns the data among these bytes. The result is valid only until the next call. */
  receive(bytes: Uint8Array): Uint8Array {
    if (this.speaking === undefined) return this.readOpening(joinBytes([this.held, bytes]));
    if (!this.speaking) return bytes;
    const data = this.decoder.decode(bytes);
    if (this.answers.length > 0) this.answer(this.answers.take());
    return data;
  }

  /** Decides that the bytes which were held back are data, and returns them. */
  stopWaiting(): Uint8Array {
    const { held } = this;
    if (held.length > 0) this.speaking = false;
    this.held = NO_BYTES;
    return held;
  }

  /** The result is valid only until the next call. */
  encode(bytes: Uint8Array): Uint8Array {
    if (!this.speaking) return bytes;
    const { encoded } = this;
    const binary = this.enabled.ours[BINARY_OPTION] === 1;
    for (let at = 0; at < bytes.length; at++) {
      encoded.byte(bytes[at]);
      if (bytes[at] === Telnet.IAC) encoded.byte(Telnet.IAC);
      else if (bytes[at] === CR && !binary && bytes[at + 1] !== LF) encoded.byte(0);
    }
    return encoded.take();
  }

  private readOpening(bytes: Uint8Array): Uint8Array {
    let end = 0;
    while (end < bytes.length && isBannerByte(bytes[end])) end++;
    const rest = bytes.subarray(end, end + 3);
    this.bannerLength += end;
    this.held = NO_BYTES;
    if (this.bannerLength >= LONGEST_BANNER || (rest.length > 0 && !mayNegotiate(rest))) this.speaking = false;
    else if (rest.length === 3) this.speaking = true;
    else this.held = rest;
    return this.speaking === undefined ? bytes.subarray(0, end) : this.receive(bytes);
  }

  /** A request for the state that an option is in already gets no answer, which is what prevents a loop. */
  private negotiate(verb: number, option: number): void {
    if (verb === Telnet.SB) {
      if (option === TERMINAL_TYPE) this.addValue(option, [IS, ...bytesOf(this.terminal?.type ?? "")]);
      return;
    }
    const theirs = verb === Telnet.WILL || verb === Telnet.WONT;
    const asked = verb === Telnet.WILL || verb === Telnet.DO;
    const enabled = theirs ? this.enabled.theirs : this.enabled.ours;
    if (asked === (enabled[option] === 1)) return;
    const agreed = asked && (theirs ? THEIRS : this.terminal ? OURS_AS_TERMINAL : OURS).includes(option);
    enabled[option] = agreed ? 1 : 0;
    this.answers.byte(Telnet.IAC);
    this.answers.byte(theirs ? (agreed ? Telnet.DO : Telnet.DONT) : agreed ? Telnet.WILL : Telnet.WONT);
    this.answers.byte(option);
    if (option === WINDOW_SIZE && !theirs) this.addSize();
  }

  private addSize(): void {
    const { cols = 0, rows = 0 } = this.terminal?.size() ?? {};
    this.addValue(WINDOW_SIZE, [cols >> 8, cols & 0xff, rows >> 8, rows & 0xff]);
  }

  /** Gives an option's value, if the host has asked for that option. */
  private addValue(option: number, value: readonly number[]): void {
    if (this.enabled.ours[option] !== 1) return;
    const escaped = value.flatMap((byte) => (byte === Telnet.IAC ? [byte, byte] : byte));
    this.answers.append(Uint8Array.of(Telnet.IAC, Telnet.SB, option, ...escaped, Telnet.IAC, Telnet.SE));
  }
}
