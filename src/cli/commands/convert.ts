// Converting, and `screen`, which is the same job for a target that holds only the last screen.

import { setTimeout as sleep } from "node:timers/promises";
import type { Capture } from "../../capture/capture.js";
import { Job, readingFor, takesSequel } from "../../capture/job.js";
import { formatForName } from "../../convert/catalogue.js";
import type { Steps, Wait } from "../../convert/feed.js";
import { isAuto } from "../../convert/source.js";
import type { Tally } from "../../convert/tally.js";
import { resolveStill, type Target } from "../../convert/target.js";
import { OutputError } from "../../host/faults.js";
import { namesDescriptor, statOf } from "../../host/paths.js";
import { Pacer } from "../../live/pacing.js";
import { TermconvError } from "../../util/errors.js";
import type { Command, Flags } from "../args/flags.js";
import { checkBatchFlags, noteIdleFlags, PIXEL_FLAGS, refuseForeignSuffix } from "../args/idle-flags.js";
import type { Assignment } from "../batch/batch.js";
import { type CommandReading, eachCapture, readingOf } from "../io/captures.js";
import type { Embedding } from "../io/embed.js";
import { onExit } from "../io/exit.js";
import type { Gathering } from "../io/gather.js";
import { inputName, orStdin, runSteps } from "../io/input.js";
import { reportLosses } from "../io/messages.js";
import { ENOUGH_OUTPUT, isStandardOutput, openOutput, refuseBinaryOnTty, writeAside, writeLast } from "../io/output.js";
import { progressFor } from "../io/progress.js";
import { planTarget, suitPicture, withFont } from "../terminal/plan.js";
import { terminalTraits } from "../terminal/traits.js";

/**
 * Runs the job to its end at once, after a signal has cut its pipe short, so that Ctrl-C loses nothing that has come.
 */
function finishNow({ out }: Job, steps: Steps): void {
  for (const _ of steps) writeAside(() => out.take());
  writeAside(() => out.take());
}

async function convertOne(assignment: Assignment, target: Target, { toStdout, flags }: Run): Promise<Tally> {
  const { capture, write, progress, watch } = assignment;
  const { options, device, format } = target;
  const { writesAtEnd, isStill } = format?.stream ?? {};
  const job = new Job(capture, target, { sleep, speed: flags.play ? (flags.speed ?? 1) : undefined });
  const { out } = job;
  if (!isStill) watch?.(job.conversion.screen, job.conversion.picture);
  const pacer = new Pacer(write, writesAtEnd ? {} : options, device?.newline ?? "\n");
  const lastBytes = (cut: boolean): Uint8Array => job.conversion.breakOff(pacer.cancel().length > 0 || cut);
  const steps = job.steps();
  const isPaced = (options.baud ?? options.charDelay ?? options.lineDelay ?? flags.play) !== undefined;
  /** All that was written has been sent, and only the pipe is waited for. */
  let isIdle = false;
  const finishPipe = (): void => {
    capture.input.cutShort();
    if (isIdle && !isPaced && !flags.timing) finishNow(job, steps);
  };
  // Cleanups run in reverse order, so the pipe is finished before the last bytes are written.
  const withdrawals = toStdout && !isStill ? [onExit(() => writeLast(lastBytes)), onExit(finishPipe)] : [];
  const send = async (wait: Wait | undefined): Promise<void> => {
    await pacer.send(out.take());
    isIdle = wait !== undefined;
  };
  try {
    await runSteps(steps, (wait) => {
      progress?.update(capture.input.read);
      isIdle = false;
      return wait || out.length >= ENOUGH_OUTPUT ? send(wait) : undefined;
    });
    isIdle = false;
    await pacer.send(out.take());
  } catch (error) {
    // What was read before a fault is still shown, and the terminal left in order.
    if (!(error instanceof OutputError) && !isStill) await write(job.conversion.breakOff()).catch(() => {});
    throw error;
  } finally {
    for (const withdraw of withdrawals) withdraw();
    if (progress) progress.finished += capture.input.read;
  }
  if (isStill) watch?.(job.conversion.screen, job.conversion.picture);
  return job.conversion.tally;
}

/** The target for one of several inputs that share an output. */
function among(target: Target, isFirst: boolean, isLast: boolean): Target {
  const { device, options, outlet } = target;
  const clear = device?.sharesScreen ? options.clear && isFirst : options.clear || !isFirst;
  return { ...target, options: { ...options, clear }, outlet: { ...outlet, leaveBelow: outlet.leaveBelow || !isLast } };
}

interface Run {
  readonly flags: Flags;
  readonly reading: CommandReading;
  readonly target: Target;
  readonly toStdout: boolean;
  readonly embedding?: Embedding | undefined;
}

/**
 * How much of a pipe to read first: all of it if the result is seen only at the end, or enough to detect the machine if
 * the result's start depends on that.
 */
function gatheringFor({ flags, reading, target }: Run): Gathering {
  const { format } = target;
  const isReplaced =
    !isStandardOutput(flags.output) && statOf(flags.output)?.isFile() !== false && !namesDescriptor(flags.output);
  const isPage = format?.stream.heeds.includes("pixels") && !takesSequel(target);
  if (isReplaced || flags.outDir !== undefined || format?.stream.writesAtEnd || isPage) return "all";
  return takesSequel(target) || !isAuto(reading.from) ? "burst" : "lead";
}

/** Adds the command's handling of pipes to the library's options for reading. */
function readingOfRun(run: Run): CommandReading {
  const { flags, target, toStdout } = run;
  const reading = readingFor(run.reading, target);
  const onCutShort = (capture: Capture): void => {
    const job = new Job(capture, target);
    finishNow(job, job.steps());
  };
  return {
    ...reading,
    gathering: gatheringFor(run),
    onCutShort: toStdout && !target.format?.stream.isStill ? onCutShort : undefined,
    // A thumbnail is drawn from one screen, so the conversion must not be replaced on the way.
    ...(flags.index && { follows: { takesSequel: false, isPatient: true } }),
  };
}

async function convertAll(paths: readonly string[], run: Run): Promise<void> {
  const { flags, target, embedding } = run;
  const reading = readingOfRun(run);
  const { outDir } = flags;
  if (outDir !== undefined) {
    const extension = [target.name.replaceAll(":", "-"), embedding?.suffix ?? []].flat().join(".");
    const work = async (assignment: Assignment): Promise<Tally> => {
      const code = embedding?.open(assignment.write, assignment.path);
      const tally = await convertOne({ ...assignment, write: code?.write ?? assignment.write }, target, run);
      await code?.end();
      return tally;
    };
    return (await import("../batch/batch.js")).runBatch(paths, { outDir, extension, flags, reading, work });
  }
  const destination = await openOutput(flags.output, { inputs: paths });
  const progress = progressFor(paths, flags);
  const code = embedding?.open(destination.write, paths[0]);
  const whole = await eachCapture(paths, reading, (code ?? destination).write, async (capture, write, path, index) => {
    const isLast = index === paths.length - 1;
    const tally = await convertOne({ path, capture, write, progress }, among(target, index === 0, isLast), run);
    if (isLast) await code?.end();
    reportLosses(inputName(path), tally, flags);
  });
  progress?.clear();
  if (whole) destination.commit();
}

export const convert: Command = async (operands, given) => {
  checkBatchFlags(given);
  if (given.to === undefined) refuseForeignSuffix(given);
  if (!given.play) noteIdleFlags(given, ["speed"], "without --play");
  const flags = {
    ...given,
    ...(given.as !== undefined && { play: undefined, baud: undefined, charDelay: undefined, lineDelay: undefined }),
    to: given.to ?? formatForName(given.as ? undefined : given.output)?.name ?? (given.index ? "png" : undefined),
  };
  const reading = readingOf(flags);
  // Source code is the same whatever the terminal, and safe to show on any.
  const toStdout = flags.as === undefined && flags.outDir === undefined && isStandardOutput(flags.output);
  const { target } = await planTarget(reading, flags, toStdout);
  const machine = target.format ? undefined : target.dialect;
  const embedding = flags.as === undefined ? undefined : (await import("../io/embed.js")).embeddingOf(given, machine);
  if (target.format?.single && operands.length > 1 && flags.outDir === undefined)
    throw new TermconvError(`one ${target.name} file holds one stream: use --out-dir for several`);
  await convertAll(orStdin(operands), { flags, reading, target, toStdout, embedding });
};

export const screen: Command = async (operands, flags) => {
  checkBatchFlags(flags);
  const named = flags.format === undefined ? formatForName(flags.output) : undefined;
  if (named && !named.still)
    throw new TermconvError(
      `${flags.output}: one screen makes no ${named.name} file: leave out \`screen\`, or give --format`,
    );
  const reading = readingOf({ ...flags, format: flags.format ?? named?.name ?? (flags.index ? "png" : "text") });
  const toStdout = flags.outDir === undefined && isStandardOutput(flags.output);
  const { colorDepth, outlet } = terminalTraits(reading, toStdout ? process.env : {});
  await suitPicture(reading.format, flags);
  const target = resolveStill({ ...reading, colorDepth }, outlet);
  const { format } = target;
  if (format.single && operands.length > 1 && flags.outDir === undefined)
    throw new TermconvError(`one ${format.name} file holds one screen: give one FILE, or use --out-dir`);
  refuseBinaryOnTty(format, flags, toStdout);
  if (flags.format === undefined) refuseForeignSuffix(flags);
  if (!format.stream.heeds.includes("colors")) noteIdleFlags(flags, ["colors", "colorDepth"], "without --format ansi");
  if (format.isExact) noteIdleFlags(flags, ["reveal"], "in a snapshot, which always holds hidden text");
  if (!format.stream.heeds.includes("pixels") && !flags.index)
    noteIdleFlags(flags, PIXEL_FLAGS, "without a picture's --format");
  await convertAll(orStdin(operands), { flags, reading, target: await withFont(flags, target), toStdout });
};
