// --as, for a conversion and for `assemble`.
import { basename } from "node:path";
import { STDIN } from "../../host/paths.js";
import { Embedder, languageNamed, suffixOf } from "../../listing/embedding.js";
import { utf8Bytes } from "../../util/bytes.js";
import { TermconvError } from "../../util/errors.js";
import type { Flags } from "../args/flags.js";
import { noteIdleFlags } from "../args/idle-flags.js";
import { isStandardOutput, type Write } from "./output.js";

interface Embedding {
  readonly suffix: string;
  /** What is written to the result goes on to `write` as code, named for the output or else for that input. */
  open(write: Write, input: string): { readonly write: Write; end(): Promise<void> };
}

export function embeddingOf(flags: Flags): Embedding {
  const language = languageNamed(flags.as ?? "");
  if (flags.index) throw new TermconvError("a gallery cannot show source code: leave out --as or --index");
  noteIdleFlags(flags, ["baud", "charDelay", "lineDelay"], "with --as");
  return {
    suffix: suffixOf(language),
    open(write, input) {
      const path = isStandardOutput(flags.output) ? input : flags.output;
      const embedder = new Embedder(language, path === STDIN ? "" : basename(path).replace(/(?<=.)\.[^.]*$/, ""));
      return {
        write: async (data) => write(embedder.write(typeof data === "string" ? utf8Bytes(data) : data)),
        end: async () => write(embedder.end()),
      };
    },
  };
}
