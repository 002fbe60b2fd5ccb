import type { Sink, Size, UnsupportedKind } from "../../ir/sink.js";
import { codePointName } from "../../util/errors.js";
import { Fields, RecordError } from "../../util/json-lines.js";
import { LineSplitter } from "../../util/lines.js";
import type { Description, Parser } from "../dialect.js";
import { Carriage } from "../kit/carriage.js";
import { ReadBack } from "../kit/read-back.js";
import { Call, SERVICES, type ServiceName } from "./call.js";
import { portfolioSetup } from "./console.js";
import type { CallResult } from "./result.js";
import { Services, serviceOf } from "./services.js";

/** Reads a log of service calls, one JSON object a line. */
export class CallsParser implements Parser {
  private readonly lines = new LineSplitter((line) => this.readLine(line), { countsBytes: true });
  private readonly carriage: Carriage;
  private readonly services: Services;
  private last: { name: ServiceName | undefined; result: CallResult } | undefined;

  constructor(
    sink: Sink,
    size: Size,
    private readonly onResult?: (result: CallResult) => void,
  ) {
    // Saving a rectangle reads the screen back.
    const drawn = new ReadBack(sink);
    this.carriage = new Carriage(drawn.sink, portfolioSetup(size));
    this.services = new Services(this.carriage, drawn);
  }

  get pending(): boolean {
    return this.lines.pending;
  }

  write(bytes: Uint8Array): void {
    this.last = undefined;
    this.lines.write(bytes);
  }

  end(): void {
    this.lines.end();
  }

  describe(): Description {
    if (!this.last) return { name: "", meaning: "a blank line" };
    const { name, result } = this.last;
    const returned = result === null ? "" : `; returns ${JSON.stringify(result)}`;
    return { name: name ?? "record", meaning: `${name ? SERVICES[name][1] : "no service"}${returned}` };
  }

  private readLine(line: string | undefined): void {
    this.last = { name: undefined, result: null };
    try {
      const fields = Fields.parse(line);
      const call = new Call(fields);
      this.last.name = serviceOf(call);
      this.last.result = this.run(this.last.name, call, fields);
    } catch (error) {
      if (!(error instanceof RecordError)) throw error;
      this.report("malformed", error.message);
      this.last.result = { error: error.message };
    }
    this.onResult?.(this.last.result);
  }

  private run(name: ServiceName | undefined, call: Call, { values }: Fields): CallResult {
    const { carriage, services } = this;
    const page = call.integer("page", 0, 255, call.register("bh") ?? 0);
    if (name === undefined || page !== 0) {
      const reason = name === undefined ? "a function that is no screen service" : `a call for page ${page}`;
      this.report("lost", reason, JSON.stringify(values, Object.keys(values).sort()));
      return null;
    }
    const before = { row: carriage.row, col: carriage.col };
    services.canvas.clipped = false;
    const { result, cursor = before } = services[name](call);
    carriage.moveTo(cursor.row, cursor.col);
    if (services.canvas.clipped) this.report("lost", "part of a window is off the screen");
    for (const char of call.replaced)
      this.report("lost", `${codePointName(char.codePointAt(0) ?? 0)} is not in code page 437`);
    return result;
  }

  private report(kind: UnsupportedKind, reason: string, detail?: string): void {
    this.carriage.sink.unsupported(kind, `line ${this.lines.lineNumber}: ${reason}`, this.lines.lineOffset, detail);
  }
}
