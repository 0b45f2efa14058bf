const texts = new WeakMap<object, string | undefined>();

/** Vouches that an output is plain JSON and won't change, so that one text of it can serve the cache and an asset. */
export function markAsJson<Output extends object>(output: Output, text?: string): Output {
  texts.set(output, text);
  return output;
}

export function isMarkedAsJson(output: unknown): output is object {
  return texts.has(output as object);
}

/** The JSON of a value that won't change, made once. */
export function jsonText(value: object): string {
  if (texts.get(value) === undefined) texts.set(value, JSON.stringify(value));
  return texts.get(value)!;
}
