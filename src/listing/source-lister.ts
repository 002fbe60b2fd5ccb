import type { Source } from "../convert/source.js";
import type { Size } from "../ir/sink.js";
import type { Entry } from "./entry.js";
import { Lister } from "./lister.js";
import { RecordWriter } from "./record-writer.js";
import { SourceWriter } from "./source-writer.js";

/** Whatever turns a stream into the lines of `explain`. */
interface StreamLister {
  readonly pending: boolean;
  write(bytes: Uint8Array): void;
  resize?(size: Size): void;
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
    write: (bytes) => lister.write(bytes),
    resize: (size) => lister.resize(size),
    end() {
      lister.end();
      writer.end();
    },
  };
}
