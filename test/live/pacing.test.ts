import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { Replay } from "../../src/capture/pace.js";
import { Pacer } from "../../src/live/pacing.js";
import { bytes, latin1 } from "../support/cases.js";
import { termconv } from "../support/command.js";
import { some } from "../support/effort.js";

const clock = vi.hoisted(() => ({ now: 0 }));
vi.mock("node:timers/promises", () => ({ setTimeout: async (ms: number) => (clock.now += ms) }));

describe("on a clock that only sleeping moves", () => {
  beforeEach(() => {
    clock.now = 0;
    vi.spyOn(performance, "now").mockImplementation(() => clock.now);
  });
  afterEach(() => vi.restoreAllMocks());

  test.each([
    [{ lineDelay: 7 }, ["0 ab\r", "7 c\nd"]],
    [{ charDelay: 2 }, ["0 a", "2 b", "4 \r", "6 c", "8 \n", "10 d"]],
    [{ charDelay: 2, lineDelay: 7 }, ["0 a", "2 b", "4 \r", "13 c", "15 \n", "17 d"]],
    [{}, ["0 ab\rc\nd"]],
  ])("%j waits after each byte, or after each of the target's lines", async (delays, expected) => {
    const sent = [];
    const write = async (piece) => void sent.push(`${clock.now} ${latin1(piece)}`);
    await new Pacer(write, delays, "\r").send(bytes("ab\rc\nd"));
    expect(sent).toEqual(expected);
  });

  test.each([300, 9600, 115_200])("at %i baud a byte takes ten bits", async (baud) => {
    let count = 0;
    for (const part of new Replay({ baud }, sleep).play([{ bytes: new Uint8Array(baud / 5) }])) {
      await part.wait?.until;
      if (part.wait) continue;
      count += part.bytes.length;
      expect(clock.now).toBeCloseTo((count * 10_000) / baud, 3);
    }
    expect(clock.now).toBeCloseTo(2000, 3);
  });

  test("a silence is not made up for", async () => {
    function* late() {
      clock.now = 60_000;
      yield { bytes: new Uint8Array(30) };
    }
    for (const { wait } of new Replay({ baud: 300 }, sleep).play(late())) await wait?.until;
    expect(clock.now).toBeGreaterThan(60_980);
  });
});

// A busy machine can only make these take longer.
test.each(some(["--baud 300", "--char-delay 34", "--line-delay 100"], 3))("the command obeys %s", (flag) => {
  const started = Date.now();
  expect(termconv(`-f amiga -t text ${flag}`, { input: "ab\n".repeat(10) }).out).toBe("ab\n".repeat(10));
  expect(Date.now() - started).toBeGreaterThan(950);
});
