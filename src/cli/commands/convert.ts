import { fstatSync, mkdirSync } from "node:fs";
import { basename, dirname } from "node:path";
import { feed } from "../../capture/capture.js";
import { withPauses } from "../../capture/pauses.js";
import type { Piece } from "../../capture/stream.js";
import { Conversion } from "../../convert/conversion.js";
import { BaudClock, Pacer } from "../../live/pacing.js";
import { TermconvError } from "../../util/errors.js";
import { planBatch, totalSize } from "../batch.js";
import { eachCapture, withCapture } from "../each-capture.js";
import { onExit } from "../exit.js";
import type { Command, Flags } from "../flags.js";
import { inputName, orStdin, yieldToEventLoop } from "../input.js";
import { fail, OutputError, reportLosses } from "../messages.js";
import { type Destination, isStandardOutput, openOutput, outputFault, type Write, writeNow } from "../output.js";
import { osPath } from "../paths.js";
import { Progress } from "../progress.js";
import { noteMisreading, type OpenCapture, type Reading, readingOf } from "../reading.js";
import { planTarget, type TargetPlan } from "../terminal.js";

/** A few bytes can draw a whole screen, so input is read in small steps and the output sent once there is enough. */
const STEP = 16 * 1024;
const ENOUGH_OUTPUT = 192 * 1024;

interface Run {
  readonly flags: Flags;
  readonly reading: Reading;
  readonly plan: TargetPlan;
  readonly toStdout: boolean;
  readonly progress: Progress | undefined;
}

async function pump(
  capture: OpenCapture,
  conversion: Conversion,
  pacer: Pacer,
  { flags, plan, progress }: Run,
): Promise<void> {
  const { out, target } = conversion;
  const send = async (): Promise<void> => {
    if (out.length > 0) await pacer.send(out.take());
    await yieldToEventLoop();
  };
  const clock = flags.baud === undefined || target.format?.stream.timed ? undefined : new BaudClock(flags.baud);
  const take = (piece: Piece, bytes: Uint8Array): void => feed(conversion, { ...piece, bytes }, capture);
  const takeSteps = (piece: Piece, from: number): number => {
    let at = from;
    do {
      take(piece, piece.bytes.subarray(at, at + STEP));
      at += STEP;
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
    for (let at = takeSteps(piece, 0); ; at = takeSteps(piece, at)) {
      if (out.length >= ENOUGH_OUTPUT) await send();
      if (at >= piece.bytes.length) break;
    }
    progress?.update(capture.input.read);
    // A pipe may now fall silent. A file is painted only as its rows scroll off, so it always gives the same bytes.
    if (live && !waitsForPause) await update();
  }
  conversion.end();
  await send();
}

/** Converts one input. `among` says whether others come before it and after it in the same output. */
async function convertOne(
  path: string,
  capture: OpenCapture,
  write: Write,
  run: Run,
  among = { before: false, after: false },
): Promise<void> {
  const { flags, plan, toStdout, progress } = run;
  const { device } = plan.target;
  const clear = device?.sharesScreen ? flags.clear && !among.before : plan.options.clear || among.before;
  const title = capture.title ?? inputName(basename(path));
  const leaveBelow = plan.host.leaveBelow || among.after;
  // An old machine has no colours to spare for a picture's paper, and without colours there is none to show.
  const showsPaper = capture.isArt && (device?.suitsTty ?? true) && plan.options.colorDepth !== "none";
  const colors = flags.colors ?? (showsPaper ? "machine" : undefined);
  const conversion = new Conversion(
    { ...plan.options, ...capture.source, colors, clear, title },
    { ...plan.host, leaveBelow, endsAtPicture: showsPaper && flags.colors === undefined, ownTitle: capture.title },
  );
  const pacer = new Pacer(write, flags, device?.newline ?? "\n");
  const withdraw = toStdout ? onExit(() => writeNow(1, conversion.breakOff(pacer.cancel().length > 0))) : undefined;
  try {
    await pump(capture, conversion, pacer, run);
  } catch (error) {
    // What was read before a fault is still shown, and the terminal left in order.
    if (!(error instanceof OutputError)) await write(conversion.breakOff()).catch(() => {});
    throw error;
  } finally {
    withdraw?.();
    if (progress) progress.finished += capture.input.read;
  }
  reportLosses(inputName(path), conversion.tally, flags);
  noteMisreading(capture, conversion.tally);
}

function makeFolder(path: string): void {
  try {
    mkdirSync(osPath(path), { recursive: true });
  } catch (error) {
    throw outputFault(path, error);
  }
}

async function convertBatch(paths: readonly string[], outDir: string, run: Omit<Run, "progress">): Promise<void> {
  const jobs = planBatch(paths, outDir, run.plan.target.name.replaceAll(":", "-"), run.flags.quiet);
  const progress = progressFor(
    jobs.map(({ input }) => input),
    run.flags,
  );
  for (const { input, output } of jobs) {
    let destination: Destination | undefined;
    const convertJob = async (capture: OpenCapture): Promise<void> => {
      makeFolder(dirname(output));
      destination = await openOutput(output, "break");
      await convertOne(input, capture, destination.write, { ...run, progress });
      destination.commit();
    };
    await withCapture(input, run.reading, convertJob).catch(fail);
    destination?.discard();
  }
  progress?.clear();
}

function progressFor(paths: readonly string[], flags: Flags): Progress | undefined {
  // In a pipeline, the terminal belongs to whatever comes last.
  const toFile =
    flags.outDir !== undefined ||
    flags.output !== undefined ||
    !(fstatSync(1).isFIFO() || fstatSync(1).isSocket() || process.stdout.isTTY);
  if (!toFile || flags.quiet || !process.stderr.isTTY) return undefined;
  const progress = new Progress(totalSize(paths));
  onExit(progress.clear);
  return progress;
}

export const convert: Command = async (operands, flags) => {
  const paths = orStdin(operands);
  const given = readingOf(flags);
  if (flags.output !== undefined && flags.outDir !== undefined)
    throw new TermconvError("give -o or --out-dir, not both");
  const toStdout = flags.outDir === undefined && isStandardOutput(flags.output);
  const plan = await planTarget(flags, toStdout);
  const { device, window } = plan.target;
  // Only what has scrolled is sent whole to a target that keeps no more than its screen.
  const reading: Reading = {
    ...given,
    targetWindow: window,
    scrolls: device && !device.hasScrollback ? "always" : "if tall",
  };
  const run = { flags, reading, toStdout, plan };
  if (flags.outDir !== undefined) return convertBatch(paths, flags.outDir, run);
  const { format, name } = run.plan.target;
  if (format?.single && paths.length > 1)
    throw new TermconvError(`one ${name} file holds one stream: use --out-dir for several`);

  const destination = await openOutput(flags.output);
  const progress = progressFor(paths, flags);
  const whole = await eachCapture(paths, reading, destination.write, (capture, write, path, index) =>
    convertOne(path, capture, write, { ...run, progress }, { before: index > 0, after: index < paths.length - 1 }),
  );
  progress?.clear();
  if (whole) destination.commit();
};
