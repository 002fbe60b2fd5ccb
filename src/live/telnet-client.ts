import { BINARY_OPTION, OPENING_OPTIONS, Telnet, TelnetDecoder } from "../capture/telnet.js";
import { joinBytes } from "../ir/output.js";

const [ECHO, SUPPRESS_GO_AHEAD] = [1, 3];
const OURS = [BINARY_OPTION, SUPPRESS_GO_AHEAD];
const THEIRS = [...OURS, ECHO];

/** Speaks telnet if the server's first bytes do, and is otherwise a clean 8-bit line. */
export class TelnetClient {
  private speaking: boolean | undefined;
  private opening: Uint8Array = new Uint8Array();
  private readonly decoder = new TelnetDecoder((verb, option) => this.negotiate(verb, option));
  /** The last answer for each option, of the server's and of this side's, so that none is given twice. */
  private readonly answers = { theirs: new Uint8Array(256), ours: new Uint8Array(256) };

  constructor(
    private readonly answer: (bytes: Uint8Array) => void,
    never: boolean,
  ) {
    if (never) this.speaking = false;
  }

  receive(bytes: Uint8Array): Uint8Array {
    if (this.speaking !== undefined) return this.speaking ? this.decoder.decode(bytes) : bytes;
    this.opening = joinBytes([this.opening, bytes]);
    const [first, verb = Telnet.WILL, option = 0, next = Telnet.IAC] = this.opening;
    const fits = first === Telnet.IAC && (verb === Telnet.WILL || verb === Telnet.DO) && option < OPENING_OPTIONS;
    if (fits && this.opening.length < 3) return new Uint8Array();
    // FF and FB are also glyphs, so text straight after them tells against telnet, unless the option is a very common one.
    this.speaking = fits && (next === Telnet.IAC || THEIRS.includes(option));
    return this.receive(this.opening);
  }

  /** What was held back to see whether it was telnet. */
  end(): Uint8Array {
    return this.speaking === undefined ? this.opening : new Uint8Array();
  }

  encode(bytes: Uint8Array): Uint8Array {
    if (!this.speaking) return bytes;
    const binary = this.answers.ours[BINARY_OPTION] === Telnet.WILL;
    const spelt = (byte: number, at: number): number[] => {
      if (byte === Telnet.IAC) return [byte, byte];
      return byte === 0x0d && !binary && bytes[at + 1] !== 0x0a ? [byte, 0] : [byte];
    };
    return Uint8Array.from([...bytes].flatMap(spelt));
  }

  private negotiate(verb: number, option: number): void {
    const theirs = verb === Telnet.WILL || verb === Telnet.WONT;
    const asked = verb === Telnet.WILL || verb === Telnet.DO;
    const [yes, no] = theirs ? [Telnet.DO, Telnet.DONT] : [Telnet.WILL, Telnet.WONT];
    const answers = theirs ? this.answers.theirs : this.answers.ours;
    const reply = asked && (theirs ? THEIRS : OURS).includes(option) ? yes : no;
    if (answers[option] === reply || (!asked && answers[option] === 0)) return;
    answers[option] = reply;
    this.answer(Uint8Array.of(Telnet.IAC, reply, option));
  }
}
