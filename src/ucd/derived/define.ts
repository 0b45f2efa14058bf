import { never } from "../../pipeline/filters.ts";
import { checkRoute } from "../../pipeline/route.ts";
import type { PipelineRouteDefinition, ResolveContext } from "../../pipeline/route.ts";
import { tableKey } from "../../pipeline/scope.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { PropertyJson } from "../property-json.ts";
import type { Table } from "../sets.ts";
import type { BuiltinAliases, BuiltinResults } from "./result-types.ts";
import { tabulate, typeOf } from "./tabulate.ts";
import type { DerivedValue } from "./tabulate.ts";

/** A route that reads no file. `Result` is what its `get` gives. */
export interface DerivedProperty<Name extends string = string, Result = unknown> extends PipelineRouteDefinition<
  Name,
  readonly [],
  Record<never, never>,
  PropertyJson
> {
  derivedFrom: readonly string[];
  /** For the compiler only. */
  readonly "~result"?: [Result];
}

type Source = keyof BuiltinResults | (string & {}) | DerivedProperty;

type ResultOf<From> =
  From extends DerivedProperty<string, infer Result>
    ? Result
    : From extends keyof BuiltinAliases
      ? BuiltinResults[BuiltinAliases[From]]
      : From extends keyof BuiltinResults
        ? BuiltinResults[From]
        : unknown;

type Results<From extends readonly Source[]> = {
  readonly [Each in From[number] as Each extends DerivedProperty<infer Name> ? Name : Each & string]: ResultOf<Each>;
};

export interface DerivedPropertyOptions<
  Name extends string = string,
  From extends readonly Source[] = readonly Source[],
  Value = DerivedValue | undefined,
  Default = DerivedValue | undefined,
> {
  /** The name to import it by. */
  name: Name;
  /** The properties that `value` reads: by name, or for a derived one by its definition, which brings its type. */
  from: From;
  /** Called for every code point. `undefined` leaves the code point out. */
  value(properties: Results<From>, codePoint: number): Value;
  /**
   * What `get` gives for a code point that is left out, and for a number that is none.
   * @default the commonest result
   */
  default?: Default;
}

/** What `get` gives where `value` gives `undefined`. */
type Filled<Value, Default> =
  | Exclude<Value, undefined>
  | Exclude<Default, undefined>
  | (undefined extends Value & Default ? ([Value] extends [boolean | undefined] ? false : undefined) : never);

const FIELDS = ["name", "from", "value", "default"];

export function isDerivedProperty(value: unknown): value is DerivedProperty {
  return typeof value === "object" && value !== null && "derivedFrom" in value && "resolver" in value;
}

/** Defines a property as a function of others, for every version that is imported. */
export function defineProperty<
  const Name extends string,
  const From extends readonly Source[],
  Value extends DerivedValue | undefined,
  Default extends DerivedValue | undefined = undefined,
>(options: DerivedPropertyOptions<Name, From, Value, Default>): DerivedProperty<Name, Filled<Value, Default>> {
  checkOptions(options);
  const { name, value, default: fallback } = options;
  const from = [...new Set(options.from.map((each) => (typeof each === "string" ? each : each.id)))];
  const route = {
    id: name,
    provides: [name],
    derivedFrom: from,
    filter: never(),
    async *parser() {},
    resolver(context: ResolveContext) {
      const tables = new Map(from.map((each) => [each, context.getArtifact<Table>(tableKey(each))]));
      return tabulate({ name, value, fallback }, context.version, tables);
    },
  };
  checkRoute(route);
  return route;
}

/** Pipeline files are bundled without a type check. */
function checkOptions(options: Partial<Record<string & keyof DerivedPropertyOptions, unknown>> | undefined): void {
  const { name, from, value, default: fallback } = options ?? {};
  if (typeof name !== "string" || !/^[^:/?]+$/.test(name) || name === "routes") {
    throw new TypeError(
      `A property needs a name with no ":", "/" or "?" in it, and not "routes". It got ${JSON.stringify(name)}`,
    );
  }
  const fail = (problem: string): never => {
    throw new TypeError(`Property "${name}": ${problem}`);
  };
  const stray = Object.keys(options!).find((field) => !FIELDS.includes(field));
  if (stray)
    fail(`there is no field "${stray}".${didYouMean(stray, FIELDS) || ` The fields are ${FIELDS.join(", ")}.`}`);
  if (!Array.isArray(from) || !from.every((each) => (typeof each === "string" && each) || isDerivedProperty(each)))
    fail('from must be an array of properties, such as ["General_Category"]');
  if (typeof value !== "function") fail("value must be a function");
  if (fallback !== undefined && !typeOf(fallback))
    fail("default must be a finite number, a boolean, a string or an array of strings");
}
