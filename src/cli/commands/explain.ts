import { openSourceLister } from "../../assembly/source-lister.js";
import { feed } from "../../capture/capture.js";
import { formatOptions } from "../../convert/dialect-options.js";
import { Lister } from "../../convert/lister.js";
import { resolveSource, type SourceOptions } from "../../convert/source.js";
import { type Entry, entryLine, LISTING_HEADER } from "../../formats/text/listing.js";
import { hexByte, printable, TermconvError } from "../../util/errors.js";
import { safeJson } from "../../util/json-lines.js";
import { pickName } from "../../util/names.js";
import { eachCapture } from "../each-capture.js";
import { raiseStatus, Status } from "../exit.js";
import type { Command } from "../flags.js";
import { noteIdleFlags } from "../idle-flags.js";
import { inputName, orStdin } from "../input.js";
import { standardOutput } from "../output.js";
import { readingOf } from "../reading.js";
import { stdoutChalk } from "../styles.js";

const STEP = 4096;

const jsonLine = (file: string, { bytes, row, col, ...rest }: Entry): string =>
  safeJson({ file, ...rest, bytes: bytes.map(hexByte).join(" "), cursor: { row, col } });

/** A listing starts with the command that reads it, since its text depends on these flags. */
function assembleCommand({ from, charset, dialectOptions = {} }: SourceOptions): string {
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
  await eachCapture(orStdin(operands), reading, standardOutput.write, async (capture, write, path) => {
    const source = resolveSource(capture.source);
    // JSON has no way to hold a name that is not UTF-8.
    const file = path.replace(/\p{Cs}/gu, printable);
    const heading = operands.length > 1 || capture.detection ? [`${inputName(path)}: ${source.dialect.name}`] : [];
    const lines = format === "text" ? [...heading, LISTING_HEADER].map((line) => chalk.bold(line)) : [];
    const judge = ({ status }: Entry): void => {
      if (status !== "ok" && flags.strict) raiseStatus(Status.different);
    };
    const list = (entry: Entry): void => {
      judge(entry);
      if (format === "json") lines.push(jsonLine(file, entry));
      else lines.push(entry.status === "ok" ? entryLine(entry) : chalk.red(entryLine(entry)));
    };
    if (format === "source") lines.push(`# ${assembleCommand(capture.source)}`);
    if (format === "source" && source.dialect.capture?.encoding === "json")
      noteIdleFlags(flags, ["strict"], "in a listing of records");
    const lister =
      format === "source" ? openSourceLister(source, (line) => lines.push(line), judge) : new Lister(source, list);
    const send = (): Promise<void> =>
      write(
        lines
          .splice(0)
          .map((line) => `${line}\n`)
          .join(""),
      );
    for await (const piece of capture.stream) {
      for (let at = 0; at === 0 || at < piece.bytes.length; at += STEP) {
        feed(lister, { ...piece, bytes: piece.bytes.subarray(at, at + STEP) }, capture);
        await send();
      }
    }
    lister.end();
    await send();
  });
};
