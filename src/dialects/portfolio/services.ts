import { bytesOf, bytesOfHex } from "../../util/bytes.js";
import { quote } from "../../util/errors.js";
import { asString, RecordError } from "../../util/json-lines.js";
import type { Carriage } from "../kit/carriage.js";
import type { ReadBack } from "../kit/read-back.js";
import { type Area, asWord, type Call } from "./call.js";
import { Canvas, heightOf, widthOf, windowArea } from "./canvas.js";
import { ConsoleParser } from "./console.js";
import { edit } from "./editor.js";
import { menu, menuArea } from "./menu.js";
import { NOTHING, type Outcome, WAITING } from "./result.js";
import { SAVE_OR_RESTORE, SERVICES, type ServiceName } from "./service-list.js";

const MOST_BUFFERS = 256;

/** The service that a record calls, or `undefined` for a function number that is none of them. */
export function serviceOf(call: Call): ServiceName | undefined {
  const { fn } = call.values;
  if (typeof fn === "string" && Object.hasOwn(SERVICES, fn)) return fn as ServiceName;
  const asNumber = (value: unknown): number | undefined => ((asWord(value) ?? 256) < 256 ? asWord(value) : undefined);
  const number = call.read("fn", "the name or number of a service", asNumber, call.register("ah"));
  if (number === SAVE_OR_RESTORE) {
    const al = call.register("al") ?? 0;
    if (al > 3) throw new RecordError('"al" must be from 0 to 3');
    return al < 2 ? "save" : "restore";
  }
  return (Object.keys(SERVICES) as ServiceName[]).find((name) => SERVICES[name][0] === number);
}

/** The INT 60h services. Each reads all of its fields before it draws, so a malformed call changes nothing. */
export class Services implements Record<ServiceName, (call: Call) => Outcome> {
  readonly canvas: Canvas;
  private readonly console: ConsoleParser;
  private readonly buffers = new Map<string, { area: Area; cells: string }>();

  constructor(
    private readonly carriage: Carriage,
    drawn: ReadBack,
  ) {
    this.canvas = new Canvas(carriage, drawn);
    this.console = new ConsoleParser(carriage);
  }

  text(call: Call): Outcome {
    const asBytes = (value: unknown): Uint8Array | undefined => {
      const digits = asString(value)?.replace(/\s/g, "");
      if (digits === undefined || !/^([0-9a-f]{2})*$/i.test(digits)) return undefined;
      return bytesOfHex(digits);
    };
    const isHex = call.has("hex") && !call.has("text");
    this.console.write(isHex ? call.read("hex", "pairs of hex digits", asBytes) : bytesOf(call.text("text")));
    return { result: null, cursor: this.carriage };
  }

  goto(call: Call): Outcome {
    return { result: null, cursor: { row: call.coordinate("row", 0), col: call.coordinate("col", 0) } };
  }

  cls(): Outcome {
    this.carriage.clear();
    return { result: null, cursor: this.carriage };
  }

  version(): Outcome {
    return { result: { version: "1.072" } };
  }

  app(): Outcome {
    return { result: { app: 0 } };
  }

  edit(call: Call): Outcome {
    return edit(call, this.canvas, this.carriage.cols);
  }

  menu(call: Call): Outcome {
    return menu(call, this.canvas);
  }

  area(call: Call): Outcome {
    return menuArea(call);
  }

  box(call: Call): Outcome {
    const area = call.area(call.corner());
    if (widthOf(area) < 2 || heightOf(area) < 2)
      throw new RecordError('"bottom" and "right" must make a box of 2x2 or more');
    this.canvas.window(area, call.double(false));
    return NOTHING;
  }

  save(call: Call): Outcome {
    const area = call.area(call.corner(), this.carriage.rows - 1, this.carriage.cols - 1);
    const name = bufferName(call);
    if (!this.buffers.has(name) && this.buffers.size === MOST_BUFFERS) {
      throw new RecordError(`"buffer" would be one more than ${MOST_BUFFERS}`);
    }
    this.buffers.set(name, { area, cells: this.canvas.read(area) });
    return NOTHING;
  }

  restore(call: Call): Outcome {
    const saved = this.buffers.get(bufferName(call));
    if (!saved) throw new RecordError(`"buffer" ${quote(bufferName(call))} was never saved`);
    const hasFarCorner = call.has("bottom") || call.has("right") || call.register("cl") !== undefined;
    const corner = call.corner(hasFarCorner ? undefined : saved.area);
    const area = call.area(corner, corner.top + heightOf(saved.area) - 1, corner.left + widthOf(saved.area) - 1);
    if (widthOf(area) * heightOf(area) > saved.cells.length) {
      throw new RecordError('"bottom" and "right" take more cells than the buffer holds');
    }
    this.canvas.lay(area, saved.cells);
    return NOTHING;
  }

  message(call: Call): Outcome {
    const [title, lines] = [call.text("title", ""), readLines(call)];
    this.canvas.window(windowArea(call.corner(), title, lines), true, title, lines);
    return NOTHING;
  }

  error(call: Call): Outcome {
    const [corner, lines, keys] = [call.corner(), readLines(call), call.keys("keys")];
    this.carriage.sink.bell();
    // A key closes the window and puts back what was under it, so there is nothing to draw.
    if (keys.length > 0) return NOTHING;
    this.canvas.window(windowArea(corner, "", lines), true, "", lines);
    return { result: WAITING };
  }
}

function bufferName(call: Call): string {
  const asName = (value: unknown): string | undefined => (typeof value === "number" ? String(value) : asString(value));
  return call.read("buffer", "a name or a number", asName, String(call.word("si") ?? ""));
}

function readLines(call: Call): string[] {
  const lines = call.texts("lines");
  if (lines.length === 0) throw new RecordError('"lines" is empty');
  return lines;
}
