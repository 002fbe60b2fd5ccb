import type { Source } from "../convert/source.js";
import type { Parser } from "../dialects/dialect.js";
import { CSI } from "../dialects/kit/ansi.js";
import type { Observer } from "../ir/sink.js";
import { CSI_BYTE } from "../util/control-codes.js";
import { plural, quote, TermconvError } from "../util/errors.js";
import { parseJson } from "../util/json-lines.js";
import { LineSplitter } from "../util/lines.js";
import { Output } from "../util/output.js";
import { type Alphabet, Alphabets } from "./alphabet.js";
import {
  BYTES,
  CommandSet,
  CSI_BITS,
  type FixedCommand,
  type Instruction,
  LARGEST_ARGUMENT,
  type SequenceCommand,
} from "./commands.js";
import { readText, type TextTarget } from "./quoted-text.js";
import { NOT_UTF_8, Scanner } from "./scanner.js";

const LONGEST_LISTING_LINE = 1 << 20;
const PRIVATE_MARKS = "<=>?";

function usage({ name, parameters }: FixedCommand): string {
  const names = parameters.map((parameter) => parameter.name).join(",");
  return parameters.length === 0
    ? `${name} takes no numbers`
    : `${name} takes ${plural(parameters.length, "number")}: ${name} ${names}`;
}

/** Turns a listing into its machine's bytes. The first mistake throws, with its line and column. */
export class Assembler {
  /** The error with which the dialect's parser refused these bytes, if it did. */
  refusal: string | undefined;
  /** A warning about the first number that fits in a byte, but is outside the range that the machine uses. */
  doubt: string | undefined;
  private readonly out = new Output();
  private readonly scanner = new Scanner();
  private readonly lines = new LineSplitter((line) => this.readLine(line), { limit: LONGEST_LISTING_LINE });
  private readonly commands: CommandSet;
  private readonly alphabets: Alphabets;
  private readonly target: TextTarget;
  private readonly takesRecords: boolean;
  /** How much of `out` the machine's parser has read. */
  private parsed = 0;
  private introducer = CSI;

  /** `observer` is told of the bytes that the machine would ignore or could not use. */
  constructor(source: Source, observer?: Observer) {
    const commands = new CommandSet(source.dialect);
    this.commands = commands;
    this.alphabets = new Alphabets(source, commands, observer);
    this.takesRecords = source.dialect.capture?.encoding === "json";
    this.target = {
      name: source.dialect.name,
      hasControl: (byte) =>
        commands.starts.has(byte) || (commands.starts.size === 0 && this.alphabets.current.glyphs[byte] === 0),
      hasSets: () => this.alphabets.isInDoubt,
    };
  }

  /** The returned bytes are valid only until the next call. */
  write(listing: Uint8Array): Uint8Array {
    this.lines.write(listing);
    return this.take();
  }

  end(): Uint8Array {
    this.lines.end();
    const last = this.take();
    this.parse((parser) => parser.end());
    return last;
  }

  /** The bytes so far end in the middle of a command. */
  get pending(): boolean {
    return this.alphabets.parser.pending;
  }

  private take(): Uint8Array {
    this.catchUp();
    this.parsed = 0;
    return this.out.take();
  }

  private readonly alphabetNow = (): Alphabet => {
    if (this.alphabets.vary) this.catchUp();
    return this.alphabets.current;
  };

  private catchUp(): void {
    const { out } = this;
    if (out.length > this.parsed) this.parse((parser) => parser.write(out.bytes.subarray(this.parsed, out.length)));
    this.parsed = out.length;
  }

  /** A listing may hold any bytes, even those that its dialect refuses to read. */
  private parse(step: (parser: Parser) => void): void {
    try {
      if (this.refusal === undefined) step(this.alphabets.parser);
    } catch (error) {
      if (!(error instanceof TermconvError)) throw error;
      this.refusal = error.message;
    }
  }

  private readLine(line: string | undefined): void {
    const { scanner, lines } = this;
    // CP/M and DOS editors end a file with 1A.
    scanner.start((lines.isLast ? line?.replace(/(?<!\x1a)\x1a+$/, "") : line) ?? "", lines.lineNumber);
    if (line === undefined) throw scanner.fault("this line has over a million characters: break it up");
    for (let char = scanner.peek(); char !== ""; char = scanner.peek()) {
      if (char === '"') {
        readText(scanner, this.alphabetNow, this.target, this.out);
      } else if (char === "{" && this.takesRecords) {
        this.readRecord();
      } else {
        this.readCommand();
      }
    }
  }

  private readRecord(): void {
    const { scanner } = this;
    const record = scanner.line.slice(scanner.at).trimEnd();
    if (record.includes("\ufffd")) throw scanner.fault(NOT_UTF_8, scanner.line.indexOf("\ufffd"));
    if (parseJson(record) === undefined)
      throw scanner.fault("this record is not JSON: give one object, with nothing after it on the line");
    this.out.text(`${record}\n`);
    scanner.at = scanner.line.length;
  }

  private readCommand(): void {
    const { scanner, out } = this;
    const start = scanner.at;
    const command = this.readName();
    switch (command.kind) {
      case "fixed":
        out.raw(this.spellFixed(command, start));
        break;
      case "sequence":
        out.raw(this.introducer + this.readArguments(command) + command.ending);
        break;
      case "text":
        if (scanner.peek() !== '"') throw scanner.fault(`${command.name} needs text after it, in double quotes`);
        readText(scanner, () => this.alphabets.of(command.glyphs), { ...this.target, hasSets: () => true }, out);
        break;
      case "bytes":
        do out.byte(scanner.number("a byte", 0, 0xff));
        while (scanner.take(","));
        break;
      case "csi-bits":
        this.introducer = scanner.number(CSI_BITS, 7, 8) === 7 ? CSI : String.fromCharCode(CSI_BYTE);
        break;
      case "unusable":
        throw scanner.fault(
          this.takesRecords
            ? `${this.target.name} takes a JSON record on each line, not the name ${command.name}`
            : `the name ${command.name} stands for no one code: write the bytes of \`termconv list ${this.target.name}\` with ${BYTES}`,
          start,
        );
    }
  }

  /** If both a word and that word with the next are names of commands, the longer name is taken. */
  private readName(): Instruction {
    const { scanner, commands } = this;
    const start = scanner.at;
    const word = scanner.word();
    if (word === undefined)
      throw scanner.atNumber
        ? scanner.fault(`this number belongs to no command: put a comma before it, or write a byte as ${BYTES} 7`)
        : scanner.stray();
    const afterWord = scanner.at;
    const own = commands.named(word);
    const second = !own || commands.startsLongerName(word) ? scanner.word() : undefined;
    const longer = second === undefined ? undefined : commands.named(`${word} ${second}`);
    if (longer) return longer;
    scanner.at = afterWord;
    if (own) return own;
    throw this.unknown(word, second, start);
  }

  private unknown(word: string, second: string | undefined, start: number): TermconvError {
    const { name, distance } = this.commands.nearest(second === undefined ? [word] : [word, `${word} ${second}`]);
    const cure =
      distance <= Math.min(2, word.length / 2)
        ? `did you mean ${name}?`
        : `the nearest is ${name}; text goes in double quotes, and \`termconv list ${this.target.name}\` shows the commands`;
    return this.scanner.fault(`unknown command ${quote(word)}: ${cure}`, start);
  }

  private spellFixed(command: FixedCommand, start: number): string {
    const { scanner } = this;
    const values: number[] = [];
    for (const { name, least, most, bias, usual } of command.parameters) {
      if (values.length > 0 && !scanner.take(",")) throw scanner.fault(usage(command));
      const isByte = bias !== undefined && scanner.take("=");
      if (!scanner.atNumber) throw scanner.fault(usage(command));
      const what = `${name} of ${command.name}`;
      const { at } = scanner;
      const value = isByte ? scanner.number(what, 0, 0xff) - bias : scanner.number(what, least, most);
      if (usual && !isByte && (value < usual[0] || value > usual[1]))
        this.doubt ??= scanner.fault(
          `${value} is outside ${usual.join(" to ")} for ${what}: write =${value} if that byte is meant`,
          at,
        ).message;
      values.push(value);
    }
    if (scanner.peek() === "," || scanner.atNumber) throw scanner.fault(usage(command));
    const bytes = command.spell(values);
    // A terminal's own encoding of numbers may be unable to hold values this large.
    if (values.length > 0 && command.parameters[0].bias === undefined && String(command.read(bytes)) !== String(values))
      throw scanner.fault(`${values} is out of range for ${command.name}: give smaller numbers`, start);
    return bytes;
  }

  private readArguments({ name, mostArguments }: SequenceCommand): string {
    const { scanner } = this;
    let text = "";
    for (let count = 1; ; count++) {
      const mark = scanner.peek();
      if (mark !== "" && PRIVATE_MARKS.includes(mark)) text += scanner.line[scanner.at++];
      if (scanner.atNumber) {
        const start = scanner.at;
        const value = scanner.number(name, 0, LARGEST_ARGUMENT);
        const written = scanner.line.slice(start, scanner.at);
        // Leading zeros are kept, so that the listing gives back the same bytes.
        text += /^\d+$/.test(written) ? written : value;
      }
      const separator = scanner.line[scanner.at];
      const isTight = separator === ":" || (separator === ";" && /[\d<=>?;]/.test(scanner.line[scanner.at + 1] ?? ""));
      if (!isTight && scanner.peek() !== ",") return text;
      if (count === mostArguments) throw scanner.fault(`${name} takes ${plural(count, "number")} at most`);
      text += scanner.line[scanner.at++] === ":" ? ":" : ";";
    }
  }
}
