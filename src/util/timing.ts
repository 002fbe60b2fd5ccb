export type Timers = Pick<typeof globalThis, "setTimeout" | "clearTimeout" | "setImmediate">;

/** What the promise gives, or `undefined` if it takes too long. */
export async function resultWithin<T>(
  promise: Promise<T>,
  milliseconds: number,
  timers: Timers = globalThis,
): Promise<T | undefined> {
  const { setTimeout, clearTimeout, setImmediate: afterReading = setTimeout } = timers;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeout = new Promise<undefined>((resolve) => {
    // A busy process must get its chance to read before a pipe is called silent.
    timer = setTimeout(() => afterReading(() => resolve(undefined)), milliseconds);
  });
  try {
    return await Promise.race([promise, timeout]);
  } finally {
    clearTimeout(timer);
  }
}
