// Evidence for detection. The codes tell the family, and the model is the one that explains most of them.

import { Screen } from "../../screen/screen.js";
import { byteString, bytesOf } from "../../util/bytes.js";
import type { Clue, Dialect, Sample } from "../dialect.js";
import { withoutTopBits } from "../kit/bits.js";
import { vt52Clues } from "../kit/clues.js";
import { countCommands, counted, countMatches } from "../kit/controls.js";

interface Family {
  readonly name: string;
  /** The family is considered only for a stream that matches this. */
  readonly sign: RegExp;
  /** If two models explain a stream equally well, the first is chosen. */
  readonly models: readonly string[];
  clues(count: (pattern: RegExp) => number): Clue[];
}

export const FAMILIES: readonly Family[] = [
  {
    name: "ESC =",
    sign: /\x1b(=[ -8][ -o]|G[0-?p-t]|[BC][0-7]|[*+;`])/,
    models: ["adm3a", "kaypro", "adm31", "tvi925", "tvi950", "wy60", "wy50"],
    clues: (count) => [
      ...counted(count(/^\x1b=[ -8][ -o]/), 4, "ESC = inside the screen"),
      ...counted(count(/^\x1b(G[0-?p-t]|[BC][0-7]|H[\x02\x03]|`[0-7])/), 3, "attributes of that family"),
      ...counted(count(/^\x1b[*+;TtRWQ`]/), 1, "other commands of that family"),
      ...counted(Math.min(count(/^\x1a$/), count(/^\x1b=/)), 2, "1A, which clears the screen"),
      { weight: -2, reason: "" },
    ],
  },
  {
    name: "VT52",
    sign: /\x1b[A-CFI-KY]/,
    models: ["vt52", "h19"],
    // An Atari ST has these codes too, at the same weights. The ST wins if the stream has more than the VT52's own
    // codes.
    clues: (count) => [
      ...vt52Clues(count),
      ...counted(count(/^\x1b[A-CIJKLjvw]/), 3, "other commands of the VT52"),
      ...counted(count(/^\x1b([FN@]|[xy][1-9])/), 3, "codes that an Atari ST lacks"),
      { weight: count(/^\x1b[^A-DH-KY]/) > 0 ? -2.4 : -1.9, reason: "" },
    ],
  },
  {
    name: "Hazeltine",
    sign: /~[\x11\x19\x1c\x1f]/,
    models: ["hz1500"],
    clues: (count) => [
      ...counted(count(/^~\x11../s), 5, "a Hazeltine's cursor addresses"),
      ...counted(count(/^~[\x0f\x12\x13\x17-\x1a\x1c\x1d\x1f]/), 3, "other commands after a tilde"),
      { weight: -2, reason: "" },
    ],
  },
];

/**
 * Some programs send their codes with the top bit set, which the terminals drop. A 9B or an FE is a common byte on other
 * machines, so it counts as a lead-in only before an address.
 */
export const withPlainCodes = (text: string): string =>
  text.replace(/\x1b[=Y\x80-\xff].{0,2}|\x9b[\xbd\xd9][\xa0-\xb8][\xa0-\xef]|~\x91|\xfe\x91/gs, withoutTopBits);

function unexplained(dialect: Dialect, bytes: Uint8Array): number {
  let count = 0;
  const parser = dialect.createParser?.(new Screen({ unsupported: () => count++ }), { size: dialect.size });
  parser?.write(bytes);
  parser?.end();
  return count;
}

/** The model that leaves the least of this byte string unexplained, with the clues of its family. */
export function likeliest({ name, clues, models }: Family, dialects: readonly Dialect[], text: string): Dialect {
  const bytes = bytesOf(text);
  const counts = dialects.map((dialect) => unexplained(dialect, bytes));
  const best = dialects[counts.indexOf(Math.min(...counts))];
  const others = models.filter((model) => model !== best.name).join(", ");
  const guess = {
    weight: 0,
    reason: `the model is a guess within the ${name} family`,
    doubt: `the model is a guess: -f names another of its family, such as ${others}`,
  };
  return {
    ...best,
    clues: (sample: Sample) => [
      ...clues((pattern) => countCommands(sample, (command) => pattern.test(withoutTopBits(byteString(command))))),
      ...counted(countMatches(text, /\x1b\[/g), -3, "ANSI sequences, which it lacks"),
      ...(sample.encoding === "utf8" ? [{ weight: -3, reason: "" }] : []),
      ...(others === "" ? [] : [guess]),
    ],
  };
}
