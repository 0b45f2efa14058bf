import { checkGraph } from "./dag.ts";
import type { RouteLibrary } from "./dag.ts";
import type { PipelineDefinition, PipelineOptions } from "./definition-types.ts";
import { checkRoute } from "./route.ts";
import { runPipeline } from "./run.ts";

export type { PipelineDefinition };

/** What the engine is told of the data that it runs on. */
export interface Domain {
  library: RouteLibrary;
  pathOf(name: string): string | undefined;
}

/** Recognises a pipeline from any copy of this package. */
export function isPipelineDefinition(value: unknown): value is PipelineDefinition {
  return typeof value === "object" && value !== null && "_type" in value && value._type === "pipeline-definition";
}

export function createPipeline(options: PipelineOptions, domain: Domain): PipelineDefinition {
  const { versions, routes, artifacts = [], strict = false, concurrency = 4 } = options;
  const fail = (problem: string): never => {
    throw new Error(`Invalid pipeline${options.id ? ` "${options.id}"` : ""}: ${problem}`);
  };
  if (!Array.isArray(versions) || versions.some((version) => typeof version !== "string")) {
    fail('versions must be an array such as ["16.0.0"]');
  }
  if (!Array.isArray(routes)) fail("routes must be an array");
  if (!(concurrency >= 1) || Math.floor(concurrency) !== concurrency)
    fail("concurrency must be a whole number, 1 or more");
  const twice = artifacts.find(({ id }, index) => artifacts.findIndex((other) => other.id === id) < index);
  if (twice) fail(`Duplicate artifact id "${twice.id}"`);
  routes.forEach(checkRoute);
  const { errors } = checkGraph(routes, domain.library);
  if (errors.length > 0) fail(errors.map(({ message }) => message).join("\n  "));

  const pipeline: PipelineDefinition = {
    ...options,
    _type: "pipeline-definition",
    strict,
    concurrency,
    run: (runOptions = {}) => runPipeline(pipeline, runOptions, domain.library, domain.pathOf),
  };
  return pipeline;
}
