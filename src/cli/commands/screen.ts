import { basename } from "node:path";
import { feed } from "../../capture/capture.js";
import { colourOptions } from "../../convert/colour-options.js";
import { openParser, resolveSource } from "../../convert/source.js";
import { Tally } from "../../convert/tally.js";
import { stillFormat } from "../../formats/registry.js";
import { Screen } from "../../screen/screen.js";
import { TermconvError } from "../../util/errors.js";
import { Output } from "../../util/output.js";
import { eachCapture } from "../each-capture.js";
import type { Command } from "../flags.js";
import { noteIdleFlags } from "../idle-flags.js";
import { inputName, orStdin } from "../input.js";
import { reportLosses } from "../messages.js";
import { openOutput } from "../output.js";
import { readingOf } from "../reading.js";
import { colorDepth } from "../terminal.js";

export const screen: Command = async (operands, flags) => {
  const { name, single, still } = stillFormat(flags.format ?? "text");
  if (operands.length > 1 && single) throw new TermconvError(`one ${name} file holds one screen: give one FILE`);
  const coloured = still.heeds.includes("colors");
  if (!coloured) noteIdleFlags(flags, ["colors"], "without --format ansi");
  const colours = colourOptions(coloured ? { colors: flags.colors, colorDepth: colorDepth(process.env) } : {});
  const reading = readingOf(flags);
  const destination = await openOutput(flags.output);
  const out = new Output();
  const whole = await eachCapture(orStdin(operands), reading, destination.write, async (capture, write, path) => {
    const tally = new Tally();
    const screen = new Screen(tally);
    const parser = openParser(resolveSource(capture.source), screen);
    for await (const piece of capture.stream) feed(parser, piece, capture);
    parser.end();
    still.write({ screen, out, ...colours, title: capture.sauce?.title || basename(inputName(path)) });
    await write(out.take());
    reportLosses(inputName(path), tally, flags);
  });
  if (whole) destination.commit();
};
