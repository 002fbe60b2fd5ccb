import { Attr, type Rgb } from "../../ir/pen.js";
import type { PenRun } from "../../screen/pen-runs.js";
import type { Screen } from "../../screen/screen.js";
import { drawnInk } from "../markup.js";

/** The ink and paper that a pen shows, and then the two that it shows in the other half of a blink. */
export type PenColours = readonly [ink: Rgb, paper: Rgb, otherInk: Rgb, otherPaper: Rgb];

function half(screen: Screen, { ink, paper, attrs }: PenRun, isOther: boolean): [Rgb, Rgb] {
  const [front, back] = [screen.inkRgb(ink, isOther), screen.paperRgb(paper, isOther)];
  const [seenInk, seenPaper] = attrs & Attr.inverse ? [back, front] : [front, back];
  return [isOther && attrs & Attr.blink ? seenPaper : drawnInk(seenInk, seenPaper, attrs), seenPaper];
}

export function penColours(screen: Screen, pen: PenRun): PenColours {
  const [[ink, paper], [otherInk, otherPaper]] = [half(screen, pen, false), half(screen, pen, true)];
  return [ink, paper, otherInk, otherPaper];
}
