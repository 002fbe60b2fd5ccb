import type { Capture } from "../../capture/capture.js";
import { inOwnLines } from "../../capture/lead.js";
import { formatOptions } from "../../convert/dialect-options.js";
import { feed, type Steps } from "../../convert/feed.js";
import { readsAlike, type Source } from "../../convert/source.js";
import type { Entry } from "../../listing/entry.js";
import { Lister } from "../../listing/lister.js";
import { openSourceLister, type StreamLister } from "../../listing/source-lister.js";
import { TABLE_HEADER, writeTableLine } from "../../listing/table.js";
import { NO_BYTES } from "../../util/bytes.js";
import { LF } from "../../util/control-codes.js";
import { hexBytes, printable, TermconvError } from "../../util/errors.js";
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

function* listPart({ stream }: Capture, lister: StreamLister): Steps {
  yield* feed(stream, lister);
  lister.end();
}

/** Lists a whole capture. `onSequel` is called if the part after the plain lines is read as another source. */
function* listAll(capture: Capture, list: (entry: Entry) => void, onSequel: (source: Source) => void): Steps {
  const first = new Lister(capture.source, list);
  yield* feed(capture.stream, first);
  const sequel = capture.sequel && (yield* capture.sequel());
  if (!sequel) return first.end();
  const { source, lead = NO_BYTES, offset } = sequel;
  if (readsAlike(source, capture.source)) return yield* listPart(sequel, first);
  first.end();
  onSequel(source);
  const lines = inOwnLines(lead, source.dialect);
  const second = new Lister(source, (entry) => list({ ...entry, offset: entry.offset + offset - lines.length }));
  second.skip(lines);
  yield* listPart(sequel, second);
}

export const explain: Command = async (operands, flags) => {
  const format = pickName(flags.format ?? "text", ["text", "json", "source"], "format");
  if (format === "source" && operands.length > 1)
    throw new TermconvError("a listing holds one stream: explain each file by itself");
  // A listing's first line names the machine, so it cannot start before that is known.
  const takesSequel = format !== "source";
  const gathering = takesSequel || flags.from ? ("burst" as const) : ("lead" as const);
  const reading = { ...readingOf(flags), gathering, follows: { takesSequel, isPatient: false } };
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
    const announce = ({ dialect }: Source): void => {
      if (format === "text" && dialect !== source.dialect) addLine(chalk.bold(`${inputName(path)}: ${dialect.name}`));
    };
    const steps = takesSequel
      ? listAll(capture, list, announce)
      : listPart(capture, openSourceLister(source, addLine, judge));
    await runSteps(steps, (wait) => (wait || out.length >= ENOUGH_OUTPUT ? write(out.take()) : undefined));
    await write(out.take());
  });
};
