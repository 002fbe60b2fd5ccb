// A flag that can have no effect is never passed over in silence. Most get only a note, since scripts may give them.
import type { Command as Commander } from "commander";
import { TermconvError } from "../../util/errors.js";
import { say } from "../io/messages.js";
import type { Flags } from "./flags.js";

const flagName = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** Tells of each of these flags that was given. `where` finishes the sentence "It does nothing ...". */
export function noteIdleFlags(flags: Flags, names: readonly (keyof Flags)[], where: string): void {
  for (const name of names)
    if (flags[name] !== undefined && !flags.quiet) say(`${flagName(name)} does nothing ${where}: leave it out`);
}

export const PIXEL_FLAGS = ["font", "scale", "border"] as const;

/** Where the output's name chooses the format, this refuses a name that asks for a format which termconv lacks. */
export function refuseForeignSuffix({ output = "" }: Flags): void {
  if (/\.(jpe?g|webp|bmp|tiff?|avif|pdf)$/i.test(output))
    throw new TermconvError(`${output}: termconv writes no such file: end the name in .png, .gif, .svg or .html`);
}

/** Without `--out-dir`, a pattern that was passed over would convert files that were not meant. */
export function checkBatchFlags(flags: Flags): void {
  if (flags.outDir !== undefined && flags.output !== undefined)
    throw new TermconvError("give -o or --out-dir, not both");
  if (flags.outDir === "") throw new TermconvError("--out-dir is empty: name a folder, or . for this one");
  if (flags.outDir !== undefined) return;
  const given = (["index", "include", "exclude"] as const).find((name) => flags[name] !== undefined);
  if (given) throw new TermconvError(`${flagName(given)} is for a batch: give --out-dir too`);
  noteIdleFlags(flags, ["verbose"], "without --out-dir");
}

/** A flag before a command's name is handed on to that command, which may have no use for it. */
export function checkInheritedFlags(command: Commander, flags: Flags): void {
  const own = command.options.map((option) => option.attributeName());
  const idle = Object.keys(command.parent?.opts() ?? {}).filter((name) => !own.includes(name)) as (keyof Flags)[];
  const unwritten = idle.find((name) => name === "output" || name === "outDir");
  if (unwritten) throw new TermconvError(`${command.name()} has no ${flagName(unwritten)}: redirect its output with >`);
  noteIdleFlags(flags, idle, `in ${command.name()}`);
}
