import { spawn } from "node:child_process";
import { once } from "node:events";

const KEYS = 500;

/** The median time, in milliseconds, for a key to come back from a command that echoes. */
export async function echoDelay([program, ...args]) {
  const child = spawn(program, args, { stdio: ["pipe", "pipe", "inherit"] });
  const times = [];
  for (let key = 0; key < KEYS; key++) {
    const sent = performance.now();
    child.stdin.write("abcdefg"[key % 7]);
    await once(child.stdout, "data");
    times.push(performance.now() - sent);
  }
  child.kill();
  await once(child, "exit");
  return times.sort((one, other) => one - other)[KEYS / 2];
}
