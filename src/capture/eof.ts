// The filters for 1A, the end-of-file mark of CP/M and DOS.

import { openParser, sourceOf } from "../convert/source.js";
import { LONGEST_TRAILER, Trailer } from "../dialects/kit/end-of-file.js";
import { hasArtName } from "../dialects/kit/odds.js";
import { Screen } from "../screen/screen.js";
import { bytesOf } from "../util/bytes.js";
import { SUB } from "../util/control-codes.js";
import type { DialectFindings, Filter } from "./filter.js";
import { endsWithRecord } from "./padding.js";

const LINE_OF_TEXT = /[^\0\x1a\r\n ] *\r*\n/;

/**
 * A 1A ends a file of art. But a board sends such files in the middle of a session, and the terminal draws on. A file that
 * has a SAUCE record, the name of art or CP/M's whole records is no session, and nor is one with no line after its 1A.
 */
export const strayEof: Filter<DialectFindings> = {
  name: "stray-eof",
  summary: "the 1A bytes in a recorded session, each of which would end a file of art",
  recognise: (head, { dialect, name, applied, version1 }) =>
    dialect.capture?.endsAtSub === true &&
    !(version1 || hasArtName(name) || applied.includes("sauce") || endsWithRecord(head)),
  *apply(input, { note, idle, asked }) {
    idle.add(strayEof.name);
    const isSession = ({ held }: Trailer): boolean =>
      asked.includes(strayEof.name) ||
      !idle.has(strayEof.name) ||
      LINE_OF_TEXT.test(held) ||
      held.length > LONGEST_TRAILER;
    const readOn = ({ held }: Trailer): Uint8Array => {
      if (idle.delete(strayEof.name)) note("read on past a 1A, as in a session: --keep stray-eof ends the file there");
      return bytesOf(held).filter((byte) => byte !== SUB);
    };
    let trailer: Trailer | undefined;
    for (const piece of input) {
      const { bytes } = piece;
      const mark = trailer ? 0 : bytes.indexOf(SUB);
      if (mark < 0 || piece.padding) {
        yield piece;
        continue;
      }
      yield { ...piece, bytes: bytes.subarray(0, mark) };
      for (let from = mark, to = mark; from < bytes.length; from = to) {
        while (bytes[to] === SUB) to++;
        const next = bytes.indexOf(SUB, to);
        to = next < 0 ? bytes.length : next;
        trailer ??= new Trailer();
        if (trailer.add(bytes.subarray(from, to)) || !isSession(trailer)) continue;
        yield { bytes: readOn(trailer), seconds: piece.seconds };
        trailer = undefined;
      }
    }
    if (trailer) yield { bytes: !trailer.isWhole && isSession(trailer) ? readOn(trailer) : bytesOf(trailer.held) };
  },
};

export const eof: Filter<DialectFindings> = {
  name: "eof",
  summary: "CP/M's end of file: the first 1A that is no parameter, and all after it",
  *apply(input, { dialect, note }) {
    const parser = openParser(sourceOf(dialect), new Screen());
    for (const piece of input) {
      const { bytes } = piece;
      let read = 0;
      for (let at = bytes.indexOf(SUB); at >= 0; at = bytes.indexOf(SUB, at + 1)) {
        parser.write(bytes.subarray(read, at));
        read = at;
        if (parser.pending && !dialect.capture?.sparesControls) continue;
        note("cut it at the end-of-file mark (1A)", "routine");
        yield { ...piece, bytes: bytes.subarray(0, at) };
        return;
      }
      parser.write(bytes.subarray(read));
      yield piece;
    }
  },
};
