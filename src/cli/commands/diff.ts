import type { Reading } from "../../capture/capture.js";
import { compareSubjects } from "../../compare/comparison.js";
import { diffPage } from "../../compare/page.js";
import { report } from "../../compare/report.js";
import { Rules } from "../../compare/rules.js";
import { captureSubject, type Subject } from "../../compare/subject.js";
import { findDialect } from "../../convert/catalogue.js";
import { blame } from "../../host/faults.js";
import { STDIN } from "../../host/paths.js";
import { TermconvError } from "../../util/errors.js";
import type { Command, Flags } from "../args/flags.js";
import { noteIdleFlags } from "../args/idle-flags.js";
import { noteAbout, readingOf } from "../io/captures.js";
import { raiseStatus, Status } from "../io/exit.js";
import { inputName, rereadable, runSteps } from "../io/input.js";
import { reportLosses } from "../io/messages.js";
import { refuseToOverwrite, standardOutput, writeWhole } from "../io/output.js";
import { loadTransliteration } from "../loading.js";
import { reportHighlights } from "../terminal/traits.js";

/** A size that was inferred or measured grows to the other side's, so that it makes no difference of its own. */
function inCommonSize(subject: Subject, other: Subject): Subject {
  const { dialect, options } = subject.source;
  const { window, growsTo } = options.guesses ?? {};
  if (!(window || growsTo) || dialect !== other.source.dialect) return subject;
  const [own, theirs] = [options.size, other.source.options.size];
  const size = { cols: growsTo ? own.cols : Math.max(own.cols, theirs.cols), rows: Math.max(own.rows, theirs.rows) };
  return { ...subject, source: { dialect, options: { ...options, size } } };
}

/** Between two machines, a palette or a character set is for the one that has such a choice. */
function flagsFor(flags: Flags, side: number): Flags {
  const [own, other] = [side, 1 - side].map((at) => findDialect(flags.from?.[at] ?? ""));
  if (!own || !other) return flags;
  return {
    ...flags,
    ...(!own.palettes && other.palettes && { palette: undefined }),
    ...(!own.charsets && other.charsets && { charset: undefined }),
  };
}

export const diff: Command = async ([a, b], flags) => {
  if (a === STDIN && b === STDIN)
    throw new TermconvError("only one side can be standard input: name a file for the other");
  if ((flags.from?.length ?? 0) > 2) throw new TermconvError("there are two sides, so -f can come twice at most");
  refuseToOverwrite(flags.html, [a, b]);
  const readings = [0, 1].map((side) => readingOf(flagsFor(flags, side), side));
  const rules = new Rules(readings[0]);
  if (flags.lookAlike) await loadTransliteration();
  const timing = flags.timing === undefined ? undefined : await rereadable(flags.timing).catch(blame(flags.timing));
  const open = async (path: string, reading: Reading): Promise<Subject> => {
    const [name, input] = [inputName(path), await rereadable(path).catch(blame(inputName(path)))];
    return captureSubject(
      name,
      () => ({ ...input(), timing: timing?.().stream }),
      { ...reading, name },
      noteAbout(path, flags),
    );
  };
  const [first, second] = [await open(a, readings[0]), await open(b, readings[1])];
  if (first.source.dialect === second.source.dialect)
    noteIdleFlags(flags, ["lookAlike"], `when both sides are ${first.source.dialect.name}, as without a second -f`);
  const comparison = await runSteps(compareSubjects([inCommonSize(first, second), inCommonSize(second, first)], rules));
  for (const { name, last } of [first, second]) reportLosses(name, last.tally, flags);
  if (!comparison.equal) raiseStatus(Status.different);
  if (flags.html !== undefined) await writeWhole(flags.html, diffPage(comparison), { inputs: [a, b] });
  if (!comparison.equal) await standardOutput.write(report(comparison, await reportHighlights()));
};
