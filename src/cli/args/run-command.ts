import { loadCodePages } from "../../convert/code-pages.js";
import { neverRead } from "../io/input.js";
import { useStandardError } from "../io/messages.js";
import { isStandardOutput } from "../io/output.js";
import { noteIdleOptions } from "./dialect-flags.js";
import type { Command, Flags } from "./flags.js";

/** Loads what the flags call for, and then the command. */
export async function runCommand(
  load: () => Promise<Command>,
  operands: readonly string[],
  flags: Flags,
): Promise<void> {
  if (flags.outDir === undefined && isStandardOutput(flags.output)) neverRead(1);
  // A plug-in may write messages of its own.
  if (flags.plugin) useStandardError();
  if (flags.plugin) await (await import("./plugins.js")).loadPlugins(flags.plugin);
  if ((flags.charset ?? flags.toCharset) !== undefined) await loadCodePages();
  if (flags.lookAlike) await (await import("../terminal/transliterate.js")).loadTransliteration();
  noteIdleOptions(flags);
  await (await load())(operands, flags);
}
