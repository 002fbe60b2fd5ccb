// The library's `explain` and `assemble`, which take a stream or a listing that is in memory.

import type { SourceOptions } from "../convert/option-types.js";
import { checkedBytes } from "../convert/options.js";
import { checkedSource } from "../convert/source.js";
import { joinBytes, utf8Bytes } from "../util/bytes.js";
import { Assembler } from "./assembler.js";
import { Lister } from "./lister.js";

/** One command, or one run of text. */
export interface ExplainedCommand {
  readonly offset: number;
  readonly length: number;
  /** It is `text` for a run of text, whose `meaning` is then that text. */
  readonly name: string;
  readonly meaning: string;
  readonly status: "ok" | "unfinished" | "ignored" | "malformed" | "lost";
  /** The cursor's position after the command, counted from 0. */
  readonly cursor: { readonly row: number; readonly col: number };
}

/** A stream's commands, as `termconv explain` lists them. */
export function explain(input: Uint8Array, options: SourceOptions): ExplainedCommand[] {
  const commands: ExplainedCommand[] = [];
  const lister = new Lister(checkedSource(options), ({ offset, length, name, meaning, status, row, col }) =>
    commands.push({ offset, length, name, meaning, status, cursor: { row, col } }),
  );
  lister.write(checkedBytes(input));
  lister.end();
  return commands;
}

/** Assembles a listing, given as a string or as the bytes of its file. A mistake throws, with its line and column. */
export function assemble(listing: string | Uint8Array, options: SourceOptions): Uint8Array {
  const assembler = new Assembler(checkedSource(options));
  const file = typeof listing === "string" ? utf8Bytes(listing) : checkedBytes(listing, "the listing");
  return joinBytes([assembler.write(file).slice(), assembler.end()]);
}
