export function once<T extends object>(make: () => T): () => T {
  let made: T | undefined;
  return () => made || (made = make());
}

/** Adds `extras` as getters that are not enumerable, which keeps them out of the object's JSON. */
export function defaultExport(fields: object, extras: Record<string, () => unknown>): object {
  for (const name of Object.keys(extras)) Object.defineProperty(fields, name, { get: extras[name] });
  return fields;
}
