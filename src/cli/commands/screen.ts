import { basename } from "node:path";
import { feed } from "../../capture/capture.js";
import { formatForName } from "../../convert/catalogue.js";
import { colourOptions } from "../../convert/colour-options.js";
import { pictureOptions } from "../../convert/picture-options.js";
import { openParser, resolveSource } from "../../convert/source.js";
import { Tally } from "../../convert/tally.js";
import { type StillFormat, stillFormat } from "../../convert/target.js";
import { Screen } from "../../screen/screen.js";
import { TermconvError } from "../../util/errors.js";
import { Output } from "../../util/output.js";
import { needWholePicture } from "../../views/whole-picture.js";
import type { Command, Flags } from "../args/flags.js";
import { checkBatchFlags, noteForeignSuffix, noteIdleFlags, PIXEL_FLAGS } from "../args/idle-flags.js";
import type { Task } from "../batch/batch.js";
import { eachCapture } from "../io/each-capture.js";
import { loadFont } from "../io/font.js";
import { inputName, orStdin } from "../io/input.js";
import { reportLosses } from "../io/messages.js";
import { isStandardOutput, openOutput, refuseBinaryOnTty, sendStrips } from "../io/output.js";
import { noteMisreading, readingOf } from "../io/reading.js";
import { loadPlainFormats } from "../loading.js";
import { colourModeFor, terminalTraits } from "../terminal/terminal-traits.js";

function chosenFormat({ format, output, index }: Flags): StillFormat {
  const named = format === undefined ? formatForName(output) : undefined;
  if (named && !named.still)
    throw new TermconvError(
      `${output}: one screen makes no ${named.name} file: leave out \`screen\`, or give --format`,
    );
  return stillFormat(format ?? named?.name ?? (index ? "png" : "text"));
}

export const screen: Command = async (operands, flags) => {
  checkBatchFlags(flags);
  await loadPlainFormats();
  const { outDir } = flags;
  const format = chosenFormat(flags);
  const { name, single, still } = format;
  if (operands.length > 1 && single && outDir === undefined)
    throw new TermconvError(`one ${name} file holds one screen: give one FILE, or use --out-dir`);
  const toStdout = outDir === undefined && isStandardOutput(flags.output);
  refuseBinaryOnTty(format, flags, toStdout);
  if (flags.format === undefined) noteForeignSuffix(flags);
  const coloured = still.heeds.includes("colors");
  if (!coloured) noteIdleFlags(flags, ["colors", "colorDepth"], "without --format ansi");
  if (format.isExact) noteIdleFlags(flags, ["reveal"], "in a snapshot, which always holds hidden text");
  if (!still.heeds.includes("pixels") && !flags.index)
    noteIdleFlags(flags, PIXEL_FLAGS, "without a picture's --format");
  const { colorDepth, terminal } = terminalTraits(flags, toStdout ? process.env : {});
  const coloursOf = (isArt: boolean): ReturnType<typeof colourOptions> => {
    const colors = colourModeFor(flags, isArt, colorDepth);
    return colourOptions({ ...(coloured && { colors, colorDepth }), reveal: flags.reveal }, terminal);
  };
  const [forText, forArt] = [coloursOf(false), coloursOf(true)];
  const reading = readingOf(flags);
  const font = flags.font === undefined ? undefined : await loadFont(flags.font);

  async function work({ path, capture, write, progress, watch }: Task): Promise<Tally> {
    const [out, tally] = [new Output(), new Tally()];
    const screen = new Screen(tally);
    const checkWhole = needWholePicture(screen);
    const source = resolveSource(capture.source);
    const parser = openParser(source, screen);
    for await (const piece of capture.stream) {
      feed(parser, piece, capture);
      progress?.update(capture.input.read);
    }
    parser.end();
    checkWhole();
    if (progress) progress.finished += capture.input.read;
    const picture = pictureOptions({ scale: flags.scale, border: flags.border }, source, font);
    const looks = { ...(capture.isArt ? forArt : forText), picture, title: capture.title ?? basename(inputName(path)) };
    await sendStrips(still.write({ screen, out, losses: tally, ...looks }), out, write);
    watch?.(screen, picture);
    noteMisreading(capture, tally);
    return tally;
  }

  if (outDir !== undefined)
    return (await import("../batch/batch.js")).runBatch(orStdin(operands), {
      outDir,
      extension: still.name ?? name,
      flags,
      reading,
      work,
    });
  const destination = await openOutput(flags.output, { inputs: orStdin(operands) });
  const whole = await eachCapture(orStdin(operands), reading, destination.write, async (capture, write, path) =>
    reportLosses(inputName(path), await work({ path, capture, write }), flags),
  );
  if (whole) destination.commit();
};
