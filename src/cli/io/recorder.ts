import { constants, fchmodSync, fstatSync, ftruncateSync, openSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { faultText, OutputError } from "../../host/faults.js";
import { namesDescriptor, osPath, statOf } from "../../host/paths.js";
import type { Send } from "../../live/pacing.js";
import { writeWhenReady } from "../../live/waiting.js";
import { TermconvError } from "../../util/errors.js";

const NO_READER_WAIT_MS = 50;
/** A recording holds a whole session, often with a login. */
const OWNER_ONLY = 0o600;

/** Nothing here blocks, so a FIFO with no reader, or a stalled one, cannot keep a session from being left. */
async function openUnblocked(path: string): Promise<number> {
  const { O_WRONLY, O_CREAT, O_APPEND, O_NONBLOCK = 0, O_NOCTTY = 0 } = constants;
  for (; ; await sleep(NO_READER_WAIT_MS)) {
    try {
      return openSync(osPath(path), O_WRONLY | O_CREAT | O_APPEND | O_NONBLOCK | O_NOCTTY, OWNER_ONLY);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENXIO" || !statOf(path)?.isFIFO()) throw error;
    }
  }
}

function replaceOld(fd: number): void {
  const { mode, uid } = fstatSync(fd);
  try {
    fchmodSync(fd, mode & OWNER_ONLY);
  } catch {
    // A file system may have no modes, and that alone must not stop a session.
    if (uid !== process.geteuid?.())
      throw new TermconvError("it belongs to another user, who could read the recording: name another file");
  }
  ftruncateSync(fd);
}

/** Bytes are written as they come, so the file is whole however the session ends. */
export async function openRecorder(path: string): Promise<Send> {
  const named = (error: unknown): never => {
    throw new OutputError(`${path}: ${faultText(error)}`);
  };
  const fd = await openUnblocked(path).catch(named);
  // An old recording is only replaced once there is a session to record.
  let holdsOld = fstatSync(fd).isFile() && !namesDescriptor(path);
  const record: Send = async (bytes) => {
    if (holdsOld) replaceOld(fd);
    holdsOld = false;
    await writeWhenReady(fd, bytes);
  };
  return (bytes) => record(bytes).catch(named);
}
