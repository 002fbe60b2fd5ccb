import { basename } from "node:path";
import { feed } from "../../capture/capture.js";
import { colourOptions } from "../../convert/colour-options.js";
import { openParser, resolveSource } from "../../convert/source.js";
import { Tally } from "../../convert/tally.js";
import { stillFormat } from "../../formats/registry.js";
import { MAX_SIZE } from "../../ir/sink.js";
import { Screen } from "../../screen/screen.js";
import { TermconvError } from "../../util/errors.js";
import { Output } from "../../util/output.js";
import { eachCapture } from "../each-capture.js";
import type { Command } from "../flags.js";
import { noteIdleFlags } from "../idle-flags.js";
import { inputName, orStdin } from "../input.js";
import { reportLosses } from "../messages.js";
import { isStandardOutput, openOutput } from "../output.js";
import { noteMisreading, readingOf } from "../reading.js";
import { terminalTraits } from "../terminal-traits.js";

export const screen: Command = async (operands, flags) => {
  const { name, single, still } = stillFormat(flags.format ?? "text");
  if (operands.length > 1 && single) throw new TermconvError(`one ${name} file holds one screen: give one FILE`);
  const coloured = still.heeds.includes("colors");
  if (!coloured) noteIdleFlags(flags, ["colors", "colorDepth"], "without --format ansi");
  const { colorDepth, terminal } = terminalTraits(flags, isStandardOutput(flags.output) ? process.env : {});
  const coloursOf = (isArt: boolean): ReturnType<typeof colourOptions> => {
    const colors = flags.colors ?? (isArt && colorDepth !== "none" ? "machine" : undefined);
    return colourOptions(coloured ? { colors, colorDepth } : {}, terminal);
  };
  const [forText, forArt] = [coloursOf(false), coloursOf(true)];
  const reading = readingOf(flags);
  const destination = await openOutput(flags.output);
  const out = new Output();
  const whole = await eachCapture(orStdin(operands), reading, destination.write, async (capture, write, path) => {
    const tally = new Tally();
    const screen = new Screen(tally);
    let scrolled = false;
    if (capture.source.guesses?.growsTo)
      screen.listen({
        fed() {
          scrolled ||= screen.rows === MAX_SIZE.rows;
        },
      });
    const parser = openParser(resolveSource(capture.source), screen);
    for await (const piece of capture.stream) feed(parser, piece, capture);
    parser.end();
    still.write({
      screen,
      out,
      ...(capture.isArt ? forArt : forText),
      title: capture.title ?? basename(inputName(path)),
    });
    await write(out.take());
    reportLosses(inputName(path), tally, flags);
    noteMisreading(capture, tally);
    if (scrolled) capture.note(`a screen holds only its last ${MAX_SIZE.rows} rows: -t text or -t html gives them all`);
  });
  if (whole) destination.commit();
};
