// Writes bytes as source code, for --as in a conversion and in `assemble`.
import { basename } from "node:path";
import type { Dialect } from "../../dialects/dialect.js";
import { asBytes } from "../../host/files.js";
import { STDIN } from "../../host/paths.js";
import { Embedder, languageNamed, suffixOf } from "../../listing/embedding.js";
import { TermconvError } from "../../util/errors.js";
import type { Flags } from "../args/flags.js";
import { noteIdleFlags } from "../args/idle-flags.js";
import { isStandardOutput, type Write } from "./output.js";

export interface Embedding {
  readonly suffix: string;
  /** The code's label comes from the name of the output, or else from `input`. */
  coder(input: string): Embedder;
  /** Returns a writer that turns its bytes into code, and passes that to `write`. */
  open(write: Write, input: string): { readonly write: Write; end(): Promise<void> };
}

/** `machine` is the one that the bytes are for. */
export function embeddingOf(flags: Flags, machine: Dialect | undefined): Embedding {
  const language = languageNamed(flags.as ?? "");
  if (flags.index) throw new TermconvError("a gallery cannot show source code: leave out --as or --index");
  noteIdleFlags(flags, ["play", "baud", "charDelay", "lineDelay"], "with --as");
  const coder = (input: string): Embedder => {
    const path = isStandardOutput(flags.output) ? input : flags.output;
    return new Embedder(
      language,
      path === STDIN ? "" : basename(path).replace(/(?<=.)\.[^.]*$/, ""),
      machine?.processor,
    );
  };
  const open: Embedding["open"] = (write, input) => {
    const embedder = coder(input);
    return { write: async (data) => write(embedder.write(asBytes(data))), end: async () => write(embedder.end()) };
  };
  return { suffix: suffixOf(language), coder, open };
}
