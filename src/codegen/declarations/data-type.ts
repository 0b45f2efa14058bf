import { memo } from "../../support/memo.ts";
import { quote, unionOf } from "./type-text.ts";

/** An object with more keys than this is a dictionary. */
const MAX_KEYS = 100;
const MAX_DEPTH = 12;

/** Classes that a module can hold, and that take no type argument. */
const PLAIN_CLASS = /^(?:Date|RegExp|URL|URLSearchParams|ArrayBuffer|DataView|\w+\d+(?:Clamped)?Array)$/;

/** `typeof`, or for an object its class. */
function classOf(value: unknown): string {
  if (value === null) return "null";
  return typeof value === "object" ? Object.prototype.toString.call(value).slice(8, -1) : typeof value;
}

function objectType(objects: object[], typeOf: (values: unknown[]) => string): string {
  const fields = new Map<string, unknown[]>();
  for (const object of objects)
    for (const [key, value] of Object.entries(object)) memo(fields, key, () => []).push(value);
  if (fields.size === 0) return "Record<string, never>";
  if (fields.size > MAX_KEYS) return `Record<string, ${typeOf([...fields.values()].flat())}>`;
  const members = [...fields].map(
    ([key, values]) => `${quote(key)}${values.length < objects.length ? "?" : ""}: ${typeOf(values)}`,
  );
  return `{ ${members.join("; ")} }`;
}

/** One type for all of `values`, as TypeScript widens literals. Where data leads back to itself, it is `unknown`. */
export function dataType(values: readonly unknown[], ancestors: readonly ReadonlySet<unknown>[] = []): string {
  const objects = new Set(values.filter((value) => typeof value === "object" && value !== null));
  const isCycle = ancestors.some((level) => [...objects].some((object) => level.has(object)));
  if (values.length === 0 || isCycle || ancestors.length > MAX_DEPTH) return "unknown";
  const inner = (members: unknown[]): string => dataType(members, [...ancestors, objects]);

  const byClass = new Map<string, unknown[]>();
  for (const value of new Set(values)) memo(byClass, classOf(value), () => []).push(value);
  const types = [...byClass].map(([name, group]) => {
    if (name === "Object") return objectType(group as object[], inner);
    if (name === "Array" || name === "Set") {
      return `${name}<${inner((group as Iterable<unknown>[]).flatMap((list) => [...list]))}>`;
    }
    if (name === "Map") {
      const pairs = (group as Map<unknown, unknown>[]).flatMap((map) => [...map]);
      return `Map<${inner(pairs.map(([key]) => key))}, ${inner(pairs.map(([, value]) => value))}>`;
    }
    return /^(?:string|number|boolean|bigint|null|undefined)$/.test(name) || PLAIN_CLASS.test(name) ? name : "unknown";
  });
  return unionOf(types.toSorted());
}
