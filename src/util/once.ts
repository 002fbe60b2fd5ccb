/** Makes a value when it is first asked for, so that a table costs nothing at start-up. */
export function once<Value>(make: () => Value): () => Value {
  let made: Value | undefined;
  return () => {
    made ??= make();
    return made;
  };
}
