// The whole job on one capture, from its bytes to its result. The command and the library both run this.

import { Conversion } from "../convert/conversion.js";
import { feed, type Steps, type Stream } from "../convert/feed.js";
import { readsAlike, type Source } from "../convert/source.js";
import type { Target } from "../convert/target.js";
import type { Theme } from "../formats/format.js";
import { halfway, rgbColour } from "../ir/pen.js";
import { type Setup, sizeName } from "../ir/sink.js";
import { intercept } from "../ir/tee.js";
import type { Screen } from "../screen/screen.js";
import { LF } from "../util/control-codes.js";
import { printable } from "../util/errors.js";
import { Output } from "../util/output.js";
import type { Capture, Reading, Sequel } from "./capture.js";
import { inOwnLines } from "./lead.js";
import { Replay, type Sleep, withShortPauses } from "./pace.js";

/** Whether the target writes a line only once it has scrolled off the screen. */
const lags = ({ format, options }: Target): boolean =>
  format?.stream.heeds.includes("lineBuffered") === true && !options.lineBuffered;

/**
 * Whether the target's output starts alike for every source, so that plain lines can be written before the source is
 * known.
 */
export const takesSequel = ({ format, options }: Target): boolean =>
  !format || (format.stream.heeds.includes("lineBuffered") && (!format.single || options.lineBuffered === true));

/** How to read a capture that is to be written for that target. */
export function readingFor<Given extends Reading>(reading: Given, target: Target): Given {
  const { device, format, window } = target;
  // A target with no scrollback would show only the end of a screen that grew, so there a picture has to scroll.
  const keepsOneScreen = (device && !device.hasScrollback) || format?.stream.scrolls;
  const scrolls = format?.stream.isStill ? undefined : keepsOneScreen ? "always" : "if tall";
  return {
    ...reading,
    targetWindow: window,
    scrolls,
    follows: { takesSequel: takesSequel(target), restarts: !format?.single, isPatient: lags(target) },
  };
}

/** A window's width was only an accident of how the stream was made, unless the user has given it. */
const joinsLines = ({ source, isArt }: Capture, { options, window }: Target): boolean =>
  source.dialect.windowed === true &&
  !(isArt || options.raw || options.size) &&
  window?.cols !== source.options.size.cols;

const THEMED_COLOURS = 16;
const GREY = 8;

/**
 * Gives a modern terminal the theme of its recording. A theme of eight colours also serves for the bright ones, except
 * grey.
 */
function inTheme(setup: Setup, { ink, paper, palette: own }: Theme): Setup {
  if (!setup.themed) return setup;
  const palette = setup.palette.map((rgb, entry) => (entry < THEMED_COLOURS ? own[entry % own.length] : rgb));
  if (own.length === GREY) palette[GREY] = halfway(ink, paper);
  return { ...setup, ink: rgbColour(ink), paper: rgbColour(paper), palette };
}

function withTheme({ dialect, options }: Source, theme: Theme): Source {
  const createParser: typeof dialect.createParser = (sink, given) =>
    dialect.createParser(intercept(sink, { start: (setup) => sink.start(inTheme(setup, theme)) }), given);
  return { dialect: { ...dialect, createParser }, options };
}

interface JobOptions {
  /** Waits between the parts of a replay. If it is missing, a replay gives the same bytes with no delay. */
  readonly sleep?: Sleep;
  /** Replays the stream at its own pace, multiplied by this number. */
  readonly speed?: number | undefined;
}

/** The last of `lines`, starting with the first one that is still on the screen. */
function linesOn(screen: Screen, lines: Uint8Array): Uint8Array {
  let start = lines.length;
  for (let row = screen.cursorRow; row >= 0 && start >= 0; row--)
    if (row === screen.cursorRow || !screen.rowAt(row).wrapped)
      start = start === 0 ? -1 : lines.lastIndexOf(LF, start - 1);
  return lines.subarray(start + 1);
}

export class Job {
  /** The result gathers here. */
  readonly out = new Output();
  /**
   * The conversion is replaced if the stream turns out to be for another machine than the one that drew its plain
   * lines.
   */
  conversion: Conversion;
  private readonly replay: Replay | undefined;

  constructor(
    private capture: Capture,
    private readonly target: Target,
    { sleep, speed }: JobOptions = {},
  ) {
    const { timed, writesAtEnd } = target.format?.stream ?? {};
    const { baud } = target.options;
    this.replay =
      timed || writesAtEnd || (baud ?? speed) === undefined ? undefined : new Replay({ baud, speed }, sleep);
    this.conversion = this.open(target);
  }

  *steps(): Steps {
    yield* this.feed();
    while (this.capture.sequel) {
      // It may take a while to identify what follows, so what has come is painted meanwhile.
      const sequel = yield* this.flushing(this.capture.sequel());
      if (!sequel) break;
      const earlier = this.capture.source;
      this.capture = sequel;
      if (!sequel.lead) this.startBelow(sequel);
      else if (!readsAlike(earlier, sequel.source)) this.takeOver(sequel, sequel.lead);
      yield* this.feed();
    }
    const { conversion } = this;
    const { detection, options, note } = this.capture;
    yield* conversion.endInStrips();
    const wasNotUtf8 = [...conversion.tally.faults.keys()].some((fault) => fault.includes("U+FFFD"));
    const cure = "if that is wrong, name its character set with --charset, or its machine with -f";
    if (detection && options.charset === undefined && wasNotUtf8) note(`it was read as ${options.from}: ${cure}`);
  }

  private open(target: Target): Conversion {
    const { source, title, isArt, recording } = this.capture;
    // A page is for publishing, so its title does not say where the file was.
    const name = this.capture.name && printable(this.capture.name.replace(/^.*[\\/]/s, ""));
    return new Conversion(
      recording?.theme ? withTheme(source, recording.theme) : source,
      target,
      { title, name, isArt, recording, joinsLines: joinsLines(this.capture, target) },
      this.out,
    );
  }

  private feed(): Steps {
    const { recording } = this.capture;
    const limit = this.target.format?.stream.keepsPauses ? undefined : recording?.idleLimit;
    const stream: Stream = limit === undefined ? this.capture.stream : withShortPauses(this.capture.stream, limit);
    return this.flushing(feed(this.replay?.play(stream) ?? stream, this.conversion));
  }

  /** Paints the screen whenever a step waits for a pipe. A file never waits, so it always gives the same bytes. */
  private *flushing<Result>(steps: Steps<Result>): Steps<Result> {
    const { device, outlet } = this.target;
    // A pager would show both states of a row that is painted twice, so it waits for a real pause.
    const waitsForPause = device?.suitsPager && !outlet.leaveBelow;
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      if (step.value?.isPause) this.conversion.parser.pause?.();
      if (step.value && (step.value.isPause || !waitsForPause)) this.conversion.flush();
      yield step.value;
    }
  }

  /** Starts a new conversion below the old one, as is done for the next of several files. */
  private startBelow({ offset }: Sequel): void {
    const { target, conversion: old } = this;
    const sharesScreen = target.device?.sharesScreen === true;
    old.flush();
    if (sharesScreen) old.stepAside();
    else old.end();
    this.conversion = this.open({ ...target, options: { ...target.options, clear: !sharesScreen } });
    this.conversion.tally.goOnFrom(old.tally, offset);
  }

  /** A new conversion reads the last plain lines again, so that its screen is as if it had read them all. */
  private takeOver({ source, offset }: Sequel, lead: Uint8Array): void {
    const { target, out, conversion: old } = this;
    const isSameMachine = source.dialect.name === old.source.dialect.name;
    const isSameScreen = isSameMachine && sizeName(source.options.size) === sizeName(old.screen);
    // A machine may need another mode or other colours, so it is cleared and drawn again.
    const redraws = target.device !== undefined && !target.device.sharesScreen && !isSameScreen;
    const areWritten = !redraws && !lags(target);
    old.flush();
    const written = out.length;
    this.conversion = this.open({ ...target, options: { ...target.options, clear: redraws } });
    const lines = areWritten ? lead : linesOn(old.screen, lead);
    const bytes = isSameMachine ? lines : inOwnLines(lines, source.dialect);
    this.conversion.write(bytes);
    this.conversion.flush();
    if (areWritten) out.length = written;
    this.conversion.tally.goOnFrom(old.tally, offset - bytes.length);
  }
}
