import { toJson } from "../output.ts";
import type { Pair } from "./subjects.ts";

/** A place in a module's default export, like `values.Script.Garay`. A value is absent where there is no such place. */
export interface DataChange {
  path: string;
  from?: unknown;
  to?: unknown;
}

/** Compares two modules that import nothing. */
export async function dataChanges(codes: Pair<string>): Promise<DataChange[]> {
  const [before, after] = (await Promise.all(codes.map(leavesOf))) as Pair<Map<string, unknown>>;
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((path) => ({ path, from: before.get(path), to: after.get(path) }))
    .filter(({ from, to }) => JSON.stringify(from) !== JSON.stringify(to));
}

/** By path. A list of plain values counts as one. */
async function leavesOf(code: string): Promise<Map<string, unknown>> {
  const module = await import(`data:text/javascript;base64,${Buffer.from(code).toString("base64")}`);
  const leaves = new Map<string, unknown>();
  const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;
  const visit = (value: unknown, path: string): void => {
    const inner = isObject(value) && (!Array.isArray(value) || value.some(isObject)) ? Object.entries(value) : [];
    if (inner.length === 0) leaves.set(path || "default", value);
    for (const [key, item] of inner) visit(item, path ? `${path}.${key}` : key);
  };
  visit(JSON.parse(toJson(module.default)), "");
  return leaves;
}
