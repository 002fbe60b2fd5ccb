import type { Receiver } from "../convert/feed.js";
import type { Source } from "../convert/source.js";
import type { Entry } from "./entry.js";
import { Lister } from "./lister.js";
import { RecordWriter } from "./record-writer.js";
import { SourceWriter } from "./source-writer.js";

/** Whatever turns a stream into the lines of `explain`. */
export interface StreamLister extends Receiver {
  end(): void;
}

/** Lists a stream as lines that assemble to the same bytes. `onEntry` hears of each command, if the dialect has such. */
export function openSourceLister(
  source: Source,
  onLine: (line: string) => void,
  onEntry?: (entry: Entry) => void,
): StreamLister {
  if (source.dialect.capture?.encoding === "json") return new RecordWriter(onLine);
  const writer = new SourceWriter(source, onLine);
  const take = (entry: Entry): void => {
    onEntry?.(entry);
    writer.add(entry);
  };
  const lister = new Lister(source, take, "every byte");
  return {
    get pending() {
      return lister.pending;
    },
    stepIn: (bytes) => lister.stepIn(bytes),
    write: (bytes) => lister.write(bytes),
    resize: (size) => lister.resize(size),
    end() {
      lister.end();
      writer.end();
    },
  };
}
