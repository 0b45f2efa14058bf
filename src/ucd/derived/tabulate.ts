import { inspect } from "node:util";
import { messageOf } from "../../support/errors.ts";
import type { PropertyJson, PropertyKind, PropertyValue } from "../property-json.ts";
import { ALL_CODE_POINTS, LAST_CODE_POINT, sameValue, toEntry, toHex } from "../runs.ts";
import type { Run } from "../runs.ts";
import type { Table } from "../sets.ts";
import { spansOf } from "./results.ts";

export type DerivedValue = number | boolean | string | readonly string[];

/** The output of a derived property. Its JSON alone would not tell "2" from 2, or "Y" from true. */
export interface DerivedJson extends PropertyJson {
  kind: PropertyKind;
}

interface Definition {
  name: string;
  value(properties: never, codePoint: number): unknown;
  fallback: DerivedValue | undefined;
}

const KINDS = {
  "a number": "number",
  "a boolean": "binary",
  "a string": "enumerated",
  "an array of strings": "enumerated",
} as const;

type Type = keyof typeof KINDS;

export function typeOf(value: unknown): Type | undefined {
  if (typeof value === "number") return Number.isFinite(value) ? "a number" : undefined;
  if (typeof value === "boolean") return "a boolean";
  if (typeof value === "string") return "a string";
  return Array.isArray(value) && [...value].every((item) => typeof item === "string")
    ? "an array of strings"
    : undefined;
}

function inJson(value: DerivedValue): PropertyValue {
  if (typeof value === "object") return [...value];
  return typeof value === "boolean" ? (value ? "Y" : "N") : Object.is(value, -0) ? "-0" : String(value);
}

const show = (value: unknown): string => inspect(value, { depth: 1, maxArrayLength: 5, maxStringLength: 40 });

function thrown(what: string, cause: unknown): Error {
  const error = new Error(`${what}: ${messageOf(cause)}`, { cause });
  // The frames that matter are the callback's.
  if (cause instanceof Error) error.stack = cause.stack?.replace(cause.message, () => error.message);
  return error;
}

type OpenRun = Omit<Run, "value"> & { value: PropertyValue | undefined };

/** Keys that other code tries on any object. */
const PROBES = ["then", "toJSON"];

/** The prototype of what `value` is given. A name that `from` lacks would otherwise read as `undefined`. */
function refusing(from: readonly string[]): object {
  const get = (target: object, key: string | symbol, receiver: unknown): unknown => {
    if (typeof key === "symbol" || key in target || PROBES.includes(key)) return Reflect.get(target, key, receiver);
    const listed = from.map((name) => JSON.stringify(name)).join(", ");
    throw new Error(`it reads "${key}", but is given only the names in its from, as they are written: [${listed}]`);
  };
  return new Proxy({}, { get });
}

/** Calls `visit` for each range over which no table's `get` changes, with what they give there. */
function eachRange(
  tables: ReadonlyMap<string, Table>,
  visit: (properties: object, first: number, last: number) => void,
): void {
  const columns = [...tables].map(([name, table]) => ({ name, spans: spansOf(table), at: 0 }));
  const prototype = refusing([...tables.keys()]);
  for (let codePoint = 0; codePoint <= LAST_CODE_POINT;) {
    const properties: Record<string, unknown> = {};
    let last = LAST_CODE_POINT;
    for (const column of columns) {
      if (column.spans[column.at]!.last < codePoint) column.at++;
      const span = column.spans[column.at]!;
      properties[column.name] = span.resultAt ? span.resultAt(codePoint) : span.result;
      last = Math.min(last, span.resultAt ? codePoint : span.last);
    }
    visit(Object.freeze({ __proto__: prototype, ...properties }), codePoint, last);
    codePoint = last + 1;
  }
}

function runsOfResults(definition: Definition, tables: ReadonlyMap<string, Table>): { runs: OpenRun[]; type?: Type } {
  const { name, value, fallback } = definition;
  const runs: OpenRun[] = [];
  let model =
    fallback === undefined ? undefined : { type: typeOf(fallback)!, what: `its default is ${show(fallback)}` };
  let previous: unknown = Symbol();

  const begin = (result: unknown, codePoint: number): void => {
    const type = typeOf(result);
    const given = (): string => `gave ${show(result)} for U+${toHex(codePoint)}`;
    if (result !== undefined && !type) {
      const allowed = "a finite number, a boolean, a string, an array of strings or undefined";
      throw new Error(`Property "${name}" ${given()}, but must give ${allowed}`);
    }
    if (type) model ??= { type, what: `it ${given()}` };
    if (type && type !== model!.type)
      throw new Error(`Property "${name}" ${given()}, which is ${type}, but ${model!.what}, which is ${model!.type}`);
    runs.push({ first: codePoint, last: LAST_CODE_POINT, value: type && inJson(result as DerivedValue) });
    if (runs.length > 1) runs.at(-2)!.last = codePoint - 1;
    // The callback may change an array and give it again, so the run's own copy stands for it.
    previous = typeof result === "object" ? runs.at(-1)!.value : result;
  };

  eachRange(tables, (properties, first, last) => {
    for (let codePoint = first; codePoint <= last; codePoint++) {
      let result: unknown;
      try {
        result = value(properties as never, codePoint);
      } catch (cause) {
        throw thrown(`Property "${name}" threw for U+${toHex(codePoint)}`, cause);
      }
      const isSame = Object.is(result, previous) || (Array.isArray(result) && sameValue(result, previous as string[]));
      if (!isSame) begin(result, codePoint);
    }
  });
  return { runs, type: model?.type };
}

function commonest(runs: readonly OpenRun[]): PropertyValue | undefined {
  const counts = new Map<string | undefined, number>();
  let best = { count: 0, value: runs[0]!.value };
  for (const { first, last, value } of runs) {
    const key = typeof value === "object" ? JSON.stringify(value) : value;
    const count = (counts.get(key) ?? 0) + last - first + 1;
    counts.set(key, count);
    if (count > best.count) best = { count, value };
  }
  return best.value;
}

/** Runs a derived property over all code points, and gives its canonical JSON. */
export function tabulate(definition: Definition, version: string, tables: ReadonlyMap<string, Table>): DerivedJson {
  const { runs, type = "a string" } = runsOfResults(definition, tables);
  let fallback = definition.fallback === undefined ? undefined : inJson(definition.fallback);
  // What is left out gets the default, so no other result can be that.
  if (runs.every(({ value }) => value !== undefined)) fallback ??= commonest(runs);
  else if (type === "a boolean") fallback ??= "N";
  const listed = runs.filter((run): run is Run => run.value !== undefined && !sameValue(run.value, fallback));
  return {
    version,
    property: definition.name,
    file: [...new Set([...tables.values()].map(({ json }) => json.file))].filter(Boolean).join(", "),
    entries: listed.map(toEntry),
    ...(fallback !== undefined && { defaults: [{ range: ALL_CODE_POINTS, value: fallback }] }),
    kind: KINDS[type],
  };
}
