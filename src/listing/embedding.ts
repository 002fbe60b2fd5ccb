// Bytes as source code that is ready to paste: `--as c`, `basic` or `asm`.
import type { Dialect } from "../dialects/dialect.js";
import { hexByte, TermconvError } from "../util/errors.js";
import { pickName } from "../util/names.js";

interface Language {
  readonly suffix: string;
  head(label: string): string;
  /** `index` counts the rows from 0. */
  row(bytes: readonly number[], index: number): string;
  tail(label: string, count: number): string;
}

/** With this many bytes, a line of BASIC stays within the 80 characters that a Commodore can edit. */
const BYTES_PER_ROW = 16;
const LINE_STEP = 10;
/** The highest line number that a Commodore accepts. */
const LAST_LINE_NUMBER = 63999;

function basicLine(index: number, statement: string): string {
  const number = (index + 1) * LINE_STEP;
  if (number > LAST_LINE_NUMBER)
    throw new TermconvError("these are more bytes than BASIC has line numbers for: use --as c or --as asm");
  return `${number} ${statement}\n`;
}

/** Decimal is the one kind of number that all assemblers write alike. */
const assembler = (data: string, equals: string): Language => ({
  suffix: "asm",
  head: (label) => `${label}:\n`,
  row: (bytes) => `\t${data} ${bytes}\n`,
  tail: (label, count) => `${label}_length ${equals} ${count}\n`,
});

const ASSEMBLERS = { 6502: assembler(".byte", "="), 68000: assembler("dc.b", "equ") };

const LANGUAGES = {
  c: {
    suffix: "c",
    head: (label) => `const unsigned char ${label}[] = {\n`,
    row: (bytes) => `  ${bytes.map((byte) => `0x${hexByte(byte)},`).join(" ")}\n`,
    // C has no empty array.
    tail: (label, count) => `${count === 0 ? "  0\n" : ""}};\nconst unsigned long ${label}_length = ${count};\n`,
  },
  basic: {
    suffix: "bas",
    head: () => "",
    row: (bytes, index) => basicLine(index, `DATA ${bytes}`),
    // A FOR loop in BASIC runs once even if its count is 0.
    tail: (_, count) =>
      (count === 0 ? ["REM NO BYTES"] : [`FOR I=1 TO ${count}`, "READ B", "PRINT CHR$(B);", "NEXT I"])
        .map((statement, at) => basicLine(Math.ceil(count / BYTES_PER_ROW) + at, statement))
        .join(""),
  },
  asm: assembler("db", "equ"),
} satisfies Record<string, Language>;

type LanguageName = keyof typeof LANGUAGES;

export const languageNamed = (given: string): LanguageName =>
  pickName(given, Object.keys(LANGUAGES) as LanguageName[], "language");

export const suffixOf = (language: LanguageName): string => LANGUAGES[language].suffix;

/** Makes an identifier from a file's name. The suffix `_data` keeps it from being a keyword or a register's name. */
function labelFor(name: string): string {
  const word = name
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/[\W_]+/g, "_")
    .replace(/^_|_$/g, "");
  return `${/^[a-z]/i.test(word) ? word : `screen${word && "_"}${word}`}_data`;
}

export class Embedder {
  private readonly language: Language;
  private readonly label: string;
  private text: string;
  private row: number[] = [];
  private count = 0;

  constructor(language: LanguageName, name: string, processor: Dialect["processor"]) {
    this.language = language === "asm" && processor ? ASSEMBLERS[processor] : LANGUAGES[language];
    this.label = labelFor(name);
    this.text = this.language.head(this.label);
  }

  /** Returns the source code for the rows that are now complete. */
  write(bytes: Uint8Array): string {
    for (const byte of bytes) {
      this.count++;
      if (this.row.push(byte) === BYTES_PER_ROW) this.endRow();
    }
    const { text } = this;
    this.text = "";
    return text;
  }

  end(): string {
    if (this.row.length > 0) this.endRow();
    return this.text + this.language.tail(this.label, this.count);
  }

  private endRow(): void {
    this.text += this.language.row(this.row, Math.floor((this.count - 1) / BYTES_PER_ROW));
    this.row = [];
  }
}
