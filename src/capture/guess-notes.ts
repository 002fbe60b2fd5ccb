// What the user is told of the dialect and the size that were guessed for a capture.
import { sourceDialect } from "../convert/source.js";
import type { SizeOptions } from "../detect/size.js";
import { type Size, sizeName } from "../ir/sink.js";
import type { Capture } from "./capture.js";

type Reading = SizeOptions & { readonly targetWindow?: Size | undefined };

function tellWindow({ source }: Capture, { targetWindow, window }: Reading, note: (message: string) => void): void {
  const inferred = window === undefined ? source.guesses?.window : undefined;
  const exceeds = ({ cols, rows }: Size): boolean => !!inferred && (inferred.cols > cols || inferred.rows > rows);
  if (!inferred || !exceeds(sourceDialect(source.from).size)) return;
  const size = sizeName(inferred);
  if (!targetWindow) note(`read at ${size}, as it seems to come from such a window: --size overrides that`);
  else if (exceeds(targetWindow)) note(`it seems to come from a larger window than the target's: try --size ${size}`);
}

/** Says what was guessed, unless the guess is safe or makes no difference. */
function tellDetection(
  { detection, source, guessedCharset }: Capture,
  reading: Reading,
  note: (message: string) => void,
): void {
  if (!detection) return;
  const { dialect, runnerUp, confidence, same, size, doubt } = detection;
  // A guess at the character set has a note of its own.
  const charset = sourceDialect(dialect).charsets ? ", and --charset its character set" : "";
  if (doubt) note(`read as ${dialect}, but ${doubt}`);
  else if (confidence !== "high" && !same && guessedCharset === undefined)
    note(`read as ${dialect}, which is a guess: -f ${runnerUp} or another -f overrides it${charset}`);
  if (size && reading.size === undefined && source.size === size)
    note(`read at ${sizeName(size)}, as it draws outside the default: --size overrides that`);
}

export function tellGuesses(capture: Capture, reading: Reading, note: (message: string) => void): void {
  tellDetection(capture, reading, note);
  tellWindow(capture, reading, note);
}
