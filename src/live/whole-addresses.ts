// A tty puts a CR before each LF, also where that byte is the row or the column of an address, as on a Hazeltine.
import { joinBytes } from "../util/bytes.js";
import { CR, LF } from "../util/control-codes.js";

const ADDRESS_BYTES = 2;

interface Tty {
  addsCr(): Promise<boolean>;
  hasMoreOutput(): Promise<boolean>;
}

/** Takes the tty's CRs out of the addresses that begin with `start`. */
export async function* withWholeAddresses(
  output: AsyncIterable<Uint8Array>,
  start: string,
  tty: Tty,
): AsyncGenerator<Uint8Array> {
  let [matched, left, holdsCr] = [0, 0, false];
  for await (const chunk of output) {
    const bytes = holdsCr ? joinBytes([Uint8Array.of(CR), chunk]) : chunk;
    let addsCr: boolean | undefined;
    let from = 0;
    holdsCr = false;
    for (let at = 0; at < bytes.length; at++) {
      if (left === 0) {
        matched = bytes[at] === start.charCodeAt(matched) ? matched + 1 : Number(bytes[at] === start.charCodeAt(0));
        if (matched === start.length) [matched, left] = [0, ADDRESS_BYTES];
        continue;
      }
      const endsLine = bytes[at] === CR && bytes[at + 1] === LF;
      if (endsLine) addsCr ??= await tty.addsCr();
      // The tty writes the two bytes together, but a full read may end between them.
      holdsCr = bytes[at] === CR && at === bytes.length - 1 && (await tty.hasMoreOutput());
      if (!holdsCr && !(endsLine && addsCr)) {
        left--;
        continue;
      }
      if (at > from) yield bytes.subarray(from, at);
      from = at + 1;
    }
    if (from < bytes.length) yield bytes.subarray(from);
  }
}
