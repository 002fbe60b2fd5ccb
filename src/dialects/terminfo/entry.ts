import type { Capabilities } from "../kit/terminfo.js";

/** One terminal's description. */
export interface Entry {
  /** Its name, and then any others that it goes by. */
  readonly names: readonly string[];
  readonly description: string;
  readonly capabilities: Capabilities;
}

/** Where entries are kept. */
export interface Database {
  /** Throws if the entry is damaged. */
  find(name: string): Entry | undefined;
  /** Each entry that can be read, once. With `isWanted`, only those that have such a name are read. */
  list(isWanted?: (name: string) => boolean): Entry[];
}
