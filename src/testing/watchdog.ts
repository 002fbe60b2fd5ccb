import { type ChildProcessByStdio, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import type { Socket } from "node:net";
import type { Writable } from "node:stream";

// The script waits for its input to end, and then kills the program's process group. On Linux it also finds the
// processes that have left that group, by their session id or by the variable in `mark`.
const SCRIPT = `
read -r pid; read -r nothing
[ -z "$pid" ] || kill -s KILL -- "-$pid"
for round in 1 2 3 4 5 6 7 8 9 10; do
  found=$(grep -lsz -e "^$1=" /proc/[0-9]*/environ; grep -lsE "\\) [^Z] [0-9]+ [0-9]+ \${pid:-none} " /proc/[0-9]*/stat)
  [ -n "$found" ] || break
  for file in $found; do file=\${file#/proc/}; kill -s KILL "\${file%/*}"; done
done
[ -z "$2" ] || rm -rf -- "$2"`;

/**
 * A helper process that kills a program and all its descendants, when it is told to or when this process ends. A test
 * runner kills its workers, so an exit handler in this process would not be reliable.
 */
export class Watchdog {
  /** The name of a variable that is put in the program's environment, by which its descendants are found. */
  readonly mark = `TERMCONV_SESSION_${randomBytes(8).toString("hex")}`;
  private readonly child: ChildProcessByStdio<Writable, null, null>;
  private readonly ended: Promise<void>;

  /** The watchdog also removes `folder`, once it has killed the program. */
  constructor(folder = "") {
    this.child = spawn("/bin/sh", ["-c", SCRIPT, "termconv-watchdog", this.mark, folder], {
      detached: true,
      stdio: ["pipe", "ignore", "ignore"],
      env: { PATH: `/usr/bin:/bin:${process.env.PATH ?? ""}` },
    });
    this.ended = new Promise((resolve) => this.child.on("exit", () => resolve()).on("error", () => resolve()));
    this.child.stdin.on("error", () => {});
    (this.child.stdin as Socket).unref();
    this.child.unref();
  }

  watch(pid: number): void {
    this.child.stdin.write(`${pid}\n`);
  }

  release(): Promise<void> {
    this.child.ref();
    this.child.stdin.end();
    return this.ended;
  }
}
