import { createHash, randomUUID } from "node:crypto";
import { types } from "node:util";

declare const UCD_BUILD_ID: string | undefined;

/** This package's version and a hash of its source, put in by the build. Results of other code are never reused. */
export const BUILD_ID: string = typeof UCD_BUILD_ID === "string" ? UCD_BUILD_ID : randomUUID();

export function sha256(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}

function isPlainObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

function isStringList(value: object): boolean {
  return (
    Object.getPrototypeOf(value) === Array.prototype && (value as unknown[]).every((item) => typeof item === "string")
  );
}

/** What a value holds, or `undefined` if a copy made by the structured clone algorithm would differ from it. */
function contentsOf(value: object): unknown[] | undefined {
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Array.prototype) return value as unknown[];
  // A copy of an object without a prototype has one, and so finds keys such as "constructor".
  if (prototype === Object.prototype) return Object.values(value);
  if (prototype === Map.prototype) return [...(value as Map<unknown, unknown>)];
  if (prototype === Set.prototype) return [...(value as Set<unknown>)];
  if (Buffer.isBuffer(value)) return undefined;
  const isLeaf =
    ArrayBuffer.isView(value) || types.isArrayBuffer(value) || types.isDate(value) || types.isRegExp(value);
  return isLeaf ? [] : undefined;
}

/** Whether a value survives being copied or written to disk: no functions, class instances or cycles. */
export function isPlainData(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "function" && typeof value !== "symbol";
  const contents = depth < 200 ? contentsOf(value) : undefined;
  if (contents === undefined) return false;
  for (let index = 0; index < contents.length; index++) {
    if (typeof contents[index] !== "string" && !isPlainData(contents[index], depth + 1)) return false;
  }
  return true;
}

/** A hash of a value by its contents. Functions and class instances hide theirs, and give `undefined`. */
export function hashValue(value: unknown): string | undefined {
  const tag = (item: unknown, depth: number): string => {
    if (typeof item === "string") return JSON.stringify(item);
    if (typeof item === "function" || typeof item === "symbol" || depth > 200) throw new TypeError("opaque");
    if (typeof item !== "object" || item === null) return `${typeof item}:${Object.is(item, -0) ? "-0" : String(item)}`;
    if (isStringList(item)) return JSON.stringify(item);
    if (isPlainObject(item))
      return `Object(${Object.entries(item)
        .map(([key, part]) => JSON.stringify(key) + tag(part, depth + 1))
        .join()})`;
    if (types.isDate(item)) return `Date(${item.getTime()})`;
    if (types.isRegExp(item)) return `RegExp(${JSON.stringify(String(item))})`;
    if (types.isArrayBuffer(item)) return `ArrayBuffer(${sha256(new Uint8Array(item))})`;
    if (ArrayBuffer.isView(item)) {
      return `${item.constructor.name}(${sha256(new Uint8Array(item.buffer, item.byteOffset, item.byteLength))})`;
    }
    const contents = contentsOf(item);
    if (!contents) throw new TypeError("opaque");
    return `${item.constructor.name}(${contents.map((part) => tag(part, depth + 1)).join()})`;
  };
  try {
    return sha256(tag(value, 0));
  } catch {
    return undefined;
  }
}
