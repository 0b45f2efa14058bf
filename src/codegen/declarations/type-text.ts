/** A string as a type, a key or a module's name. Whatever it holds, it stays a string. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function unionOf(types: Iterable<string>): string {
  return [...new Set(types)].join(" | ") || "never";
}

/** Above this many values, a list of them is of no use to a reader and slows the compiler. */
export const MAX_LITERALS = 1000;

export function literalsOf(values: readonly string[]): string {
  const distinct = [...new Set(values)];
  return distinct.length > MAX_LITERALS ? "string" : unionOf(distinct.toSorted().map(quote));
}
