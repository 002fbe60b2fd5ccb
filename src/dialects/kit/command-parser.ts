import { hexByte } from "../../util/errors.js";
import type { Description, Parser } from "../dialect.js";
import type { Carriage } from "./carriage.js";
import type { ControlTable } from "./controls.js";

const MOST_PARAMETERS = 16;

/** The base of a parser whose commands are one byte and a fixed number of parameter bytes. */
export abstract class CommandParser implements Parser {
  protected readonly parameters = new Uint8Array(MOST_PARAMETERS);
  protected code = 0;
  #awaited = 0;
  #received = 0;
  #codeOffset = 0;

  constructor(
    protected readonly carriage: Carriage,
    private readonly controls: ControlTable,
  ) {}

  /** Takes one or more bytes, and returns the index of the next. It calls `begin` and `supply` for commands. */
  protected abstract read(bytes: Uint8Array, at: number): number;
  /** Obeys a whole command. Returns false if the machine ignores it. */
  protected abstract execute(code: number, parameters: Uint8Array): boolean;

  get pending(): boolean {
    return this.#awaited > 0;
  }

  write(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; ) at = this.read(bytes, at);
    this.carriage.offset += bytes.length;
  }

  end(): void {
    if (this.pending) this.carriage.cutOff(this.#codeOffset);
  }

  describe(bytes: Uint8Array): Description | undefined {
    return this.controls.describe(bytes[0], this.parameters.subarray(0, this.#received));
  }

  protected begin(code: number, at: number): void {
    this.code = code;
    this.#codeOffset = this.carriage.offset + at;
    this.#received = 0;
    this.#awaited = this.controls.parameterCounts[code];
    if (this.#awaited === 0) this.#finish();
  }

  protected supply(parameter: number): void {
    this.parameters[this.#received++] = parameter;
    if (--this.#awaited === 0) this.#finish();
  }

  /** Reports that the command in hand draws something that cells cannot hold. */
  protected lose(reason: string, isDrawing = false): void {
    const detail = [this.code, ...this.parameters.subarray(0, this.#received)].map(hexByte).join(" ");
    this.carriage.sink.unsupported("lost", reason, this.#codeOffset, detail, isDrawing);
  }

  #finish(): void {
    if (!this.execute(this.code, this.parameters)) {
      this.carriage.ignoreByte(this.code, this.#codeOffset - this.carriage.offset);
    }
  }
}
