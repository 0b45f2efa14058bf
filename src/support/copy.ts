import { types } from "node:util";

/** A deep copy of all that is data. Functions and instances of classes can't be copied, and stay as they are. */
export function copyOf<Value>(value: Value): Value {
  const copies = new Map<object, unknown>();
  // Containers are filled in a loop, so that no depth or cycle can exhaust the stack.
  const unfilled: [from: object, to: object][] = [];

  const copy = (item: unknown): unknown => {
    if (typeof item !== "object" || item === null) return item;
    let made = copies.get(item);
    if (made !== undefined) return made;
    made = emptyLike(item);
    if (made) unfilled.push([item, made as object]);
    else made = copyOfLeaf(item);
    copies.set(item, made);
    return made;
  };

  const result = copy(value);
  for (const [from, to] of unfilled) {
    if (from instanceof Map) for (const [key, item] of from) (to as Map<unknown, unknown>).set(copy(key), copy(item));
    else if (from instanceof Set) for (const item of from) (to as Set<unknown>).add(copy(item));
    else for (const key of Reflect.ownKeys(to)) Reflect.set(to, key, copy(Reflect.get(to, key)));
  }
  return result as Value;
}

/** A shallow copy of an array or object; an empty Map or Set. */
function emptyLike(item: object): object | undefined {
  switch (Object.getPrototypeOf(item)) {
    case Array.prototype:
      return Object.assign((item as unknown[]).slice(), item);
    case Object.prototype:
      return { ...item };
    case null:
      return Object.assign(Object.create(null), item);
    case Map.prototype:
      return new Map();
    case Set.prototype:
      return new Set();
  }
  return undefined;
}

function copyOfLeaf(item: object): object {
  if (Buffer.isBuffer(item)) return Buffer.from(item);
  const isData = ArrayBuffer.isView(item) || types.isArrayBuffer(item) || types.isDate(item) || types.isRegExp(item);
  return isData ? structuredClone(item) : item;
}
