type Method = (...values: unknown[]) => void;

/** An object whose methods, which `names` lists, each call the same method of `first` and then of `second`. */
export function fanOut<Target extends object>(
  names: Record<keyof Target, true>,
  first: Target,
  second?: Partial<Target>,
): Target {
  const bound = (target: object | undefined, name: string): Method | undefined =>
    (target as Record<string, Method | undefined> | undefined)?.[name]?.bind(target);
  const methods = Object.keys(names).map((name): [string, Method | undefined] => {
    const [one, other] = [bound(first, name), bound(second, name)];
    if (!one || !other) return [name, one ?? other];
    const both: Method = (...values) => {
      one(...values);
      other(...values);
    };
    return [name, both];
  });
  return Object.fromEntries(methods) as Target;
}
