import { execFileSync, spawn, spawnSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";

export const ROOT = join(import.meta.dirname, "../..");
export const BIN = join(ROOT, "bin/termconv.js");

const DEFINE_TERMCONV = `termconv() { "${process.execPath}" "${BIN}" "$@"; }; `;

const { NO_COLOR, FORCE_COLOR, NODE_EXTRA_CA_CERTS, ...inherited } = process.env;
export const ENV = { ...inherited, TERM: "xterm-256color", COLORTERM: "truecolor" };

/** `args` is split at its spaces unless it is a list. A string as `input` is a byte string. */
export function termconv(args: string | string[], { input = "", nodeFlags = [], bin = BIN, ...options } = {}) {
  const result = spawnSync(
    process.execPath,
    [...nodeFlags, bin, ...(typeof args === "string" ? args.split(" ") : args)],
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

/** Runs a bash script in which `termconv` is the command. */
export function script(text: string, cwd: string, env = {}) {
  const { status, stdout, stderr } = spawnSync("bash", ["-c", DEFINE_TERMCONV + text], {
    cwd,
    env: { ...ENV, ...env },
    stdio: ["ignore", "pipe", "pipe"],
    timeout: 100_000,
    killSignal: "SIGKILL",
  });
  return { status, out: String(stdout), err: String(stderr) };
}

export const IS_ROOT = process.getuid?.() === 0;
export const NOBODY = 65534;

/** Runs the command as a user whom permissions bind. Under root that is nobody, with a copy that it can read. */
export function asUser(args: string, cwd: string, input = "") {
  if (!IS_ROOT) return termconv(args, { cwd, input });
  const copy = folderWith({
    "drop.cjs": `process.setgroups([]); process.setgid(${NOBODY}); process.setuid(${NOBODY});`,
  });
  for (const part of ["bin", "dist/cli", ...["diff", "pako", "gifenc"].map((name) => `node_modules/${name}`)])
    cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  execFileSync("chmod", ["-R", "a+rX", copy]);
  chmodSync(cwd, 0o777);
  return termconv(args, { cwd, input, bin: join(copy, "bin/termconv.js"), nodeFlags: ["-r", join(copy, "drop.cjs")] });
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

export const isInstalled = (command: string) => spawnSync("sh", ["-c", command], { stdio: "ignore" }).status === 0;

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
