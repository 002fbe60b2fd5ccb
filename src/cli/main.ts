import "../convert/built-ins.js";
import { loadCodePagesWith } from "../convert/code-pages.js";
import "../live/system-terminfo.js";
import { TermconvError } from "../util/errors.js";
import { convert } from "./commands/convert.js";
import { fail, ReaderGone, streamsInUse } from "./messages.js";
import { commandLine } from "./paths.js";
import { readPlainLine } from "./plain-line.js";
import { runCommand } from "./run-command.js";
import { writersBehind } from "./tty-writer.js";

async function main(argv: readonly string[]): Promise<void> {
  const plain = readPlainLine(argv);
  if (plain) await runCommand(async () => convert, plain.operands, plain.flags);
  else await (await import("./command-line.js")).runCommandLine(argv);
}

function report(error: unknown): void {
  if (!(error instanceof ReaderGone)) fail(error);
}

/** A pipe or a link that is still open must not keep the process alive, but what was written has to get out. */
function leave(): void {
  const unwritten = streamsInUse().find((stream) => stream.writableLength > 0 && !stream.errored);
  const [terminal] = writersBehind();
  if (unwritten) unwritten.write("", leave);
  else if (terminal) terminal.write(new Uint8Array()).then(leave, leave);
  else process.exit();
}

loadCodePagesWith(() => import("../convert/all-code-pages.js"));
process.on("uncaughtException", (error) => {
  report(error);
  process.exit();
});
// Node gives status 0 to a process that waits for something that can never come, such as a plug-in's promise.
process.once("beforeExit", () => fail(new TermconvError("it stopped before its work was done: check any plug-in")));
main(commandLine()).catch(report).finally(leave);
