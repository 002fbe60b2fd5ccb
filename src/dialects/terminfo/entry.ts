import type { Capabilities } from "../kit/terminfo.js";

/** One terminal's description. */
export interface Entry {
  /** The terminal's name, and then any others that it goes by. */
  readonly names: readonly string[];
  readonly description: string;
  readonly capabilities: Capabilities;
}

/** Where entries are kept. */
export interface Database {
  /** Throws if the entry is damaged. */
  find(name: string): Entry | undefined;
  /** Lists each readable entry once. */
  list(isWanted?: (name: string) => boolean): Entry[];
}
