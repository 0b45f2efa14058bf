import { checkGraph } from "../pipeline/dag.ts";
import type { DAGResult } from "../pipeline/dag.ts";
import type { CheckedDependencies, PipelineDefinition, PipelineOptions, Routes } from "../pipeline/definition-types.ts";
import { createPipeline } from "../pipeline/definition.ts";
import type { PipelineRouteDefinition } from "../pipeline/route.ts";
import { didYouMean } from "../support/suggest.ts";
import { CATALOGUE } from "./catalogue.ts";
import type { BuiltinRouteId } from "./catalogue.ts";
import { lookUp } from "./look-up/standalone.ts";
import { officialPath } from "./files.ts";
import { library } from "./library.ts";
import type { PropertyJson } from "./property-json.ts";

export type BuiltinRoute<Id extends string = BuiltinRouteId> = PipelineRouteDefinition<
  Id,
  readonly [],
  Record<never, never>,
  PropertyJson[]
>;

/** Defines a pipeline, whose routes may depend on built-in ones. Throws if a dependency is missing or circular. */
export function definePipeline<const R extends Routes, FallbackOutput = never>(
  options: PipelineOptions<R, FallbackOutput> & NoInfer<CheckedDependencies<R, `route:${BuiltinRouteId}`>>,
): PipelineDefinition<R, FallbackOutput> {
  return createPipeline(options, { library: { ...library, lookUp }, pathOf: officialPath }) as PipelineDefinition<
    R,
    FallbackOutput
  >;
}

/** Checks and orders routes. The graph also holds the built-in routes that they depend on. */
export function buildDAG(routes: Routes): DAGResult {
  return checkGraph(routes, library);
}

/** The built-in route of a property, whose id is the property's long name. */
export function builtinRoute<const Id extends BuiltinRouteId>(id: Id): BuiltinRoute<Id> {
  const route = library.get(id);
  if (!route) throw new Error(`There is no built-in route "${id}".${didYouMean(id, library.ids())}`);
  return route as BuiltinRoute<Id>;
}

/** The routes of all built-in properties but the fields of Unihan and its kin, and the security, IDNA and emoji-test.txt ones. */
export const builtinRoutes: readonly BuiltinRoute[] = CATALOGUE.filter(({ addOn }) => !addOn).map(
  ({ name }) => library.get(name) as BuiltinRoute,
);
