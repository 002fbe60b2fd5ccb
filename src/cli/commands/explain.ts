import { feed } from "../../capture/capture.js";
import { Lister } from "../../convert/lister.js";
import { resolveSource } from "../../convert/source.js";
import { type Entry, entryLine, LISTING_HEADER } from "../../formats/text/listing.js";
import { hexByte, printable } from "../../util/errors.js";
import { safeJson } from "../../util/json-lines.js";
import { pickName } from "../../util/names.js";
import { eachCapture } from "../each-capture.js";
import { raiseStatus, Status } from "../exit.js";
import type { Command } from "../flags.js";
import { inputName, orStdin } from "../input.js";
import { standardOutput } from "../output.js";
import { readingOf } from "../reading.js";
import { stdoutChalk } from "../styles.js";

const STEP = 4096;

const jsonLine = (file: string, { bytes, row, col, ...rest }: Entry): string =>
  safeJson({ file, ...rest, bytes: bytes.map(hexByte).join(" "), cursor: { row, col } });

export const explain: Command = async (operands, flags) => {
  const json = pickName(flags.format ?? "text", ["text", "json"], "format") === "json";
  const reading = readingOf(flags);
  const chalk = await stdoutChalk();
  await eachCapture(orStdin(operands), reading, standardOutput.write, async (capture, write, path) => {
    const source = resolveSource(capture.source);
    // JSON has no way to hold a name that is not UTF-8.
    const file = path.replace(/\p{Cs}/gu, printable);
    const heading = operands.length > 1 || capture.detection ? [`${inputName(path)}: ${source.dialect.name}`] : [];
    const lines = json ? [] : [...heading, LISTING_HEADER].map((line) => chalk.bold(line));
    const lister = new Lister(source, (entry) => {
      if (entry.status !== "ok" && flags.strict) raiseStatus(Status.different);
      if (json) lines.push(jsonLine(file, entry));
      else lines.push(entry.status === "ok" ? entryLine(entry) : chalk.red(entryLine(entry)));
    });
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
