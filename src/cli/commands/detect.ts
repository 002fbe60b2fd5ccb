import type { Capture } from "../../capture/capture.js";
import { findCodePage } from "../../convert/code-pages.js";
import { sizeName } from "../../ir/sink.js";
import { printable } from "../../util/errors.js";
import type { Command } from "../args/flags.js";
import { eachCapture, readingOf, type UseCapture } from "../io/captures.js";
import { findFiles } from "../io/folders.js";
import { orStdin } from "../io/input.js";
import { standardOutput } from "../io/output.js";
import { loadDialects } from "../loading.js";

/** The flags beside `-f` that would read it in the same way. */
function flagsFor({ source, options, likelyCharset, mayGrow }: Capture): string {
  const { size, guesses, charset = likelyCharset && findCodePage(likelyCharset) && likelyCharset } = options;
  const isInferred = guesses?.window && sizeName(guesses.window) !== sizeName(source.dialect.size);
  const shown = isInferred ? guesses.window : size;
  return (shown && !mayGrow ? ` --size ${sizeName(shown)}` : "") + (charset ? ` --charset ${charset}` : "");
}

function verdict(capture: Capture): string {
  const { detection, sauce, source } = capture;
  if (!detection) return source.dialect.name;
  const { dialect, confidence, runnerUp, same, evidence } = detection;
  const credit = sauce && [
    sauce.title && `"${sauce.title}"`,
    sauce.author && `by ${sauce.author}`,
    sauce.group && `of ${sauce.group}`,
  ];
  return [
    `${dialect}${flagsFor(capture)} (confidence: ${confidence}`,
    ...(runnerUp === dialect ? [] : [`runner-up: ${runnerUp}${same ? ", which draws the same" : ""}`]),
    `evidence: ${evidence.join(", ") || "none"})${credit ? ` ${credit.filter(Boolean).join(" ")}` : ""}`,
  ].join("; ");
}

export const detect: Command = async (operands, flags) => {
  await loadDialects();
  const reading = { ...readingOf(flags), from: undefined, tellsGuesses: true, gathering: "lead" as const };
  const files = orStdin(operands).flatMap((path) => findFiles(path, operands.length > 1, flags));
  const paths = files.map(({ path }) => path);
  const tell: UseCapture = (capture, write, path) => write(`${printable(`${path}: ${verdict(capture)}`)}\n`);
  await eachCapture(paths, reading, standardOutput.write, tell);
};
