const LONGEST_INPUT = 1500;

const NUMBERS = ["0", "1", "-1", "255", "999999999", "1e999"];
const CONTROLS = ["\x1b[", "\x9b", ";", "\r\n", "\n", "\0", "\x1a", "\xff"];
const STYLES = ["1;31", "7;44", "2;4", "38;5;208", "48;2;9;99;199", ""].map((style) => `\x1b[${style}m`);
/** A wide glyph, a combining mark, an emoji, a line separator and a change of direction. */
const UNICODE = ["中", "\u0301", "😀", "\u2028", "\u202e"].map((text) => Buffer.from(text).toString("latin1"));
const JSON_AND_MARKUP = ['"', "\\", "null", "[]", "&", "<", "]]>", "</pre><script>"];
const TOKENS = [...NUMBERS, ...CONTROLS, ...STYLES, ...UNICODE, ...JSON_AND_MARKUP];

/** An input of the corpus, with a change or a few. */
export function mutant(corpus, dice, input = dice.pick(corpus)) {
  const { below, pick } = dice;
  const at = below(input.length + 1);
  const other = pick(corpus);
  const from = below(other.length + 1);
  const inserted = pick([
    Buffer.of(below(256)),
    Buffer.of(below(32)),
    Buffer.from(pick(TOKENS), "latin1"),
    other.subarray(from, from + below(80)),
    Buffer.of(),
  ]);
  const changed = Buffer.concat([input.subarray(0, at), inserted, input.subarray(at + pick([0, 0, 1, 1, below(20)]))]);
  return dice.oneIn(2) ? mutant(corpus, dice, changed) : changed.subarray(0, LONGEST_INPUT);
}
