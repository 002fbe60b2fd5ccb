// The interface of `termconv/session`. It needs none of Node's types.
import type { SourceOptions } from "../convert/option-types.js";
import type { Snapshot } from "../views/snapshot.js";

export interface SessionOptions extends SourceOptions {
  /** How many milliseconds each step may take. The default is 4000. */
  readonly timeout?: number | undefined;
  /** Closes the session when it is aborted, as node:test's `t.signal` is at the end of its test. */
  readonly signal?:
    | { readonly aborted: boolean; addEventListener(type: "abort", listener: () => void): void }
    | undefined;
  /** Milliseconds to wait after each byte of the keys, and after each Return, for a machine that would drop them. */
  readonly charDelay?: number | undefined;
  readonly lineDelay?: number | undefined;
  /** Whether the arrows and their neighbours send WordStar's control keys, as by default for `cpm`, or the source's own. */
  readonly keys?: "wordstar" | "own" | undefined;
  /** Gives keys other bytes, in hex: `["F1=0B,44"]` or `{ F1: "0B,44" }`. */
  readonly key?: readonly string[] | Readonly<Record<string, string>> | undefined;
  /** Shows what is typed, for a machine that does not echo it. */
  readonly echo?: boolean | undefined;
}

export interface LaunchOptions extends Omit<SessionOptions, "from"> {
  /** The dialect that the program writes. The default is `xterm`. */
  readonly from?: string | undefined;
  readonly cwd?: string | undefined;
  /** These variables are added to this process's environment. A value of `undefined` removes a variable. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
}

export interface ConnectOptions extends SessionOptions {
  /** The speed of a serial line. The default is 9600, or 1200 for a Minitel or Viewdata. */
  readonly baud?: number | undefined;
  /** The line's data bits, parity and stop bits. The default is `8N1`, or `7E1` for a Minitel or Viewdata. */
  readonly serial?: string | undefined;
  readonly flow?: "rtscts" | "xonxoff" | "none" | undefined;
  /** A TCP connection never switches to the telnet protocol. */
  readonly raw?: boolean | undefined;
}

export interface WaitOptions {
  readonly timeout?: number | undefined;
  /** Only what has been drawn since the last key counts, for a prompt that comes more than once. */
  readonly fresh?: boolean | undefined;
}

/** A program or a machine that a test drives. */
export interface Session {
  /** Resolves once the text has been shown, even if it has since scrolled away or been overwritten. */
  waitFor(text: string | RegExp, options?: WaitOptions): Promise<void>;
  /** Resolves with the program's exit status, once all output has been shown. For a closed link the status is 0. */
  waitForExit(options?: Pick<WaitOptions, "timeout">): Promise<number>;
  /** Types in the machine's own charset. A line end is Return. */
  type(text: string): Promise<void>;
  /** Takes a name such as `Return`, `Up`, `F1`, `Ctrl-C`, `Alt-x` or `Shift-Up`, or one character. */
  press(key: string): Promise<void>;
  /** The screen as it is now. */
  snapshot(): Snapshot;
  /** Ends the program and all that it started, or closes the link. The screen can still be read. */
  close(): Promise<void>;
}
