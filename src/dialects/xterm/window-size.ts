// Infers the window that a log was made in. Its start is tried at one width after another, until nothing speaks against one.
import type { Size } from "../../ir/sink.js";
import { Trial } from "./window-trial.js";

const TOKEN = /\x1b\[([0-?]*)[ -/]*([@-~])|\x1b[\]P_X^][^\x07\x1b]*|\x1b[ -/]*[0-~]|[\b\t\n\r]|([^\0-\x1f\x7f]+)/g;
/** Without one of these, nothing in a stream depends on its size. */
const TELLING = /\x1b\[[\d;]*[AFGHdfr`]|\x1b\[\d{2,}C|\r(?!\r*\n)| \x08|\x1b\[\?1049h|[\u2580-\u259f]/;
/** Each trial but the last stops at the first thing that needs a wider window. */
const MOST_TRIALS = 8;

function run(text: string, trial: Trial, toEnd: boolean): void {
  for (const [token, parameters, final, glyphs] of text.matchAll(TOKEN)) {
    if (glyphs !== undefined) trial.text(glyphs);
    else if (final !== undefined) trial.sequence(parameters, final);
    else trial.control(token);
    if (trial.hasFailed && !toEnd) return;
  }
  trial.end();
}

export function inferWindow(text: string, least: Size): Size {
  if (!TELLING.test(text)) return least;
  let trial = new Trial(least, false);
  for (let count = 1; ; count++) {
    run(text, trial, count === MOST_TRIALS);
    const { cols, rows } = trial.needed;
    if (cols === trial.cols || count === MOST_TRIALS) return { cols, rows };
    trial = new Trial({ cols, rows: least.rows }, trial.isExact);
  }
}
