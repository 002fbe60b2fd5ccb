import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

/** Floods `connect` from a loopback peer that never reads, and then quits it. Peak memory needs Linux. */
export async function underFlood([node, ...args], unit, seconds) {
  const block = Buffer.from(unit.repeat(10_000), "latin1");
  const server = createServer((socket) => {
    const more = () => socket.write(block, (error) => error || setImmediate(more));
    socket.pause().on("error", () => {});
    more();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const child = spawn(node, [...args, `127.0.0.1:${server.address().port}`], { stdio: ["pipe", "ignore", "inherit"] });
  const ended = once(child, "close");
  await sleep(seconds * 1000);
  const status = process.platform === "linux" ? readFileSync(`/proc/${child.pid}/status`, "utf8") : "";
  const asked = performance.now();
  child.stdin.write("\x1dq");
  const [code] = await ended;
  server.close();
  if (code !== 0) throw new Error(`connect ended with status ${code}`);
  return { mebibytes: Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]) / 1024, quitMs: performance.now() - asked };
}
