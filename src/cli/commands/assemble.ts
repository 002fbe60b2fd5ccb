import { isAuto } from "../../capture/capture.js";
import { resolveSource, type Source } from "../../convert/source.js";
import { Tally } from "../../convert/tally.js";
import { blame } from "../../host/faults.js";
import { STDIN } from "../../host/paths.js";
import type { Observer } from "../../ir/sink.js";
import { Assembler } from "../../listing/assembler.js";
import { TermconvError } from "../../util/errors.js";
import { Output } from "../../util/output.js";
import type { Command, Flags } from "../args/flags.js";
import { embeddingOf } from "../io/embed.js";
import { inputName, openInput } from "../io/input.js";
import { reportLosses, warn } from "../io/messages.js";
import { ENOUGH_OUTPUT, isStandardOutput, openOutput, refuseToOverwrite, type Write } from "../io/output.js";
import { readingOf } from "../io/reading.js";
import { ScratchFile } from "../io/scratch-file.js";
import { takeOutput } from "../terminal/tty.js";

const STEP = 16 * 1024;

/** Holds all of the output back until the listing is known to have no mistake. */
class HeldOutput {
  private readonly recent = new Output();
  private earlier: ScratchFile | undefined;

  readonly write: Write = async (data) => {
    if (typeof data === "string") this.recent.text(data);
    else this.recent.append(data);
    if (this.recent.length < ENOUGH_OUTPUT) return;
    this.earlier ??= new ScratchFile();
    this.earlier.append(this.recent.take());
  };

  async sendTo(write: Write): Promise<void> {
    for await (const { bytes } of this.earlier?.read().stream ?? []) await write(bytes);
    await write(this.recent.take());
  }
}

function prepareTerminal({ dialect, options }: Source, { output, as, force }: Flags): void {
  if (as !== undefined || !isStandardOutput(output) || !process.stdout.isTTY) return;
  if (dialect.capture?.encoding === "json" || dialect.device?.({ codePage: options.codePage }).suitsTty) return;
  if (!force && !dialect.terms?.includes(process.env.TERM ?? "")) {
    const cure = `write them to a file with -o, pipe them to \`termconv -f ${dialect.name}\`, or insist with --force`;
    throw new TermconvError(`${dialect.name} bytes would garble this terminal: ${cure}`);
  }
  takeOutput();
}

async function assembleFile(path: string, assembler: Assembler, write: Write): Promise<void> {
  const input = await openInput(path);
  try {
    for await (const { bytes } of input.stream)
      for (let at = 0; at < bytes.length; at += STEP) await write(assembler.write(bytes.subarray(at, at + STEP)));
    await write(assembler.end());
  } finally {
    input.close();
  }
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
  const source = resolveSource({ ...reading, from: reading.from });
  refuseToOverwrite(flags.output, [path], "bytes");
  const tally = new Tally();
  // What termconv cannot draw, such as a redefined glyph, is no fault of a listing.
  const observer: Observer = { unsupported: (kind, ...rest) => kind !== "lost" && tally.unsupported(kind, ...rest) };
  const held = new HeldOutput();
  const code = flags.as === undefined ? undefined : embeddingOf(flags).open(held.write, path);
  const assembler = new Assembler(source, observer);
  await assembleFile(path, assembler, (code ?? held).write).catch(blame(inputName(path)));
  await code?.end();
  prepareTerminal(source, flags);
  const destination = await openOutput(flags.output, { inputs: [path] });
  await held.sendTo(destination.write);
  destination.commit();
  tellDoubts(inputName(path), assembler, flags);
  reportLosses(`the bytes of ${inputName(path)}`, tally, flags);
};
