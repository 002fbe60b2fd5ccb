import { isCells, type Source } from "../convert/source.js";
import { CSI } from "../dialects/kit/ansi.js";
import { byteString, bytesOf } from "../util/bytes.js";
import { hexByte, printable } from "../util/errors.js";
import { Alphabets } from "./alphabet.js";
import {
  BYTES,
  CommandSet,
  CSI_BITS,
  type FixedCommand,
  LARGEST_ARGUMENT,
  type Parameter,
  type SequenceCommand,
  type TextCommand,
} from "./commands.js";
import { type Entry, entryMeaning, TEXT } from "./entry.js";
import { spellText } from "./quoted-text.js";

const WIDTH = 100;
const BYTES_PER_LINE = 16;
const LINE_END = "\n";
const SEQUENCE = /^(\x1b\[|\x9b)((?:[<=>?]?\d{0,5}[;:])*[<=>?]?\d{0,5})([ -/]?[@-~])$/;

const hexNumber = (byte: number): string => `0x${hexByte(byte)}`;

/** Spells an argument. One that is out of range can only be written as `=BYTE`, and only if it is sent as one byte. */
function argument(value: number, { least, most, bias, usual = [least, most] }: Parameter): string | undefined {
  if (value >= usual[0] && value <= usual[1]) return String(value);
  return bias === undefined ? undefined : `=${hexNumber(value + bias)}`;
}

const remarkOn = (entry: Entry): string =>
  [printable(entry.name), entryMeaning(entry)].filter((part) => part !== "").join(": ");

/**
 * Writes the entries of a `Lister` as a listing that assembles to the same bytes. A command is named only if its name and
 * arguments spell those very bytes, so a parser's own view of the stream decides nothing but the layout and the comments.
 */
export class SourceWriter {
  private readonly commands: CommandSet;
  private readonly alphabets: Alphabets;
  private readonly newline: string | undefined;
  private readonly plain = new Map<string, FixedCommand>();
  private readonly withArguments: FixedCommand[] = [];
  private readonly sequences = new Map<string, SequenceCommand>();
  private readonly otherGlyphs: TextCommand | undefined;
  /** A file of cells has no commands, but its bytes may have names. */
  private readonly listsEachByte: boolean;
  private introducer = CSI;
  /** The line so far, its comment, and the last thing in it. */
  private line = "";
  private remark = "";
  private last = "";
  /** Text or raw bytes that more of their kind may join. */
  private text = "";
  private raw: number[] = [];

  constructor(
    source: Source,
    private readonly onLine: (line: string) => void,
  ) {
    this.commands = new CommandSet(source.dialect);
    this.alphabets = new Alphabets(source, this.commands);
    this.listsEachByte = isCells(source.dialect) && source.dialect.codes !== undefined;
    this.newline = source.dialect.capture?.newline;
    for (const command of this.commands.all) {
      if (command.kind === "sequence") this.sequences.set(command.ending, command);
      else if (command.kind === "text") this.otherGlyphs = command;
      else if (command.kind !== "fixed") continue;
      else if (command.parameters.length > 0) this.withArguments.push(command);
      else if (!this.plain.has(command.spell([]))) this.plain.set(command.spell([]), command);
    }
  }

  add(entry: Entry): void {
    const { bytes } = entry;
    if (this.listsEachByte) for (const byte of bytes) this.addByte(byte, entry);
    else if (entry.name === TEXT || !this.addCommand(bytes)) this.addUnnamed(bytes, entry);
  }

  end(): void {
    this.endLine();
  }

  private addByte(byte: string, entry: Entry): void {
    if (!this.addCommand(byte)) this.addUnnamed(byte, { ...entry, name: TEXT });
  }

  private addCommand(bytes: string): boolean {
    const plain = this.plain.get(bytes);
    if (plain) {
      this.addPlain(plain.name, bytes);
      return true;
    }
    const statement = this.sequenceFor(bytes) ?? this.statementFor(bytes);
    if (statement === undefined) return false;
    this.endLine();
    this.put(statement, bytes, "arguments");
    return true;
  }

  /** A command starts a line of the listing, unless it is repeated, or ends a line of the machine's. */
  private addPlain(name: string, bytes: string): void {
    if (this.raw.length > 0) this.endLine();
    this.flushText();
    const endsLine = bytes === this.newline || /^[\r\n]+$/.test(bytes);
    const lastWord = this.line.slice(this.line.lastIndexOf(" ") + 1);
    const wouldJoin = this.commands.named(`${lastWord} ${name.split(" ")[0]}`) !== undefined;
    if (!(endsLine || this.last === name) || wouldJoin || this.line.length > WIDTH) this.endLine();
    this.put(name, bytes, endsLine ? LINE_END : name);
  }

  private statementFor(bytes: string): string | undefined {
    for (const { name, parameters, read, spell } of this.withArguments) {
      const values = read(bytes);
      if (!values || spell(values) !== bytes) continue;
      const written = values.map((value, at) => argument(value, parameters[at]));
      if (!written.includes(undefined)) return `${name} ${written}`;
    }
    return undefined;
  }

  private sequenceFor(bytes: string): string | undefined {
    const [, introducer, list, ending] = SEQUENCE.exec(bytes) ?? [];
    const command = this.sequences.get(ending);
    const values = list?.split(/[;:]/).map((value) => Number(value.replace(/\D/, "")));
    if (!command || values.length > command.mostArguments || values.some((value) => value > LARGEST_ARGUMENT))
      return undefined;
    if (introducer !== this.introducer) {
      this.endLine();
      this.introducer = introducer;
      this.onLine(`${CSI_BITS} ${introducer === CSI ? 7 : 8}`);
    }
    return `${command.name} ${list.replaceAll(";", ",")}`.trimEnd();
  }

  private addUnnamed(bytes: string, entry: Entry): void {
    const { spellings, glyphs } = this.alphabets.current;
    const isGlyph = (byte: number): boolean => (spellings ? glyphs[byte] !== 0 : byte >= 0x20 && byte < 0x7f);
    if (entry.name === TEXT || (bytesOf(bytes).every(isGlyph) && entry.status !== "unfinished")) {
      if (this.raw.length > 0 || this.last === LINE_END) this.endLine();
      this.text += bytes;
      if (this.text.length >= WIDTH) this.flushText();
      return;
    }
    const remark = remarkOn(entry);
    const leadIn = bytes.length > 1 ? this.plain.get(bytes[0]) : undefined;
    if (leadIn || this.raw.length === 0 || remark !== this.remark) this.endLine();
    this.remark = remark;
    if (leadIn) {
      this.put(leadIn.name, bytes[0], leadIn.name);
      this.text = bytes.slice(1);
      this.endLine();
      return;
    }
    for (const byte of bytesOf(bytes)) {
      if (this.raw.length === BYTES_PER_LINE) this.endLine();
      this.remark = remark;
      this.raw.push(byte);
    }
  }

  private flushText(): void {
    const { otherGlyphs: other, text } = this;
    this.text = "";
    const isOther = (at: number): boolean => other !== undefined && other.glyphs[text.charCodeAt(at)] > 0;
    for (let from = 0, to = 1; from < text.length; from = to++) {
      while (to < text.length && isOther(to) === isOther(from)) to++;
      if (other && isOther(from)) this.putText(text.slice(from, to), other);
      else this.putText(text.slice(from, to));
    }
  }

  private putText(bytes: string, command?: TextCommand): void {
    const isUtf8 = !this.alphabets.current.spellings;
    for (let from = 0; from < bytes.length; ) {
      let to = Math.min(bytes.length, from + WIDTH);
      while (isUtf8 && to < from + WIDTH + 3 && bytes.charCodeAt(to) >> 6 === 2) to++;
      if (this.line.length >= WIDTH) this.endLine();
      const piece = bytes.slice(from, to);
      if (command)
        this.put(`${command.name} "${spellText(piece, this.alphabets.of(command.glyphs)).join("")}"`, piece, TEXT);
      else this.put(`"${this.spell(piece)}"`, "", TEXT);
      from = to;
    }
  }

  /** The assembler looks up the alphabet at the opening quote and after each byte in hex, so this does the same. */
  private spell(bytes: string): string {
    const { alphabets } = this;
    if (!alphabets.vary) return spellText(bytes, alphabets.current).join("");
    let text = "";
    for (let rest = bytes; rest !== ""; ) {
      const pieces = spellText(rest, alphabets.current);
      const count = pieces.findIndex((piece) => piece.startsWith("\\x")) + 1 || pieces.length;
      text += pieces.slice(0, count).join("");
      alphabets.parser.write(bytesOf(rest.slice(0, count)));
      rest = rest.slice(count);
    }
    return text;
  }

  private put(statement: string, bytes: string, kind: string): void {
    this.line += this.line === "" ? statement : ` ${statement}`;
    this.last = kind;
    if (this.alphabets.vary) this.alphabets.parser.write(bytesOf(bytes));
  }

  private endLine(): void {
    this.flushText();
    const raw = this.raw.splice(0);
    if (raw.length > 0) this.put(`${BYTES} ${raw.map(hexNumber)}`, byteString(Uint8Array.from(raw)), BYTES);
    if (this.line !== "") this.onLine(this.remark === "" ? this.line : `${this.line}  # ${this.remark}`);
    [this.line, this.remark, this.last] = ["", "", ""];
  }
}
