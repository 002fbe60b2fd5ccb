import { openSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { outputFault } from "../../host/faults.js";
import { temporaryName } from "../../host/replacement.js";
import { fileInput, type OpenInput } from "./input.js";
import { writeNow } from "./output.js";

function inTemporaryFolder<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw outputFault(`the temporary folder ${tmpdir()}`, error);
  }
}

/** Keeps more bytes than memory should. It has no name, and so goes when the process does, however that ends. */
export class ScratchFile {
  private readonly fd: number;

  constructor() {
    const path = temporaryName(tmpdir());
    this.fd = inTemporaryFolder(() => openSync(path, "wx+", 0o600));
    unlinkSync(path);
  }

  append(bytes: Uint8Array | string): void {
    inTemporaryFolder(() => writeNow(this.fd, bytes));
  }

  /** From its first byte. */
  read(): OpenInput {
    return fileInput(this.fd, 0, () => {});
  }
}
