interface RunningTest {
  readonly type: string;
  readonly concurrent?: boolean;
  readonly context?: { onTestFailed?(cleanUp: () => Promise<void>): void };
}

/**
 * Returns a function that registers a clean-up, to run if the current vitest test fails. vitest is not imported, since
 * a session must work without it. Nothing is registered in a concurrent test, where the current one is not known.
 */
export function presentTestFailure(): (cleanUp: () => Promise<void>) => void {
  const test = (globalThis as { __vitest_worker__?: { current?: RunningTest } }).__vitest_worker__?.current;
  return (cleanUp) => {
    if (test?.type === "test" && !test.concurrent) test.context?.onTestFailed?.(cleanUp);
  };
}
