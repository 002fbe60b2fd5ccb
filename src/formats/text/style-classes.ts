/** Past these, as in a flood of 24-bit colours, a style stands in its own element. */
const MOST_CLASSES = 4096;

/** Gives each style of a page a class. */
export class StyleClasses {
  private readonly attributes = new Map<string, string>();
  private unwritten = "";

  constructor(private readonly most = MOST_CLASSES) {}

  /** The attribute that gives an element this CSS. */
  attribute(css: string): string {
    const known = this.attributes.get(css);
    if (known !== undefined || this.attributes.size >= this.most) return known ?? `style="${css}"`;
    const name = `s${this.attributes.size.toString(36)}`;
    this.unwritten += `.${name}{${css}}\n`;
    this.attributes.set(css, `class="${name}"`);
    return `class="${name}"`;
  }

  /** The rules of the classes that are new since it was last asked. */
  takeRules(): string {
    const rules = this.unwritten;
    this.unwritten = "";
    return rules;
  }
}
