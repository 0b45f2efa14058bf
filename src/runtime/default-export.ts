export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** Adds `extras` as getters that are not enumerable, which keeps them out of the object's JSON. */
export function defaultExport(fields: object, extras: Record<string, () => unknown>): object {
  for (const [name, get] of Object.entries(extras)) Object.defineProperty(fields, name, { get });
  return fields;
}
