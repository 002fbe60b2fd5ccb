import "../convert/built-ins.js";
import { loadCodePagesWith } from "../convert/code-pages.js";
import "../host/system-terminfo.js";
import { ReaderGone } from "../host/faults.js";
import { commandLine } from "../host/paths.js";
import { TermconvError } from "../util/errors.js";
import { readPlainLine } from "./args/plain-line.js";
import { runCommand } from "./args/run-command.js";
import { convert } from "./commands/convert.js";
import { fail, streamsInUse } from "./io/messages.js";
import { writersBehind } from "./terminal/tty-writer.js";

async function main(argv: readonly string[]): Promise<void> {
  const plain = readPlainLine(argv);
  if (plain) await runCommand(async () => convert, plain.operands, plain.flags);
  else await (await import("./args/command-line.js")).runCommandLine(argv);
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
