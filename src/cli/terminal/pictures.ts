// Finds out how the user's terminal takes pictures, and how much room it has for them.
import { addToCatalogue, formatForName } from "../../convert/catalogue.js";
import { terminalFormat } from "../../formats/all.js";
import { type Pane, PROTOCOLS, type Protocol } from "../../formats/pictures/in-terminal.js";
import { bytesOf } from "../../util/bytes.js";
import { TermconvError } from "../../util/errors.js";
import type { Flags } from "../args/flags.js";
import { endingSignal, onExit } from "../io/exit.js";
import { say } from "../io/messages.js";
import { isStandardOutput, writeLast } from "../io/output.js";
import { ATTRIBUTES, ask, keysAmong } from "./questions.js";

const ASK_KITTY = "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\";
/**
 * Asks for the terminal's name, the pixels of a cell and of the window, and the colours and largest size of a sixel
 * image.
 */
const QUESTIONS = "\x1b[>0q\x1b[16t\x1b[14t\x1b[?1;1;0S\x1b[?2;1;0S\x1b[?2;4;0S";
const SIXEL_ROOM = /\x1b\[\?2;0;(\d{1,5});(\d{1,5})S/;
const HAS_SIXEL = "4";
const MOST_REGISTERS = 1024;

const isInMultiplexer = ({ TERM = "" }: NodeJS.ProcessEnv): boolean => /^(tmux|screen)/.test(TERM);

/** tmux, screen, the Linux console and Apple's Terminal would take kitty's question for a title, or print it. */
const mayAskKitty = (env: NodeJS.ProcessEnv): boolean =>
  !isInMultiplexer(env) && env.TERM !== "linux" && env.TERM_PROGRAM !== "Apple_Terminal";

/** The numbers in an answer. The list is empty if any is 0, which means that the terminal does not know. */
function numbersIn(answers: string, pattern: RegExp): number[] {
  const numbers = pattern.exec(answers)?.slice(1).map(Number) ?? [];
  return numbers.includes(0) ? [] : numbers;
}

/** The terminal's size in cells, and the way to ask it more. */
interface Asked {
  readonly columns: number;
  readonly rows: number;
  readonly ask: typeof ask;
}

/**
 * xterm tells only how large an image may be, which is its window's size up to a limit. In a taller window, a cell is
 * measured by how far some transparent images move the cursor down.
 */
async function xtermCellHeight(answers: string, terminal: Asked): Promise<number> {
  const [height, limit] = [...answers.matchAll(new RegExp(SIXEL_ROOM, "g"))].map((answer) => Number(answer[2]));
  if (height < limit) return Math.floor(height / terminal.rows);
  const heights = [0, 20, 40].map((less) => height - less);
  const images = heights.map((pixels) => `\x1b[H\x1bP0;1q"1;1;1;${pixels}\x1b\\\x1b[6n`);
  const rows = [...((await terminal.ask(`\x1b7${images.join("")}\x1b8`)) ?? "").matchAll(/\x1b\[(\d+);\d+R/g)];
  return Math.max(0, ...rows.map(([, row], at) => Math.ceil(heights[at] / Number(row))));
}

export async function paneOf(answers: string, protocol: Protocol, terminal: Asked): Promise<Pane> {
  const { columns, rows } = terminal;
  const gridOf = (cellHeight: number, cellWidth: number): Pane["grid"] =>
    cellHeight * cellWidth * rows * columns > 0 ? { cellWidth, cellHeight, rows } : undefined;
  const [height, width] = numbersIn(answers, /\x1b\[4;(\d{1,5});(\d{1,5})t/);
  const cell = numbersIn(answers, /\x1b\[6;(\d{1,3});(\d{1,3})t/);
  const grid = gridOf(cell[0], cell[1]) ?? gridOf(Math.floor(height / rows), Math.floor(width / columns));
  const window = grid ? grid.cellWidth * columns : width;
  if (protocol !== "sixel") return { grid, width: window };
  const [registers] = numbersIn(answers, /\x1b\[\?1;0;(\d+)S/);
  const [mostWidth = window, mostHeight] = numbersIn(answers, SIXEL_ROOM);
  const isSilentXterm = !grid && mostHeight > 0 && answers.includes("XTerm(");
  return {
    grid: isSilentXterm ? gridOf(await xtermCellHeight(answers, terminal), mostWidth / columns) : grid,
    width: window === undefined ? mostWidth : Math.min(window, mostWidth),
    mostHeight,
    registers: registers > 1 ? Math.min(registers, MOST_REGISTERS) : undefined,
  };
}

/**
 * The terminal's protocols, the best first. A variable may be left over from another terminal, so an answer wins over
 * it.
 */
export function protocolsOf(answers: string, env: NodeJS.ProcessEnv): Protocol[] {
  const attributes = ATTRIBUTES.exec(answers)?.[1].split(";").slice(1);
  const variables = [env.TERM, env.TERM_PROGRAM, env.LC_TERMINAL, env.KITTY_WINDOW_ID && "kitty"].join(" ");
  const name = /\x1bP>\|(.*?)\x1b\\/.exec(answers)?.[1] ?? (isInMultiplexer(env) ? "" : variables);
  const has = {
    kitty: attributes ? answers.includes("\x1b_Gi=31;OK") : /kitty|ghostty/i.test(name),
    iterm2: /iterm|wezterm|mintty/i.test(name),
    sixel: attributes ? attributes.includes(HAS_SIXEL) : /sixel|foot|mlterm|contour|yaft|vt3[34]0/i.test(name),
  };
  return PROTOCOLS.filter((protocol) => has[protocol]);
}

function whatIsMissing(isTerminal: boolean, answers: string | undefined, env: NodeJS.ProcessEnv): string {
  if (answers === undefined)
    return "keys are waiting, which asking this terminal would take: run it again, or name sixel, kitty or iterm2";
  if (!ATTRIBUTES.test(answers)) {
    const cause = isTerminal
      ? "this terminal has not said which pictures it takes"
      : "the output is no terminal to ask";
    return `${cause}: name sixel, kitty or iterm2`;
  }
  const cure = isInMultiplexer(env) ? "run it outside tmux or screen" : "use one that has, such as xterm -ti vt340";
  return `this terminal has neither sixel nor kitty's or iTerm2's pictures: ${cure}, or write a file with -o picture.png`;
}

/** Makes the format of that name suit the terminal. `image` takes the best protocol that the terminal has. */
export async function suitTerminal(name: string, flags: Flags): Promise<void> {
  const { env } = process;
  const note = (message: string): void => void (flags.quiet || say(message));
  const named = PROTOCOLS.find((protocol) => protocol === name);
  if (!named && formatForName(flags.output)?.binary)
    throw new TermconvError(`${name} is for a terminal: for ${flags.output}, leave it out`);
  const isTerminal =
    process.stdout.isTTY && (flags.outDir ?? flags.link) === undefined && isStandardOutput(flags.output);
  const questions = (mayAskKitty(env) ? ASK_KITTY : "") + QUESTIONS;
  const given = isTerminal && env.TERM !== "dumb" ? await ask(questions) : "";
  const answers = given ?? "";
  if (keysAmong(answers) !== "") note("what was typed while the terminal answered is lost");
  const protocols = protocolsOf(answers, env);
  const protocol = named ?? protocols.at(0);
  if (protocol === undefined) throw new TermconvError(whatIsMissing(isTerminal, given, env));
  if (given === undefined)
    note("keys are waiting, so the terminal was not asked for its size, and the picture may not fit");
  if (ATTRIBUTES.test(answers) && !protocols.includes(protocol))
    note(`this terminal does not say that it takes ${protocol}, so it may show no picture`);
  const { columns, rows } = process.stdout;
  const pane = { ...(await paneOf(answers, protocol, { columns, rows, ask })), enlarges: flags.scale === undefined };
  addToCatalogue({ formats: [{ ...terminalFormat(protocol, pane), name }] });
  // A terminal that is left inside an image would swallow the prompt.
  if (isTerminal) onExit(() => endingSignal() && writeLast(() => bytesOf("\x1b\\\n")));
}
