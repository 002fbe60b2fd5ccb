import { messageOf, TermconvError } from "../util/errors.js";

const SYSTEM_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder: check the name",
  EACCES: "permission denied: check its owner and mode",
  EPERM: "not permitted: check its owner and mode",
  EISDIR: "this is a folder: name a file",
  ENOTDIR: "a part of the path is not a folder: check the name",
  EEXIST: "a file is in the way of a folder: move it, or choose another name",
  ENOSPC: "no space left on the device: free some, or write elsewhere",
  EDQUOT: "the disk quota is used up: free some space, or write elsewhere",
  EFBIG: "the file is larger than is allowed here: raise the limit, or write elsewhere",
  EROFS: "the file system is read-only: write elsewhere",
  ELOOP: "its symbolic links go round in a circle: mend them",
  ENAMETOOLONG: "the name is too long: shorten it",
};

/** A fault that names its own file, and that ends the whole job. */
export class OutputError extends TermconvError {}

/** The output's reader has seen enough, as `head` does. That ends the output, but is no failure. */
export class ReaderGone extends OutputError {}

/** What went wrong, on one line. */
export function faultText(error: unknown): string {
  if (error instanceof Error && error.name === "TermconvError") return error.message;
  const { code = "", syscall } = (error ?? {}) as NodeJS.ErrnoException;
  return SYSTEM_FAULTS[code] ?? (syscall ? messageOf(error) : `internal error: ${messageOf(error)}`);
}

/** Rethrows a fault with the name of the file that it concerns. */
export const blame =
  (name: string) =>
  (error: unknown): never => {
    throw error instanceof OutputError ? error : new TermconvError(`${name}: ${faultText(error)}`);
  };

export function outputFault(name: string, error: unknown): OutputError {
  // A program that is started from Node has a socket in place of a pipe.
  const gone = /^(EPIPE|ECONNRESET)$/.test((error as NodeJS.ErrnoException).code ?? "");
  return gone ? new ReaderGone(`${name}: its reader went away`) : new OutputError(`${name}: ${faultText(error)}`);
}
