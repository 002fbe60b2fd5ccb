import { fanOut } from "../util/fan-out.js";
import type { Sink } from "./sink.js";

const METHODS: Record<keyof Sink, true> = {
  start: true,
  text: true,
  ascii: true,
  combine: true,
  move: true,
  newline: true,
  erase: true,
  scroll: true,
  feed: true,
  join: true,
  pen: true,
  enlarge: true,
  palette: true,
  border: true,
  reverse: true,
  charset: true,
  shape: true,
  cursor: true,
  bell: true,
  resize: true,
  buffer: true,
  title: true,
  query: true,
  unsupported: true,
};

/** Hands every op to one sink, and then to the other. */
export const tee = (first: Sink, second: Sink): Sink => fanOut(METHODS, first, second);

/** Hands every op to `sink`, except those for which `own` has a method. */
export const intercept = (sink: Sink, own: Partial<Sink>): Sink => ({ ...fanOut(METHODS, sink), ...own });

const ignore = (): void => {};

/** Ignores every op, except those for which `own` has a method. */
export const onlyOps = (own: Partial<Sink>): Sink =>
  ({ ...Object.fromEntries(Object.keys(METHODS).map((name) => [name, ignore])), ...own }) as Sink;
