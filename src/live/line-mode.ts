import { spawn } from "node:child_process";
import { text } from "node:stream/consumers";

/**
 * The byte that ends the input of a terminal, while that is in line mode. In any other mode it would be a key like the
 * rest. Node cannot read a terminal's modes, so `stty` is asked.
 */
export async function endOfInputByte(terminal: number): Promise<number | undefined> {
  const env = { PATH: `/usr/bin:/bin:${process.env.PATH ?? ""}`, LC_ALL: "C" };
  const { stdout } = spawn("stty", ["-a"], { stdio: [terminal, "pipe", "ignore"], env }).on("error", () => {});
  const modes = stdout ? await text(stdout) : "";
  const [, control, letter] = /\beof = (\^?)(.);/.exec(modes) ?? [];
  if (letter === undefined || !/\sicanon\b/.test(modes)) return undefined;
  return letter.charCodeAt(0) ^ (control ? 0x40 : 0);
}
