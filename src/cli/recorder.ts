import { constants, fstatSync, ftruncateSync, openSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { writeWhenReady } from "../live/endpoint.js";
import type { Send } from "../live/pacing.js";
import { faultText, OutputError } from "./messages.js";
import { namesDescriptor, osPath, statOf } from "./paths.js";

const NO_READER_WAIT_MS = 50;

/** Nothing here blocks, so a FIFO with no reader, or a stalled one, cannot keep a session from being left. */
async function openUnblocked(path: string): Promise<number> {
  const { O_WRONLY, O_CREAT, O_APPEND, O_NONBLOCK = 0, O_NOCTTY = 0 } = constants;
  for (; ; await sleep(NO_READER_WAIT_MS)) {
    try {
      return openSync(osPath(path), O_WRONLY | O_CREAT | O_APPEND | O_NONBLOCK | O_NOCTTY);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENXIO" || !statOf(path)?.isFIFO()) throw error;
    }
  }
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
    if (holdsOld) ftruncateSync(fd);
    holdsOld = false;
    await writeWhenReady(fd, bytes);
  };
  return (bytes) => record(bytes).catch(named);
}
