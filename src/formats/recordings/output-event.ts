// An asciicast's "o" event. A recording has one for every few bytes, so it is written without making strings.
import { DEL } from "../../util/control-codes.js";
import { safeJson } from "../../util/json-lines.js";
import { type Output, PreparedBytes } from "../../util/output.js";

const PLACES = 6;
/** Over 250 years. A later time could not be written exactly, or at all. */
const LATEST = 9e9;
const [OPEN, POINT, ZERO] = [..."[.0"].map((char) => char.charCodeAt(0));
const [MIDDLE, CLOSE] = [',"o","', '"]\n'].map((text) => new PreparedBytes(text));

const ESCAPES = Array.from({ length: DEL + 1 }, (_, byte) => {
  const spelt = safeJson(String.fromCharCode(byte)).slice(1, -1);
  return spelt.length > 1 ? new PreparedBytes(spelt) : undefined;
});

/** To the microsecond. */
export function writeSeconds(out: Output, seconds: number): void {
  const ticks = Math.round(Math.min(seconds, LATEST) * 10 ** PLACES);
  const whole = Math.floor(ticks / 10 ** PLACES);
  out.decimal(whole);
  if (ticks === whole * 10 ** PLACES) return;
  out.byte(POINT);
  out.decimal(ticks - whole * 10 ** PLACES, PLACES);
  while (out.bytes[out.length - 1] === ZERO) out.length--;
}

/** Empties `frame`, which holds UTF-8 with no C1 control, into one event. */
export function writeOutputEvent(out: Output, seconds: number, frame: Output): void {
  const { bytes, length } = frame;
  frame.length = 0;
  out.byte(OPEN);
  writeSeconds(out, seconds);
  out.prepared(MIDDLE);
  for (let at = 0; at < length; at++) {
    const target = out.reserve(length - at);
    let end = out.length;
    for (; at < length && (bytes[at] > DEL || ESCAPES[bytes[at]] === undefined); at++) target[end++] = bytes[at];
    out.length = end;
    const escaped = at < length && ESCAPES[bytes[at]];
    if (escaped) out.prepared(escaped);
  }
  out.prepared(CLOSE);
}
