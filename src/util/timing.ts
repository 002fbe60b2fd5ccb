// Taken now, since a test that drives a session may put fake timers in their place.
const { setTimeout, clearTimeout } = globalThis;
const afterReading = globalThis.setImmediate ?? setTimeout;

/** What the promise gives, or `undefined` if it takes too long. */
export async function resultWithin<T>(promise: Promise<T>, milliseconds: number): Promise<T | undefined> {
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
