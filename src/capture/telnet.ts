import type { Head } from "../detect/head.js";
import { CR } from "../util/control-codes.js";
import { Output } from "../util/output.js";
import type { Filter } from "./filter.js";

export const Telnet = { SE: 0xf0, SB: 0xfa, WILL: 0xfb, WONT: 0xfc, DO: 0xfd, DONT: 0xfe, IAC: 0xff } as const;
export const BINARY_OPTION = 0;
/** The options that servers open with all have numbers below this. */
export const OPENING_OPTIONS = 0x32;

/**
 * Whether the stream starts with a telnet option. DONT is FF FE, as is the mark of UTF-16, so the next bytes must tell
 * the two apart.
 */
export function opensAsTelnet({ bytes, text }: Head): boolean {
  if (!/^\xff[\xfb-\xfe]./s.test(text) || bytes[2] >= OPENING_OPTIONS) return false;
  if (bytes[1] !== Telnet.DONT || /^...\xff[\xf0-\xfe]/s.test(text)) return true;
  // UTF-16 has zeros after its letters, or spaces if an editor has replaced them. Telnet goes on with plain text.
  return /^...[\r\n\x1b!-~][\r\n\x1b -~]{3}/s.test(text) && !text.slice(3, 64).replaceAll("\r\0", "").includes("\0");
}

type State = "data" | "afterCr" | "command" | "option" | "subject" | "sub" | "subCommand";

/** Takes telnet's commands out of what a server sent. */
export class TelnetDecoder {
  private readonly out = new Output();
  private state: State = "data";
  private verb = 0;
  private binary = false;
  /** The option that a subnegotiation is about. */
  private subject = 0;

  /** `onOption` is called for each option, and with the verb SB at the end of a subnegotiation. */
  constructor(private readonly onOption?: (verb: number, option: number) => void) {}

  /** The result is valid only until the next call. */
  decode(bytes: Uint8Array): Uint8Array {
    for (const byte of bytes) this.state = this.next(byte);
    return this.out.take();
  }

  private next(byte: number): State {
    switch (this.state) {
      case "data":
      case "afterCr":
        if (byte === Telnet.IAC) return "command";
        if (byte !== 0 || this.state === "data") this.out.byte(byte);
        return byte === CR && !this.binary ? "afterCr" : "data";
      case "command":
        this.verb = byte;
        if (byte === Telnet.IAC) this.out.byte(byte);
        if (byte === Telnet.SB) return "subject";
        return byte >= Telnet.WILL && byte <= Telnet.DONT ? "option" : "data";
      case "option":
        if (byte === BINARY_OPTION && this.verb <= Telnet.WONT) this.binary = this.verb === Telnet.WILL;
        this.onOption?.(this.verb, byte);
        return "data";
      case "subject":
        this.subject = byte;
        return byte === Telnet.IAC ? "subCommand" : "sub";
      case "sub":
        return byte === Telnet.IAC ? "subCommand" : "sub";
      case "subCommand":
        if (byte === Telnet.SE) this.onOption?.(Telnet.SB, this.subject);
        return byte === Telnet.SE ? "data" : "sub";
    }
  }
}

const SECOND_OPTION = /^...\xff([\xf0-\xf9]|[\xfa-\xfe][\0-\x31])/s;

export const telnet: Filter = {
  name: "telnet",
  summary: "telnet's commands, in a raw capture of a connection",
  done: "dropped telnet's commands",
  cutHeader: /^\xff(?:[\xfb-\xfe](?:.\xff?)?)?$/s,
  // On a CPC, the bytes of one telnet option are also two glyphs and a command, so there a second is needed.
  recognise: (head, { named }) =>
    (named?.capture?.binary ? SECOND_OPTION.test(head.text) : true) && opensAsTelnet(head),
  *apply(input) {
    const decoder = new TelnetDecoder();
    for (const piece of input) yield { ...piece, bytes: decoder.decode(piece.bytes) };
  },
};
