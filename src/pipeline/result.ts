import type { PipelineError } from "./events.ts";
import type { TaskResult } from "./execute.ts";
import type { InputFile } from "./inputs.ts";
import type { PipelineRouteDefinition } from "./route.ts";
import type { Scope } from "./scope.ts";

/** What one route did for one version. */
export interface RouteResult {
  route: PipelineRouteDefinition;
  version: string;
  /** Its work on each file that it matched, by path. `result` is absent where that failed. */
  tasks: { input: InputFile; result?: TaskResult & { contentHash: string } }[];
  outputs: unknown[];
  /** What its dependents can read. */
  scope: Scope;
  /** Every data file behind it, those of its dependencies too. */
  files: InputFile[];
  dependencies: RouteResult[];
  errors: PipelineError[];
  durationMs: number;
}

/** The first error of the route that failed by itself, rather than through a dependency. */
export function rootError(result: RouteResult): PipelineError {
  const failed = result.dependencies.find(({ errors }) => errors.length > 0);
  return failed ? rootError(failed) : result.errors[0]!;
}

/** The results with all that they depend on, each once, dependencies first. */
export function withDependencies(results: Iterable<RouteResult>): RouteResult[] {
  const seen = new Set<RouteResult>();
  const visit = (result: RouteResult): void => {
    if (seen.has(result)) return;
    result.dependencies.forEach(visit);
    seen.add(result);
  };
  for (const result of results) visit(result);
  return [...seen];
}
