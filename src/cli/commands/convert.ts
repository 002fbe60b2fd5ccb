import { basename } from "node:path";
import { feed } from "../../capture/capture.js";
import { withPauses } from "../../capture/pauses.js";
import type { Piece } from "../../capture/stream.js";
import { formatForName } from "../../convert/catalogue.js";
import { Conversion } from "../../convert/conversion.js";
import type { Tally } from "../../convert/tally.js";
import { OutputError } from "../../host/faults.js";
import { NO_BYTES } from "../../live/endpoint.js";
import { BaudClock, Pacer } from "../../live/pacing.js";
import { stepFor } from "../../screen/step.js";
import { TermconvError } from "../../util/errors.js";
import type { Command, Flags } from "../args/flags.js";
import { checkBatchFlags, noteForeignSuffix } from "../args/idle-flags.js";
import type { Task } from "../batch/batch.js";
import { eachCapture } from "../io/each-capture.js";
import { onExit } from "../io/exit.js";
import { inputName, orStdin, yieldToEventLoop } from "../io/input.js";
import { reportLosses } from "../io/messages.js";
import { ENOUGH_OUTPUT, isStandardOutput, openOutput, sendStrips, writeLast } from "../io/output.js";
import { progressFor } from "../io/progress.js";
import { noteMisreading, type Reading, readingOf } from "../io/reading.js";
import { planTarget, type TargetPlan } from "../terminal/plan.js";
import { colourModeFor } from "../terminal/terminal-traits.js";

interface Run {
  readonly flags: Flags;
  readonly plan: TargetPlan;
  readonly toStdout: boolean;
}

async function pump(
  { capture, progress }: Task,
  conversion: Conversion,
  pacer: Pacer,
  { flags, plan }: Run,
): Promise<void> {
  const { out, target } = conversion;
  const send = async (): Promise<void> => {
    if (out.length > 0) await pacer.send(out.take());
    await yieldToEventLoop();
  };
  const { timed, writesAtEnd } = target.format?.stream ?? {};
  const clock = flags.baud === undefined || timed || writesAtEnd ? undefined : new BaudClock(flags.baud);
  const take = (piece: Piece, bytes: Uint8Array): void => feed(conversion, { ...piece, bytes }, capture);
  const takeSteps = (piece: Piece, from: number): number => {
    let at = from;
    do {
      const step = stepFor(piece.bytes.subarray(at), conversion.screen, conversion.parser);
      take(piece, piece.bytes.subarray(at, at + step));
      at += step;
    } while (at < piece.bytes.length && out.length < ENOUGH_OUTPUT);
    return at;
  };
  // A pager would show both states of a row that is painted twice, so it waits for a real pause. All else is kept up to date.
  const { live } = capture.input;
  const waitsForPause = live && !clock && target.device?.suitsPager && !plan.host.leaveBelow;
  const update = (): Promise<void> => {
    conversion.flush();
    return send();
  };

  for await (const piece of waitsForPause ? withPauses(capture.stream) : capture.stream) {
    if (piece === undefined) {
      await update();
      continue;
    }
    if (clock && piece.bytes.length > 0) {
      for await (const bytes of clock.play(piece.bytes)) {
        take(piece, bytes);
        await update();
      }
      continue;
    }
    // A new size comes by itself, since it decides the step.
    if (piece.size) take({ bytes: NO_BYTES, size: piece.size, seconds: piece.seconds }, NO_BYTES);
    for (let at = takeSteps(piece, 0); ; at = takeSteps(piece, at)) {
      if (out.length >= ENOUGH_OUTPUT) await send();
      if (at >= piece.bytes.length) break;
    }
    progress?.update(capture.input.read);
    // A pipe may now fall silent. A file is painted only as its rows scroll off, so it always gives the same bytes.
    if (live && !waitsForPause) await update();
  }
  await sendStrips(conversion.endInStrips(), out, (bytes) => pacer.send(bytes));
}

/** Converts one input. `among` says whether others come before it and after it in the same output. */
async function convertOne(task: Task, run: Run, among = { before: false, after: false }): Promise<Tally> {
  const { path, capture, write, progress } = task;
  const { flags, plan, toStdout } = run;
  const { device, format } = plan.target;
  const clear = device?.sharesScreen ? flags.clear && !among.before : plan.options.clear || among.before;
  const title = capture.title ?? inputName(basename(path));
  const leaveBelow = plan.host.leaveBelow || among.after;
  const colors = colourModeFor(flags, capture.isArt, plan.options.colorDepth);
  const conversion = new Conversion(
    { ...plan.options, ...capture.source, colors, clear, title },
    { ...plan.host, leaveBelow, endsAtPicture: colors !== flags.colors, ownTitle: capture.title },
  );
  task.watch?.(conversion.screen, conversion.picture);
  const pacer = new Pacer(write, format?.stream.writesAtEnd ? {} : flags, device?.newline ?? "\n");
  const lastBytes = (cut: boolean): Uint8Array => conversion.breakOff(pacer.cancel().length > 0 || cut);
  const withdraw = toStdout ? onExit(() => writeLast(lastBytes)) : undefined;
  try {
    await pump(task, conversion, pacer, run);
  } catch (error) {
    // What was read before a fault is still shown, and the terminal left in order.
    if (!(error instanceof OutputError)) await write(conversion.breakOff()).catch(() => {});
    throw error;
  } finally {
    withdraw?.();
    if (progress) progress.finished += capture.input.read;
  }
  noteMisreading(capture, conversion.tally);
  return conversion.tally;
}

export const convert: Command = async (operands, given) => {
  checkBatchFlags(given);
  if (given.to === undefined) noteForeignSuffix(given);
  const flags = {
    ...given,
    ...(given.as !== undefined && { baud: undefined, charDelay: undefined, lineDelay: undefined }),
    to: given.to ?? formatForName(given.as ? undefined : given.output)?.name ?? (given.index ? "png" : undefined),
  };
  const paths = orStdin(operands);
  const named = readingOf(flags);
  const { outDir } = flags;
  const embedding = flags.as === undefined ? undefined : (await import("../io/embed.js")).embeddingOf(given);
  // Source code is the same whatever the terminal, and safe to show on any.
  const toStdout = !embedding && outDir === undefined && isStandardOutput(flags.output);
  const plan = await planTarget(flags, toStdout);
  const { device, window, format, name } = plan.target;
  // Only what has scrolled is sent whole to a target that keeps no more than its screen.
  const reading: Reading = {
    ...named,
    targetWindow: window,
    scrolls: (device && !device.hasScrollback) || format?.stream.scrolls ? "always" : "if tall",
  };
  const run = { flags, toStdout, plan };
  if (outDir !== undefined) {
    const extension = [name.replaceAll(":", "-"), embedding?.suffix ?? []].flat().join(".");
    const work = async (task: Task): Promise<Tally> => {
      const code = embedding?.open(task.write, task.path);
      const tally = await convertOne({ ...task, write: code?.write ?? task.write }, run);
      await code?.end();
      return tally;
    };
    return (await import("../batch/batch.js")).runBatch(paths, { outDir, extension, flags, reading, work });
  }
  if (format?.single && paths.length > 1)
    throw new TermconvError(`one ${name} file holds one stream: use --out-dir for several`);

  const destination = await openOutput(flags.output, { inputs: paths });
  const progress = progressFor(paths, flags);
  const code = embedding?.open(destination.write, paths[0]);
  const whole = await eachCapture(paths, reading, (code ?? destination).write, async (capture, write, path, index) => {
    const among = { before: index > 0, after: index < paths.length - 1 };
    const tally = await convertOne({ path, capture, write, progress }, run, among);
    if (!among.after) await code?.end();
    reportLosses(inputName(path), tally, flags);
  });
  progress?.clear();
  if (whole) destination.commit();
};
