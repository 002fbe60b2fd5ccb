import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";

export const ROOT = join(import.meta.dirname, "../..");
export const BIN = join(ROOT, "bin/termconv.js");

const { NO_COLOR, FORCE_COLOR, NODE_EXTRA_CA_CERTS, ...inherited } = process.env;
export const ENV = { ...inherited, TERM: "xterm-256color", COLORTERM: "truecolor" };

/** `args` is split at its spaces unless it is a list. A string as `input` is a byte string. */
export function termconv(args: string | string[], { input = "", nodeFlags = [], ...options } = {}) {
  const result = spawnSync(
    process.execPath,
    [...nodeFlags, BIN, ...(typeof args === "string" ? args.split(" ") : args)],
    {
      input: typeof input === "string" ? Buffer.from(input, "latin1") : input,
      env: ENV,
      maxBuffer: 1 << 30,
      timeout: 100_000,
      ...options,
    },
  );
  return { status: result.status, bytes: result.stdout, out: String(result.stdout), err: String(result.stderr) };
}

/** A running command whose output gathers as it comes. */
export function start(args: string | string[], options = {}) {
  const child = spawn(process.execPath, [BIN, ...(typeof args === "string" ? args.split(" ") : args)], {
    env: ENV,
    ...options,
  });
  const running = {
    child,
    out: "",
    err: "",
    ended: new Promise((resolve) => child.on("close", (status, signal) => resolve(status ?? signal))),
  };
  child.stdout.setEncoding("utf8").on("data", (text) => {
    running.out += text;
  });
  child.stderr.on("data", (text) => {
    running.err += text;
  });
  child.stdin.on("error", () => {});
  onTestFinished(() => void child.kill());
  return running;
}

export const until = (check: () => unknown) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

/** A folder of these files that lasts as long as the test. A string is a byte string. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "termconv-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, "latin1");
  }
  return folder;
}
