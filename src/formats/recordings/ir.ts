import { OpRecorder } from "../../ir/ops.js";
import { safeJson } from "../../util/json-lines.js";
import type { Emitter, StreamContext } from "../format.js";

/** The ops themselves, as JSON Lines. */
export function openIr({ out }: StreamContext): Emitter {
  const ops = new OpRecorder((op) => out.text(`${safeJson(op)}\n`));
  return { ops, flush: () => ops.flush(), end: () => ops.flush() };
}
