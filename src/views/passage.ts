const [OLD, FRESH] = ["0", "1"];
/** Stands between lines that never stood together, so that no ordinary pattern runs from one to the other. */
const BREAK = "\n\0\n";

/** Text, and which of its characters were drawn lately. */
export class Passage {
  constructor(
    public text = "",
    private ages = "",
  ) {}

  copy(): Passage {
    return new Passage(this.text, this.ages);
  }

  add(text: string, isFresh: boolean): void {
    this.text += text;
    this.ages += (isFresh ? FRESH : OLD).repeat(text.length);
  }

  addBreak(): void {
    this.add(BREAK, false);
  }

  append(other: Passage): void {
    this.text += other.text;
    this.ages += other.ages;
  }

  endFreshness(): void {
    this.ages = OLD.repeat(this.text.length);
  }

  /** Keeps the last lines, to about that many characters, and returns whether there were more. */
  shorten(length: number): boolean {
    const { text, ages } = this;
    if (text.length <= 2 * length) return false;
    const lineStart = text.lastIndexOf("\n", text.length - length) + 1;
    const from = text.length - lineStart > 2 * length ? text.length - length : lineStart;
    this.text = BREAK.slice(1) + text.slice(from);
    this.ages = OLD.repeat(BREAK.length - 1) + ages.slice(from);
    return true;
  }

  withoutTrailingBlanks(): Passage {
    const trimmed = new Passage();
    let at = 0;
    for (const line of this.text.split("\n")) {
      const { length } = line.trimEnd();
      if (at > 0) trimmed.add("\n", false);
      trimmed.append(new Passage(line.slice(0, length), this.ages.slice(at, at + length)));
      at += line.length + 1;
    }
    return trimmed;
  }

  /** `pattern` is global. With `fresh`, some character of the match must be. */
  matches(pattern: RegExp, fresh: boolean): boolean {
    const { text, ages } = this;
    let nextFresh = -1;
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      if (!fresh) return true;
      if (nextFresh < match.index) nextFresh = ages.indexOf(FRESH, match.index);
      if (nextFresh < 0) return false;
      if (nextFresh < pattern.lastIndex) return true;
      pattern.lastIndex = match.index + ((text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1);
    }
    return false;
  }
}
