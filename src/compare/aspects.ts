// The parts of a picture that not every machine has, and that a comparison may therefore have to leave aside.
import { listDialects } from "../convert/catalogue.js";
import { type Dialect, familyOf } from "../dialects/dialect.js";
import type { Device } from "../paint/device.js";
import { LEFT_OUT } from "../views/left-out.js";
import { LINK } from "./seen-line.js";

/** `own` stands for what has a meaning on one machine only: a drawing that was left out, and a change of the palette. */
export type Aspect = "colours" | "flashing" | "border" | "shapes" | "links" | "own";

/** The dialect that termconv writes for this one's machine. A log of calls cannot be a target, but its console can. */
export const writableFor = (dialect: Dialect): Dialect | undefined =>
  dialect.device ? dialect : listDialects().find(({ name }) => name === dialect.family);

function aspectsIn({ inks, shapes, link }: Device): Partial<Record<Aspect, unknown>> {
  return { flashing: inks?.settable?.flashes, border: inks?.settable?.border, shapes, links: link };
}

/** The aspects that either of two dialects lacks. A dialect that is not a machine, such as the IR, lacks none. */
export function unsharedAspects(one: Dialect, other: Dialect): Aspect[] {
  if (familyOf(one) === familyOf(other)) return [];
  const machines = [one, other].flatMap((dialect) => writableFor(dialect)?.device?.({}) ?? []).map(aspectsIn);
  const lacking = (["flashing", "border", "shapes", "links"] as const).filter((aspect) =>
    machines.some((has) => !has[aspect]),
  );
  return machines.length === 2 ? [...lacking, "own"] : lacking;
}

/** A golden file stores only the words of a remark, so the aspect that a remark is about is found from its words. */
const REMARKS: Readonly<Record<Aspect, RegExp>> = {
  colours: /#[\da-f]{6}|\b(flashing|steady|reversed|style)\b/,
  flashing: /\b(flashing|steady)\b/,
  border: /^the border /,
  shapes: /^glyph \d+ /,
  links: new RegExp(`^${LINK}`),
  own: /^the background |^colour \d+ showed /,
};

const STYLE_LEFT_OUT = /^[^:]*: [^:,]*\b(palette|colours|styles|pen|attribute)\b/;

/** A remark as far as it counts without those aspects, or `undefined` if it does not count at all. */
export function remarkWithout(words: string, aspects: readonly Aspect[]): string | undefined {
  // A link counts as a style, and its words are the stream's own.
  if (words.startsWith(LINK)) return aspects.includes("links") || aspects.includes("colours") ? undefined : words;
  const isLeftOut = words.startsWith(LEFT_OUT);
  const kept = aspects.includes("colours")
    ? words.replace(/(?<=left invisible): .*|( in |, with the pen )#[^"]*$/, "")
    : words;
  const isAside = isLeftOut
    ? aspects.includes("own") || (aspects.includes("colours") && STYLE_LEFT_OUT.test(words))
    : aspects.some((aspect) => REMARKS[aspect].test(kept));
  return isAside ? undefined : kept;
}
