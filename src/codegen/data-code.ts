import { uneval } from "devalue";
import { literal, PURE } from "./literal.ts";

type Part = [key: unknown, value: unknown];

/** How a kind of container is written: whole, or empty and then part by part. */
interface Container {
  parts: Part[];
  whole(parts: string[][]): string;
  add(name: string, key: string, value: string): string;
}

const define = (name: string, key: string, value: string): string =>
  `Object.defineProperty(${name}, ${key}, { value: ${value}, writable: true, enumerable: true, configurable: true })`;

function containerOf(value: object): Container | undefined {
  const prototype: unknown = Object.getPrototypeOf(value);
  if (value instanceof Map) {
    const whole = (parts: string[][]): string => `new Map([${parts.map((part) => `[${part}]`)}])`;
    return { parts: [...value], whole, add: (name, key, item) => `${name}.set(${key}, ${item})` };
  }
  if (value instanceof Set) {
    const whole = (parts: string[][]): string => `new Set([${parts.map((part) => part[1])}])`;
    return { parts: [...[...value].entries()], whole, add: (name, _key, item) => `${name}.add(${item})` };
  }
  if (Array.isArray(value)) {
    const parts = Object.entries(value).filter(([key]) => /^\d+$/.test(key));
    const whole = (given: string[][]): string =>
      given.length === value.length
        ? `[${given.map((part) => part[1])}]`
        : `Object.assign(Array(${value.length}), { ${given.map((part) => part.join(": "))} })`;
    return { parts: parts.map(([key, item]) => [Number(key), item]), whole, add: define };
  }
  if ((prototype !== Object.prototype && prototype !== null) || Object.getOwnPropertySymbols(value).length > 0) return;
  // Only a plain `__proto__` key sets the prototype, and `literal` never gives that one as a plain string.
  const field = ([key, item]: string[]): string => `${key!.startsWith('"') ? key : `[${key}]`}: ${item}`;
  const whole = (parts: string[][]): string =>
    `{ ${[...(prototype ? [] : ["__proto__: null"]), ...parts.map(field)]} }`;
  return { parts: Object.entries(value), whole, add: define };
}

/**
 * An expression without side effects that gives any data, cycles too, with each string as safe from bundlers as
 * `literal` makes it. The error for what can't be written has the `path` to it.
 */
export function dataLiteral(data: unknown): string {
  const counts = new Map<unknown, number>([[data, 1]]);
  for (const value of counts.keys()) {
    for (const item of containerOf(value as object)?.parts.flat() ?? [])
      if (typeof item === "object" && item !== null) counts.set(item, (counts.get(item) ?? 0) + 1);
  }

  const names = new Map<unknown, string>();
  const statements: string[] = [];
  const path: unknown[] = [];
  const writePart = ([key, item]: Part): string[] => {
    path.push(key);
    const written = [write(key), write(item)];
    path.pop();
    return written;
  };
  const writeLeaf = (value: unknown): string => {
    if (typeof value === "string") return literal(value);
    if (value instanceof RegExp) return `new RegExp(${literal(value.source)}, "${value.flags}")`;
    try {
      return uneval(value);
    } catch (error) {
      const steps = path.map((key) =>
        typeof key === "string" ? `.${key}` : `[${typeof key === "number" ? key : "…"}]`,
      );
      throw Object.assign(error as Error, { path: steps.join("") });
    }
  };
  function write(value: unknown): string {
    if (typeof value !== "object" || value === null) return writeLeaf(value);
    if (names.has(value)) return names.get(value)!;
    const container = containerOf(value);
    if (counts.get(value) === 1) return container?.whole(container.parts.map(writePart)) ?? writeLeaf(value);
    const name = `shared${names.size}`;
    names.set(value, name);
    statements.push(`const ${name} = ${container?.whole([]) ?? writeLeaf(value)};`);
    for (const [key, item] of container?.parts.map(writePart) ?? [])
      statements.push(`${container!.add(name, key!, item!)};`);
    return name;
  }

  const result = write(data);
  return `${PURE} (() => {\n${[...statements, `return ${result};`].join("\n")}\n})()`;
}
