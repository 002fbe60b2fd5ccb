import type { Receiver } from "../convert/feed.js";
import { openParser } from "../convert/source.js";
import { Tally } from "../convert/tally.js";
import type { EndState, Parser } from "../dialects/dialect.js";
import { sizeName } from "../ir/sink.js";
import { Screen } from "../screen/screen.js";
import { TermconvError } from "../util/errors.js";
import { borderState, drawnShapes, drawnState, setState, shownShapes, surroundState } from "../views/end-state.js";
import { History, type HistoryWriter } from "../views/history.js";
import { LeftOnScreen, watchLeftOut } from "../views/left-out.js";
import { writeScreen } from "../views/line-writer.js";
import { openTranscript } from "../views/open-transcript.js";
import { PassingColours } from "../views/passing-colours.js";
import { needWholePicture } from "../views/whole-picture.js";
import { type FileParts, LinePacker } from "./line-packer.js";
import type { Rules } from "./rules.js";
import type { LaterPart, PackedLine, Packing } from "./seen-line.js";
import type { Subject } from "./subject.js";

/** A point in a stream, and how many lines had been finished there. */
interface Milestone {
  readonly offset: number;
  readonly lines: number;
}

/** The state that commands have put the machine in. */
export function machineState(screen: Screen, parser: Parser, withColours: boolean): string[] {
  const { modes = [], colours = [] }: EndState = (typeof parser.endState === "function" && parser.endState()) || {};
  if (![modes, colours].every((list) => Array.isArray(list) && list.every((words) => typeof words === "string")))
    throw new TermconvError('the dialect\'s "endState" must give "modes" and "colours" as lists of sentences');
  return [
    ...setState(screen, withColours),
    ...modes,
    ...(withColours ? colours : []),
    ...(parser.pending ? ["a command is left cut short"] : []),
  ];
}

/** Writes a view's last lines. It is called once the parser has ended. */
type Finish = (parser: Parser) => void;

function watchScreen(screen: Screen, rules: Rules, writer: HistoryWriter): Finish {
  const checkWhole = needWholePicture(screen);
  const leftOut = rules.seesAll ? new LeftOnScreen(screen) : undefined;
  return () => {
    checkWhole();
    writeScreen(screen, writer, screen.rows);
    if (!leftOut) return;
    const shapes = rules.listsShapes ? shownShapes(screen) : [];
    for (const words of [...leftOut.inWords(), ...shapes, ...borderState(screen)]) writer.remark(screen, words);
  };
}

function watchTranscript(screen: Screen, rules: Rules, writer: HistoryWriter): Finish {
  const transcript = openTranscript(screen, writer, rules);
  return () => {
    transcript.end();
    if (!rules.seesAll) return;
    const shapes = rules.listsShapes ? [...drawnShapes(screen), ...shownShapes(screen)] : [];
    for (const words of [...shapes, ...surroundState(screen)]) writer.remark(screen, words);
  };
}

function watchHistory(screen: Screen, rules: Rules, writer: HistoryWriter): Finish {
  const passing = rules.seesAll ? new PassingColours(screen, (words) => writer.remark(screen, words)) : undefined;
  const history = new History(screen, writer, rules);
  return (parser) => {
    const shapes = rules.seesAll && rules.listsShapes ? shownShapes(screen) : [];
    const state = [...drawnState(screen, writer), ...shapes, ...machineState(screen, parser, writer.styled)];
    if (!passing) return history.end(state);
    passing.flush();
    // A machine may tell of its border itself.
    history.end([...new Set([...state, ...surroundState(screen)])]);
  };
}

/** Hands `writer` the lines of the view that `rules` ask for, as the screen is drawn. */
export function watch(screen: Screen, rules: Rules, writer: HistoryWriter): Finish {
  if (rules.by === "screen") return watchScreen(screen, rules, writer);
  const finish = (rules.by === "history" ? watchHistory : watchTranscript)(screen, rules, writer);
  if (rules.seesAll) watchLeftOut(screen, (words) => writer.remark(screen, words));
  return finish;
}

const MILESTONE_GAP = 16 * 1024;
const BATCH_BYTES = 48 * 1024;

/** Turns a stream into the lines that are compared. */
export class LineReader implements Receiver {
  private readonly packer: LinePacker;
  readonly screen: Screen;
  private readonly finishLines: Finish;
  readonly parser: Parser;
  private readonly milestones: Milestone[] = [{ offset: 0, lines: 0 }];
  private offset = 0;

  /** With `file`, the lines go there, and there are none to take. */
  constructor({ source, last }: Subject, rules: Rules, packing: Packing, file?: FileParts) {
    last.tally = new Tally();
    this.packer = new LinePacker(packing, rules, file);
    this.screen = new Screen(last.tally);
    // Shapes are compared, so they are no loss. The first version of the IR does not give them.
    this.screen.whenStarted(() => {
      last.tally.drawsShapes = rules.seesAll && !this.screen.setup.version1;
    });
    this.finishLines = watch(this.screen, rules, this.packer);
    this.parser = openParser(source, this.screen);
  }

  get size(): string {
    return sizeName(this.screen);
  }

  /** Calls back for each later part of a very long line, before that part can be taken. */
  watchLaterParts(callback: (part: LaterPart) => void): void {
    this.packer.onLaterPart = callback;
  }

  /** Whether it has enough lines to be worth taking. */
  get hasBatch(): boolean {
    return this.packer.waitingBytes >= BATCH_BYTES;
  }

  write(bytes: Uint8Array): void {
    const { milestones, offset } = this;
    const last = milestones[milestones.length - 1];
    if (offset - last.offset >= MILESTONE_GAP) {
      if (last.lines === this.packer.count) milestones.pop();
      milestones.push({ offset, lines: this.packer.count });
    }
    this.parser.write(bytes);
    this.offset += bytes.length;
  }

  end(): void {
    this.parser.end();
    this.finishLines(this.parser);
  }

  take(): PackedLine[] {
    return this.packer.take();
  }

  /** Frees the offsets of the lines so far, for a caller that will never call `offsetBefore`. */
  forgetOffsets(): void {
    this.offsetBefore(this.packer.count);
  }

  /** An offset in the stream shortly before that line was finished. The offsets of earlier lines are forgotten. */
  offsetBefore(line: number): number {
    while (this.milestones.length > 1 && this.milestones[1].lines <= line) this.milestones.shift();
    return this.milestones[0].offset;
  }
}
