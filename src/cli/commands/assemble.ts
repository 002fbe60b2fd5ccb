import { isAuto, resolveSource, type Source } from "../../convert/source.js";
import { Tally } from "../../convert/tally.js";
import { blame } from "../../host/faults.js";
import { Spool } from "../../host/files.js";
import { STDIN } from "../../host/paths.js";
import type { Observer } from "../../ir/sink.js";
import { Assembler } from "../../listing/assembler.js";
import { TermconvError } from "../../util/errors.js";
import type { Command, Flags } from "../args/flags.js";
import { readingOf } from "../io/captures.js";
import { embeddingOf } from "../io/embed.js";
import { inputName, readInput } from "../io/input.js";
import { reportLosses, warn } from "../io/messages.js";
import { isStandardOutput, openOutput, refuseToOverwrite } from "../io/output.js";
import { prepareTerminal } from "../terminal/plan.js";

function needsReadying({ dialect, options }: Source, { output, as }: Flags): boolean {
  if (as !== undefined || !isStandardOutput(output) || !process.stdout.isTTY) return false;
  return dialect.capture?.encoding !== "json" && !dialect.device?.({ codePage: options.codePage }).suitsTty;
}

function tellDoubts(name: string, { doubt, refusal, pending }: Assembler, { strict, quiet }: Flags): void {
  const unfinished = "its last command is unfinished, and will take the next bytes that the machine is sent";
  const doubts = [
    doubt && `${name}: ${doubt}`,
    refusal ? `the bytes of ${name}: ${refusal}` : pending && `${name}: ${unfinished}`,
  ];
  for (const message of doubts) if (message) warn(message, { strict, quiet });
}

export const assemble: Command = async ([path = STDIN], flags) => {
  const reading = readingOf(flags);
  if (isAuto(reading.from)) throw new TermconvError("name the machine that the listing is for with -f, as in -f cpc");
  const source = resolveSource(reading);
  refuseToOverwrite(flags.output, [path], "bytes");
  const tally = new Tally();
  // What termconv cannot draw, such as a redefined glyph, is no fault of a listing.
  const observer: Observer = {
    unsupported: (kind, reason, offset) => kind !== "lost" && tally.unsupported(kind, reason, offset),
  };
  // All of the output is held back until the listing is known to have no mistake.
  const held = new Spool();
  const code = flags.as === undefined ? undefined : embeddingOf(flags, source.dialect).coder(path);
  const assembler = new Assembler(source, observer);
  const hold = (bytes: Uint8Array): void => held.append(code?.write(bytes) ?? bytes);
  await readInput(path, (listing) => hold(assembler.write(listing)))
    .then(() => hold(assembler.end()))
    .catch(blame(inputName(path)));
  held.append(code?.end() ?? "");
  const { name, terms } = source.dialect;
  if (needsReadying(source, flags))
    prepareTerminal(name, flags.force || terms?.includes(process.env.TERM ?? "") === true);
  const destination = await openOutput(flags.output, { inputs: [path] });
  for (const { bytes } of held.input().stream) await destination.write(bytes);
  destination.commit();
  tellDoubts(inputName(path), assembler, flags);
  reportLosses(`the bytes of ${inputName(path)}`, tally, flags);
};
