import { afterEach, expect, test, vi } from "vitest";
import { pipeStream } from "../../src/cli/io/input.js";

afterEach(() => vi.useRealTimers());

/** A letter for each piece, which comes after its gap, and a dot for each pause. */
async function heard(gaps: number[]) {
  vi.useFakeTimers();
  async function* pipe() {
    for (const gap of gaps) {
      await new Promise((resolve) => setTimeout(resolve, gap));
      yield Uint8Array.of(0);
    }
  }
  let text = "";
  const reading = (async () => {
    for (const { wait } of pipeStream(pipe())) {
      text += !wait ? "x" : wait.isPause ? "." : "";
      await wait?.until;
    }
  })();
  await vi.runAllTimersAsync();
  await reading;
  return text;
}

test("a pipe pauses once wherever it falls silent, but not before its first piece or at its end", async () => {
  expect(await heard([500, 5, 5, 100, 5, 900])).toBe("xxx.xx.x");
});

test("a pipe that never falls silent still pauses four times a second", async () => {
  expect(await heard(Array(100).fill(10))).toMatch(/^(x{25,27}\.){3}x+$/);
});
