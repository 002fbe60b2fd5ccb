interface RunningTest {
  readonly type: string;
  readonly concurrent?: boolean;
  readonly context?: { onTestFailed?(cleanUp: () => Promise<void>): void };
}

/**
 * Under vitest, returns a function that has something done if the present test fails. vitest is not imported, since a
 * session must work without it. Among concurrent tests, it cannot say which one is asking.
 */
export function presentTestFailure(): (cleanUp: () => Promise<void>) => void {
  const test = (globalThis as { __vitest_worker__?: { current?: RunningTest } }).__vitest_worker__?.current;
  return (cleanUp) => {
    if (test?.type === "test" && !test.concurrent) test.context?.onTestFailed?.(cleanUp);
  };
}
