import type { Capture } from "../../capture/capture.js";
import { formatOptions } from "../../convert/dialect-options.js";
import { feed } from "../../convert/feed.js";
import { type Entry, hexBytes } from "../../listing/entry.js";
import { Lister } from "../../listing/lister.js";
import { openSourceLister } from "../../listing/source-lister.js";
import { TABLE_HEADER, writeTableLine } from "../../listing/table.js";
import { LF } from "../../util/control-codes.js";
import { printable, TermconvError } from "../../util/errors.js";
import { safeJson } from "../../util/json-lines.js";
import { pickName } from "../../util/names.js";
import { Output } from "../../util/output.js";
import type { Command } from "../args/flags.js";
import { noteIdleFlags } from "../args/idle-flags.js";
import { eachCapture, readingOf } from "../io/captures.js";
import { raiseStatus, Status } from "../io/exit.js";
import { inputName, orStdin, runSteps } from "../io/input.js";
import { ENOUGH_OUTPUT, standardOutput } from "../io/output.js";
import { stdoutChalk } from "../terminal/traits.js";

const jsonLine = (file: string, { offset, length, bytes, name, meaning, status, row, col }: Entry): string =>
  safeJson({ file, offset, length, name, meaning, status, bytes: hexBytes(bytes), cursor: { row, col } });

/** A listing starts with the command that reads it, since its text depends on these flags. */
function assembleCommand({ from, charset, dialectOptions = {} }: Capture["options"]): string {
  const flags = [
    ...(charset === undefined ? [] : [`--charset ${charset}`]),
    ...formatOptions(dialectOptions).map((option) => `--option ${option}`),
  ];
  return printable(["termconv assemble -f", from, ...flags].join(" "));
}

export const explain: Command = async (operands, flags) => {
  const format = pickName(flags.format ?? "text", ["text", "json", "source"], "format");
  if (format === "source" && operands.length > 1)
    throw new TermconvError("a listing holds one stream: explain each file by itself");
  const reading = readingOf(flags);
  const chalk = await stdoutChalk();
  const [startRed, endRed] = chalk.red(" ").split(" ");
  await eachCapture(orStdin(operands), reading, standardOutput.write, async (capture, write, path) => {
    const { source } = capture;
    // JSON has no way to hold a name that is not UTF-8.
    const file = path.replace(/\p{Cs}/gu, printable);
    const heading = operands.length > 1 || capture.detection ? [`${inputName(path)}: ${source.dialect.name}`] : [];
    const out = new Output();
    const addLine = (line: string): void => out.text(`${line}\n`);
    const judge = ({ status }: Entry): void => {
      if (status !== "ok" && flags.strict) raiseStatus(Status.different);
    };
    const addRow = (entry: Entry): void => {
      if (entry.status !== "ok") out.raw(startRed);
      writeTableLine(out, entry);
      if (entry.status !== "ok") out.raw(endRed);
      out.byte(LF);
    };
    const list = (entry: Entry): void => {
      judge(entry);
      if (format === "json") addLine(jsonLine(file, entry));
      else addRow(entry);
    };
    if (format === "text") for (const line of [...heading, TABLE_HEADER]) addLine(chalk.bold(line));
    if (format === "source") addLine(`# ${assembleCommand(capture.options)}`);
    if (format === "source" && source.dialect.capture?.encoding === "json")
      noteIdleFlags(flags, ["strict"], "in a listing of records");
    const lister = format === "source" ? openSourceLister(source, addLine, judge) : new Lister(source, list);
    await runSteps(feed(capture.stream, lister), (wait) =>
      wait || out.length >= ENOUGH_OUTPUT ? write(out.take()) : undefined,
    );
    lister.end();
    await write(out.take());
  });
};
