import { ReaderGone } from "../host/faults.js";
import { commandLine } from "../host/paths.js";
import { TermconvError } from "../util/errors.js";
import { runCommandLine } from "./args/command-line.js";
import { fail } from "./io/messages.js";
import { writersBehind } from "./terminal/tty-writer.js";

const streams = [process.stdout, process.stderr];
// An error event can be ignored: a failed write of output is reported by its callback, and unread messages must not
// stop the work.
for (const stream of streams) stream.on("error", () => {});

function report(error: unknown): void {
  if (!(error instanceof ReaderGone)) fail(error);
}

/** A pipe or a link that is still open must not keep the process alive, but what was written has to get out. */
function leave(): void {
  const unwritten = streams.find((stream) => stream.writableLength > 0 && !stream.errored);
  const [terminal] = writersBehind();
  if (unwritten) unwritten.write("", leave);
  else if (terminal) terminal.write(new Uint8Array()).then(leave, leave);
  else process.exit();
}

process.on("uncaughtException", (error) => {
  report(error);
  process.exit();
});
// Node gives status 0 to a process that waits for something that can never come, such as a plug-in's promise.
process.once("beforeExit", () => fail(new TermconvError("it stopped before its work was done: check any plug-in")));
runCommandLine(commandLine()).catch(report).finally(leave);
