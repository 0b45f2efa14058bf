import type { ArtifactDefinition, InferArtifactValue } from "./artifact.ts";
import { parseDependency } from "./dependency.ts";
import type { PipelineDependency } from "./dependency.ts";
import { ROUTE_FIELDS } from "./fields.ts";
import type { FileContext } from "./file.ts";
import type { PipelineFilter } from "./filters.ts";
import type { ParseContext, ParsedRow, Positioned, RouteParser, RunContext } from "./row.ts";
import type { Logger } from "../support/logger.ts";
import { nearest } from "../support/suggest.ts";
import type { ChainTransforms, PipelineTransformDefinition, ValidChain } from "./transform.ts";

export type Emits = Record<string, ArtifactDefinition>;

type ArtifactKeys<Dependency> = Dependency extends `artifact:${infer Key}`
  ? Key
  : Dependency extends `route:${infer Id}`
    ? `${Id}:${string}`
    : never;

/** A key with a colon names an emitted artifact, and has to be among the dependencies. */
type ReadableKey<Key, Depends> = Key extends `${string}:${string}` ? ArtifactKeys<Depends> : string;

export interface ResolveContext<
  Depends extends PipelineDependency = PipelineDependency,
  Emitted extends Emits = Emits,
> {
  version: string;
  file: FileContext;
  /** The file's path or URL, for messages. */
  location: string;
  signal?: AbortSignal;
  logger: Logger;
  /** By `"<route>:<name>"`, or by the id of a pre-built artifact. Throws if it is absent. */
  getArtifact<Key extends string>(key: Key & NoInfer<ReadableKey<Key, Depends>>): unknown;
  getArtifact<Value = never>(key: [Value] extends [never] ? never : string): NoInfer<Value>;
  /** False where the emitting route matched no file, or emitted nothing. */
  hasArtifact(key: string): boolean;
  emitArtifact<Name extends keyof Emitted & string>(name: Name, value: InferArtifactValue<Emitted[Name]>): void;
  /** The outputs of a route that this one depends on. */
  getRouteData<Output = unknown>(routeId: string): Output[];
  /** A copy, sorted by code point. */
  normalizeEntries<Entry extends Positioned>(entries: readonly Entry[]): Entry[];
  /** An ISO date. Under the plugin it is fixed, so that builds are reproducible. */
  now(): string;
}

export interface RouteOutputOptions {
  /** The folder of the route's JSON assets, inside the output folder. */
  dir?: string;
  /** The base name of a JSON asset. */
  fileName?(json: { version: string; property: string; file: string }): string;
}

export interface PipelineRouteDefinition<
  Id extends string = string,
  Depends extends readonly PipelineDependency[] = readonly PipelineDependency[],
  Emitted extends Emits = Emits,
  Output = unknown,
> {
  id: Id;
  filter: PipelineFilter;
  depends?: Depends;
  emits?: Emitted;
  parser(context: ParseContext): AsyncIterable<unknown>;
  transforms?: readonly PipelineTransformDefinition[];
  resolver(context: never, rows: never): Output | Promise<Output>;
  out?: RouteOutputOptions;
  /** @default true */
  cache?: boolean;
  /** The properties that it outputs. Under the plugin it then runs only when one of them is imported. */
  provides?: readonly string[];
  /** Set by `defineProperty`: the route reads these properties, in place of a file. */
  derivedFrom?: readonly string[];
}

export type InferRouteId<T> = T extends { id: infer Id } ? Id : never;
export type InferRouteDepends<T> = T extends { depends?: infer Depends } ? NonNullable<Depends> : never;
export type InferRouteEmits<T> = T extends { emits?: infer Emitted } ? NonNullable<Emitted> : never;
export type InferRouteOutput<T> = T extends { resolver(...args: never): infer Output } ? Awaited<Output> : never;

export function definePipelineRoute<
  const Id extends string,
  const Depends extends readonly PipelineDependency[] = readonly [],
  Emitted extends Emits = Record<never, never>,
  Row = ParsedRow,
  const Transforms extends readonly PipelineTransformDefinition[] = readonly [],
  Output = unknown,
>(
  route: Omit<PipelineRouteDefinition<Id, Depends, Emitted>, "parser" | "transforms" | "resolver" | "derivedFrom"> & {
    id: Id;
    depends?: Depends;
    emits?: Emitted;
    parser: RouteParser<Row>;
    transforms?: Transforms & NoInfer<ValidChain<Row, Transforms>>;
    resolver: (
      context: NoInfer<ResolveContext<Depends[number], Emitted> & RunContext>,
      rows: NoInfer<AsyncIterable<ChainTransforms<Row, Transforms>>>,
    ) => Output | Promise<Output>;
  },
): PipelineRouteDefinition<Id, Depends, Emitted, Output> {
  checkRoute(route);
  return route;
}

/** Pipeline files are bundled without a type check, so a route's shape is checked here too. */
export function checkRoute(route: PipelineRouteDefinition): void {
  if (typeof route?.id !== "string" || !/^[^:]+$/.test(route.id)) {
    throw new TypeError(`A route needs an id with no colon in it, not ${JSON.stringify(route?.id)}`);
  }
  const fail = (problem: string): never => {
    throw new TypeError(`Route "${route.id}": ${problem}`);
  };
  for (const field of Object.keys(route)) {
    const meant = ROUTE_FIELDS.includes(field) ? undefined : nearest(field, ROUTE_FIELDS)[0];
    if (meant) fail(`there is no field "${field}". Did you mean "${meant}"?`);
  }
  for (const field of ["filter", "parser", "resolver"] as const) {
    if (typeof route[field] !== "function") fail(`${field} must be a function`);
  }
  for (const field of ["depends", "transforms", "provides"] as const) {
    if (route[field] !== undefined && !Array.isArray(route[field])) fail(`${field} must be an array`);
  }
  if (route.transforms?.some((transform) => typeof transform?.fn !== "function")) fail("a transform has no fn");
  if (route.provides?.some((name) => typeof name !== "string")) fail("provides must hold property names");
  for (const [name, declared] of Object.entries(route.emits ?? {})) {
    if (!declared?.schema) fail(`emits.${name} must be made by artifact(schema)`);
  }
  route.depends?.forEach(parseDependency);
}
