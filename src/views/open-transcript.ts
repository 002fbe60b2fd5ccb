import type { Screen } from "../screen/screen.js";
import type { LineWriter } from "./line-writer.js";
import { Transcript, type TranscriptOptions } from "./transcript.js";
import { Version1Transcript } from "./transcript-version-1.js";

/** Writes a screen's transcript by the rule that its stream asks for, which is known only once that has started. */
export function openTranscript(screen: Screen, writer: LineWriter, options: TranscriptOptions): { end(): void } {
  const open = (): { end(): void } => {
    const rule = writer.isPicture && options.join !== "always" ? { ...options, join: "never" as const } : options;
    return new (screen.setup.version1 ? Version1Transcript : Transcript)(screen, writer, rule);
  };
  let transcript: { end(): void } | undefined;
  screen.whenStarted(() => {
    transcript = open();
  });
  return { end: () => (transcript ?? open()).end() };
}
