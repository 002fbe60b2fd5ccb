// The targets for `diff` and `golden`.
import assert from "node:assert";
import { compare, convert } from "../src/core.ts";
import { checkAgainst, goldenOf } from "../test/support/golden.ts";
import { diceFor } from "./dice.mjs";
import { filesLike, latin1 } from "./fixtures.mjs";
import { mutant } from "./mutate.mjs";
import { assertNoControls, MACHINES, onStreams, textOf } from "./streams.mjs";

const MASKS = ["\\d+", "\\d*", "[a-m]+", "\\w+ \\w", " +$", "^.", "\\S+$", "[^ -~]+", "."];

const rules = ({ pick, maybe, oneIn }) => ({
  by: pick(["transcript", "screen", "history"]),
  join: maybe(["always", "never"]),
  ignoreStyle: oneIn(4),
});

function isEqual(one, other, options) {
  const { equal, report } = compare(one, other, options);
  assert.equal(equal, report === "");
  assertNoControls(report);
  return equal;
}

/** A mask works the same both ways, only ever forgives, and forgives nothing that it does not match. */
function masks(bytes, source, dice) {
  const [other, mask] = [mutant([bytes], dice), dice.pick(MASKS)];
  const options = { ...source, ...rules(dice) };
  const [plain, masked] = [[], [mask]].map((mask) => isEqual(bytes, other, { ...options, mask }));
  const what = `${JSON.stringify({ ...options, mask })} against ${JSON.stringify(other.toString("latin1"))}`;
  assert.equal(isEqual(other, bytes, { ...options, mask: [mask] }), masked, `not symmetrical: ${what}`);
  assert.equal(isEqual(bytes, other, { ...options, mask: ["(?!)"] }), plain, `an idle mask matters: ${what}`);
  assert.ok(masked || !plain, `a mask makes a difference: ${what}`);
  assert.ok(isEqual(bytes, bytes, { ...options, mask: [mask, dice.pick(MASKS)] }));
  if (!masked || options.by !== "transcript" || !/^(\\d|\[)/.test(mask)) return;
  const [left, right] = [bytes, other].map((stream) =>
    textOf(convert(stream, { ...options, to: "text", reveal: true })).replace(
      new RegExp(`\\s|\\p{M}|${mask.replace("*", "+")}`, "gu"),
      "",
    ),
  );
  assert.equal(left, right, `a mask hides too much: ${what}`);
}

/** In a log with styles, every number may change under a mask for numbers, but no letter may, and no colour. */
function maskedLog(input) {
  const dice = diceFor(input);
  const parts = String(input).match(/\x1b\[[\d;]*m|\d+|[ -~é中]|\n/g) ?? [];
  const logOf = (texts, end) => Buffer.from(`${texts.join("").replaceAll("\n", "\r\n")}\x1b[m${end}`);
  const isNumber = (part) => /^\d/.test(part);
  // Each number gets a letter after it, since two that touch would be one.
  const numbered = () => parts.map((part) => (isNumber(part) ? `${dice.below(10 ** (1 + dice.below(4)))}s` : part));
  const options = { from: "xterm", size: "1000x3", by: dice.pick(["transcript", "history"]), mask: ["\\d+"] };
  const log = logOf(numbered().slice(0, 150), "5 end\r\n");
  const against = (end) => isEqual(log, logOf(numbered().slice(0, 150), `${end}\r\n`), options);
  assert.deepEqual(["77 end", "77 and", "77 \x1b[31mend\x1b[m", " end"].map(against), [true, false, false, false]);
}

/** The mask is the hostile input. It is kept short, as is its line, since a regular expression can backtrack for ever. */
function maskSyntax(input) {
  const mask = String(input.subarray(0, 16));
  assert.ok(isEqual(Buffer.from("a1 中😀"), Buffer.from("a1 中😀"), { from: "xterm", mask: [mask] }));
  isEqual(Buffer.from("a1 中😀"), Buffer.from("a22 e\u0301"), { from: "xterm", mask: [mask] });
}

/** A golden file passes its own stream, and judges any other as `diff` does. */
function goldenFiles(bytes, source, dice) {
  const options = { ...source, ...rules(dice), mask: dice.oneIn(3) ? [dice.pick(MASKS)] : [] };
  const file = goldenOf(bytes, options, 1 + dice.below(100));
  assert.equal(checkAgainst(file, bytes, 1 + dice.below(300)), "");
  const other = mutant([bytes], dice);
  const what = `${JSON.stringify(options)} against ${JSON.stringify(other.toString("latin1"))}`;
  assert.equal(checkAgainst(file, other) === "", isEqual(bytes, other, options), what);
}

function lookAlike(bytes, source, dice) {
  const second = { from: dice.pick(MACHINES).name };
  isEqual(bytes, bytes, { ...source, ...rules(dice), second, lookAlike: true });
}

export const COMPARISON_TARGETS = {
  masks: onStreams(masks),
  "masks-on-logs": {
    seeds: () =>
      ["took 5 ms\n\x1b[32mok\x1b[m 12:30:01 \x1b[1;44m 7% \x1b[m 中 é\n[  3] a"].map((log) => Buffer.from(log)),
    check: maskedLog,
  },
  "masks-syntax": { seeds: () => [...MASKS, "(?<=a)\\1|(b)", "\\ud83d", "x{2,}?"].map(latin1), check: maskSyntax },
  "to-golden": onStreams(goldenFiles),
  golden: {
    seeds: () => filesLike(/\.golden$/),
    check: (file) => assertNoControls(checkAgainst(file, latin1("Menu 12 ms\r\n"), 64)),
  },
  "look-alike": onStreams(lookAlike),
};
