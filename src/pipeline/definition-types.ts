import type { Logger } from "../support/logger.ts";
import type { PipelineArtifactDefinition } from "./artifact.ts";
import type { CacheStore } from "./cache.ts";
import type { EventListener, PipelineError } from "./events.ts";
import type { PipelineFilter } from "./filters.ts";
import type { PipelineGraph } from "./graph.ts";
import type {
  InferRouteDepends,
  InferRouteEmits,
  InferRouteOutput,
  PipelineRouteDefinition,
  ResolveContext,
} from "./route.ts";
import type { ParsedRow, RouteParser, RunContext } from "./row.ts";
import type { PipelineSourceDefinition } from "./source.ts";

export type Routes = readonly PipelineRouteDefinition[];

/** Takes the files that no route matches. */
export interface FallbackDefinition<Output = unknown> {
  filter?: PipelineFilter;
  parser: RouteParser;
  resolver(
    context: ResolveContext<never, Record<never, never>> & RunContext,
    rows: AsyncIterable<ParsedRow>,
  ): Output | Promise<Output>;
}

export interface PipelineOptions<R extends Routes = Routes, FallbackOutput = unknown> {
  id?: string;
  name?: string;
  description?: string;
  tags?: readonly string[];
  versions: readonly string[];
  routes: R;
  /** For one path, a later source wins. Under the plugin, the default is its sources. */
  inputs?: readonly PipelineSourceDefinition[];
  artifacts?: readonly PipelineArtifactDefinition[];
  /** Only these files are offered to the routes. */
  include?: PipelineFilter;
  /**
   * Makes an error of a file that neither a route nor the fallback takes.
   * @default false
   */
  strict?: boolean;
  /**
   * How many files are worked on at once.
   * @default 4
   */
  concurrency?: number;
  cacheStore?: CacheStore;
  fallback?: FallbackDefinition<FallbackOutput>;
  onEvent?: EventListener;
}

export interface PipelineRunOptions {
  /** In place of the pipeline's own. */
  versions?: readonly string[];
  /** `false` neither reads nor writes the `cacheStore`. */
  cache?: boolean;
  /** Called besides the pipeline's own. */
  onEvent?: EventListener;
  /** Gets warnings, and what routes log. By default, all but `debug` goes to standard error. */
  logger?: Logger;
  /** On abort, `run` rejects with the signal's reason and starts nothing more. */
  signal?: AbortSignal;
}

export interface PipelineSummary {
  versions: string[];
  totalFiles: number;
  matchedFiles: number;
  skippedFiles: number;
  fallbackFiles: number;
  totalOutputs: number;
  durationMs: number;
}

export interface PipelineRunResult<Output = unknown> {
  /** By version, then in the order of `routes` with the fallback last, then by path. */
  data: Output[];
  graph: PipelineGraph;
  errors: PipelineError[];
  summary: PipelineSummary;
}

export type Item<Output> = Output extends readonly (infer One)[] ? One : Exclude<Output, void | null>;

export interface PipelineDefinition<R extends Routes = Routes, FallbackOutput = unknown> extends PipelineOptions<
  R,
  FallbackOutput
> {
  readonly _type: "pipeline-definition";
  strict: boolean;
  concurrency: number;
  run(options?: PipelineRunOptions): Promise<PipelineRunResult<Item<InferRouteOutput<R[number]> | FallbackOutput>>>;
}

export type InferPipelineOutput<T> = T extends { run(): Promise<PipelineRunResult<infer Output>> } ? Output : never;
export type InferPipelineRouteIds<T> = T extends { routes: readonly { id: infer Id }[] } ? Id : never;

type Offered<Route> = Route extends { id: infer Id extends string }
  ? `route:${Id}` | `artifact:${Id}:${keyof InferRouteEmits<Route> & string}`
  : never;

/** Leaves out what is too wide to check, such as the dependencies of a route that was typed by hand. */
type Literal<Dependency> = Dependency extends string
  ? Record<never, never> extends Record<Dependency, 1>
    ? never
    : Dependency
  : never;

type Missing<R extends Routes, Library> = Exclude<
  Literal<InferRouteDepends<R[number]>[number]>,
  Offered<R[number]> | Library
>;

/** Adds a field that can't be given, and that names the fault, where a dependency is missing. */
export type CheckedDependencies<R extends Routes, Library> = [Missing<R, Library>] extends [never]
  ? unknown
  : { missingDependency: Missing<R, Library> };
