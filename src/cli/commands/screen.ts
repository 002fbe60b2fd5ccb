import { basename } from "node:path";
import { feed } from "../../capture/capture.js";
import { openParser, resolveSource } from "../../convert/source.js";
import { Tally } from "../../convert/tally.js";
import { screenSvg } from "../../formats/pictures/svg.js";
import { AnsiTextWriter } from "../../formats/text/ansi-text.js";
import { HtmlWriter } from "../../formats/text/html.js";
import { TextWriter } from "../../formats/text/text.js";
import { Screen } from "../../screen/screen.js";
import { TermconvError } from "../../util/errors.js";
import { pickName } from "../../util/names.js";
import { Output } from "../../util/output.js";
import { takeSnapshot } from "../../views/snapshot.js";
import { writeScreen } from "../../views/transcript.js";
import { eachCapture } from "../each-capture.js";
import type { Command, Flags } from "../flags.js";
import { noteIdleFlags } from "../idle-flags.js";
import { inputName, orStdin } from "../input.js";
import { reportLosses } from "../messages.js";
import { openOutput } from "../output.js";
import { readingOf } from "../reading.js";
import { colorDepth } from "../terminal.js";

type Render = (screen: Screen, out: Output, title: string, flags: Flags) => void;

const RENDERERS: Readonly<Record<string, Render>> = {
  text: (screen, out) => writeScreen(screen, new TextWriter(out)),
  ansi: (screen, out, _title, { colors }) => {
    const mode = pickName(colors ?? "theme", ["theme", "machine"], "colour mode");
    const writer = new AnsiTextWriter(
      out,
      mode,
      mode === "machine" ? "truecolor" : colorDepth(process.env),
      mode === "machine",
    );
    writeScreen(screen, writer, mode === "machine" ? screen.rows : undefined);
  },
  json: (screen, out) => out.text(`${JSON.stringify(takeSnapshot(screen))}\n`),
  html: (screen, out, title) => writeScreen(screen, new HtmlWriter(out, title), screen.rows),
  svg: (screen, out) => {
    for (const line of screenSvg(screen)) out.text(line);
  },
};

export const screen: Command = async (operands, flags) => {
  const format = pickName(flags.format ?? "text", Object.keys(RENDERERS), "format");
  if (operands.length > 1 && (format === "html" || format === "svg")) {
    throw new TermconvError(`one ${format} file holds one screen: give one FILE`);
  }
  if (format !== "ansi") noteIdleFlags(flags, ["colors"], "without --format ansi");
  const reading = readingOf(flags);
  const destination = await openOutput(flags.output);
  const out = new Output();
  const whole = await eachCapture(orStdin(operands), reading, destination.write, async (capture, write, path) => {
    const tally = new Tally();
    const shown = new Screen(tally);
    const parser = openParser(resolveSource(capture.source), shown);
    for await (const piece of capture.stream) feed(parser, piece, capture);
    parser.end();
    RENDERERS[format](shown, out, capture.sauce?.title || basename(inputName(path)), flags);
    await write(out.take());
    reportLosses(inputName(path), tally, flags);
  });
  if (whole) destination.commit();
};
