/** What a record of `portfolio-calls` returns. It is `null` for a service that returns nothing. */
export type CallResult =
  | null
  | { version: string }
  | { app: number }
  | { text: string; key: number }
  | { first: number; selected: number }
  | { count: number; bytes: number; bottom: number; right: number }
  | { escaped: true }
  | { waiting: true }
  | { error: string };

/** A service's result, and the cursor's new position if the service has moved it. */
export interface Outcome {
  readonly result: CallResult;
  readonly cursor?: { readonly row: number; readonly col: number };
}

export const NOTHING: Outcome = { result: null };
export const WAITING = { waiting: true } as const;
