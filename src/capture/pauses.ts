// A pipe that pauses must be drawn at once, and so has to be judged by what has come. But some starts can wait.

import type { SourceDialect } from "../convert/source.js";
import { countMatches } from "../dialects/kit/controls.js";
import { LAYERS, RECORDERS } from "./filters.js";
import type { IsEnough } from "./stream.js";

/** A control sequence, whose rest must be on its way. */
const CUT_SHORT = /(?:\x1b(?:\[[0-?]*)?|\x9b[\d;>]+)$/;
const LONGEST_CUT = 32;

const SCREENFUL = { lines: 24, bytes: 4096 };

/** See `Following` for `isPatient`. */
export const isEnoughFor =
  (named: SourceDialect | undefined, isPatient = false): IsEnough =>
  (text) => {
    if (text.length >= SCREENFUL.bytes) return true;
    if (
      isPatient &&
      countMatches(text, /\r?\n|\r|\x9b(?![\d;>])/g) < Math.min(SCREENFUL.lines, named?.size.rows ?? SCREENFUL.lines)
    )
      return false;
    if (!named && CUT_SHORT.test(text.slice(-LONGEST_CUT))) return false;
    return ![...LAYERS, ...RECORDERS].some(({ cutHeader }) => cutHeader?.test(text));
  };
