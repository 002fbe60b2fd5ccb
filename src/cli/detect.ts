import type { Capture } from "../capture/capture.js";
import { printable } from "../ir/errors.js";
import { sizeName } from "../ir/sink.js";
import type { Command } from "./flags.js";
import { filesIn, isFolder, orStdin } from "./input.js";
import { fail } from "./messages.js";
import { standardOutput } from "./output.js";
import { readingOf, withCapture } from "./reading.js";

function verdict({ detection, sauce, source }: Capture): string {
  if (!detection) return source.from;
  const { dialect, confidence, runnerUp, same, evidence } = detection;
  const credit = sauce && [
    sauce.title && `"${sauce.title}"`,
    sauce.author && `by ${sauce.author}`,
    sauce.group && `of ${sauce.group}`,
  ];
  return [
    `${dialect}${typeof source.size === "object" ? ` --size ${sizeName(source.size)}` : ""} (confidence: ${confidence}`,
    `runner-up: ${runnerUp}${same ? ", which draws the same" : ""}`,
    `evidence: ${evidence.join(", ") || "none"})${credit ? ` ${credit.filter(Boolean).join(" ")}` : ""}`,
  ].join("; ");
}

export const detect: Command = async (operands, flags) => {
  const reading = { ...readingOf(flags), from: undefined };
  const paths = orStdin(operands).flatMap((path) =>
    isFolder(path) ? [...filesIn(path, (at, error) => fail(error, at))] : [path],
  );
  for (const path of paths) {
    await withCapture(
      path,
      reading,
      (capture) => standardOutput.write(`${printable(`${path}: ${verdict(capture)}`)}\n`),
      false,
    );
  }
};
