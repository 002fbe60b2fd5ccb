import {
  accessSync,
  type BigIntStats,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname } from "node:path";
import { TermconvError } from "../util/errors.js";
import { faultText } from "./faults.js";
import { inFolder, isLink, osPath, realPath, STDIN, statOf } from "./paths.js";

export interface OutputRules {
  /**
   * False for a file whose name termconv made. Its hard links more likely come from a backup or from a tool that joins
   * equal files, and keep the old content. A symbolic link in its place may have been planted, and is refused.
   */
  readonly isNamed?: boolean;
  /** A new file is no more readable than any of these. */
  readonly inputs?: readonly string[];
}

const NEW_FILE_MODE = 0o666;
const OWNER_ONLY = 0o600;
const PERMISSIONS = 0o777;
const COPY_STEP = 256 * 1024;

export const temporaryName = (folder: string): string =>
  inFolder(folder, `.termconv-${process.pid}-${Math.random().toString(36).slice(2, 10)}.tmp`);

const [GROUP, OTHERS] = [0o070, 0o007];
const [GROUP_READS, OTHERS_READ] = [0o040, 0o004];
const SET_GROUP = 0o2000;

/** The mode of a new file in that folder, before the umask. It is closed to whoever may not read one of the inputs. */
function modeFor(folder: string, inputs: readonly string[]): number {
  const { mode: folderMode = 0, gid: folderGroup } = statOf(folder) ?? {};
  const takesFoldersGroup = process.platform !== "linux" || Number(folderMode) & SET_GROUP;
  const group = takesFoldersGroup ? Number(folderGroup) : process.getegid?.();
  let allowed = NEW_FILE_MODE;
  for (const stats of inputs.map((input) => (input === STDIN ? fstatSync(0) : statOf(input)))) {
    if (!stats?.isFile()) continue;
    const [groupReads, othersRead] = [GROUP_READS, OTHERS_READ].map((bit) => (Number(stats.mode) & bit) !== 0);
    // If the groups differ, a member of the input's group may be one of the new file's "others", and the other way
    // round.
    const isSameGroup = Number(stats.gid) === group;
    if (!groupReads || !(isSameGroup || othersRead)) allowed &= ~GROUP;
    if (!othersRead || !(isSameGroup || groupReads)) allowed &= ~OTHERS;
  }
  return allowed;
}

function copyRange(from: number, to: number, start: number, end: number): void {
  const buffer = Buffer.allocUnsafe(COPY_STEP);
  for (let at = start; at < end; ) {
    const count = readSync(from, buffer, 0, Math.min(COPY_STEP, end - at), at);
    if (count === 0) throw new TermconvError("another program cut its temporary file short: try again");
    at += writeSync(to, buffer, 0, count, at);
  }
}

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/** A file's new content. It is gathered in a temporary file, so that a failure leaves the old content as it was. */
export class Replacement {
  readonly fd: number;
  private readonly old: BigIntStats | undefined;
  private readonly target: string;
  private temporary: string;
  private done = false;
  /** The temporary file has been renamed, or holds the only whole copy. */
  private kept = false;

  constructor(
    path: string,
    private readonly rules: OutputRules,
  ) {
    if (rules.isNamed === false && isLink(path))
      throw new TermconvError("this is a symbolic link to an unrelated file: move it away");
    this.old = statSync(osPath(path), { bigint: true, throwIfNoEntry: false });
    this.target = realPath(path);
    // A rename would not ask whether the file itself may be written.
    if (this.old) accessSync(osPath(this.target), constants.W_OK);
    this.temporary = temporaryName(dirname(this.target));
    this.fd = this.create();
  }

  commit(): void {
    const { old } = this;
    const linked = old !== undefined && old.nlink > 1;
    if (!old) {
      this.rename();
    } else if (linked && this.rules.isNamed === false) {
      if (!this.takeOwnerAndMode(old)) fchmodSync(this.fd, Number(old.mode) & PERMISSIONS);
      this.rename();
    } else if (linked || !this.takeOwnerAndMode(old) || !succeeds(() => this.rename())) {
      // A new file cannot stand in for one that has other names or another owner, or that is a mount point.
      this.overwrite();
    }
    this.discard();
  }

  discard(): void {
    if (this.done) return;
    this.done = true;
    if (!this.kept) rmSync(osPath(this.temporary), { force: true });
    closeSync(this.fd);
  }

  private create(): number {
    const { old } = this;
    const mode = old ? Number(old.mode) & OWNER_ONLY : modeFor(dirname(this.target), this.rules.inputs ?? []);
    const open = (): number => openSync(osPath(this.temporary), "wx+", mode);
    try {
      return open();
    } catch (error) {
      // A file can be writable in a folder that is not.
      if (!old || !/^(EACCES|EPERM|EROFS)$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
      this.temporary = temporaryName(tmpdir());
      try {
        return open();
      } catch {
        throw error;
      }
    }
  }

  /** Gives the temporary file the old one's owner and mode, and returns whether that was allowed. */
  private takeOwnerAndMode(old: BigIntStats): boolean {
    const { uid, gid } = fstatSync(this.fd, { bigint: true });
    return succeeds(() => {
      // In this order, the mode never applies to the wrong group.
      if (uid !== old.uid || gid !== old.gid) fchownSync(this.fd, Number(old.uid), Number(old.gid));
      fchmodSync(this.fd, Number(old.mode));
    });
  }

  private rename(): void {
    renameSync(osPath(this.temporary), osPath(this.target));
    this.kept = true;
  }

  /** Copies the content into the old file. It never yields, so a signal waits until the file is whole. */
  private overwrite(): void {
    const file = openSync(osPath(this.target), constants.O_WRONLY);
    const [oldSize, newSize] = [fstatSync(file).size, fstatSync(this.fd).size];
    try {
      // Growing first means that a full disk is met while the old content is still whole.
      copyRange(this.fd, file, oldSize, newSize);
      this.kept = true;
      copyRange(this.fd, file, 0, Math.min(oldSize, newSize));
      ftruncateSync(file, newSize);
      this.kept = false;
    } catch (error) {
      if (this.kept) throw new TermconvError(`${faultText(error)}; it is half written, and whole in ${this.temporary}`);
      ftruncateSync(file, oldSize);
      throw error;
    } finally {
      closeSync(file);
    }
  }
}
