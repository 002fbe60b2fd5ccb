import { byteString } from "../../util/bytes.js";

/** A drive and a user number in either order, and with ZCPR a directory's name. In a menu, a space would follow. */
const PROMPT = /^\d{0,2}[A-P]\d{0,2}(:[A-Z\d]{0,8})?>[^ ]/;
const LONGEST = 16;
const [FIRST_DIGIT, PROMPT_END, LAST_CAPITAL] = [0x30, 0x3e, 0x5a];

/** Finds the lines that start with the prompt of CP/M, after each of which another program runs. */
export class PromptWatch {
  private readonly start = new Uint8Array(LONGEST);
  private length = 0;
  private isPrompt = false;

  noteText(bytes: Uint8Array, from: number, to: number): void {
    for (let at = from; at < to && this.length < LONGEST; at++) {
      this.start[this.length++] = bytes[at];
      const isAfterEnd = this.length > 1 && this.start[this.length - 2] === PROMPT_END;
      if (isAfterEnd) this.isPrompt = PROMPT.test(byteString(this.start.subarray(0, this.length)));
      // Most lines soon have a small letter or a space, which no prompt has.
      if (isAfterEnd || bytes[at] > LAST_CAPITAL || bytes[at] < FIRST_DIGIT) this.length = LONGEST;
    }
  }

  /** A line with an escape code in it is a program's. */
  noteEscape(): void {
    this.length = LONGEST;
    this.isPrompt = false;
  }

  /** Returns whether the line that has ended was a command. */
  endLine(): boolean {
    const { isPrompt } = this;
    this.length = 0;
    this.isPrompt = false;
    return isPrompt;
  }
}
