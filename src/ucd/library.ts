import type { RouteLibrary } from "../pipeline/dag.ts";
import { memo } from "../support/memo.ts";
import type { PipelineRouteDefinition } from "../pipeline/route.ts";
import { CATALOGUE, sharedFlag, specOf } from "./catalogue.ts";
import type { PropertySpec } from "./catalogue.ts";
import type { PropertyJson } from "./property-json.ts";
import { namePatterns, propertyAliases, valueAliases } from "./routes/helpers.ts";
import { propertyRoute } from "./routes/property-route.ts";
import { fieldIndexRoute, fieldRoute } from "./routes/tagged.ts";

// Routes hold no data, and are made on demand so that a build pays only for those it uses.
const routes = new Map<string, PipelineRouteDefinition>(
  [propertyAliases, valueAliases, namePatterns].map(({ route }) => [route.id, route]),
);

/** The built-in routes, by the long name of their property. */
export const library: RouteLibrary = {
  ids: () => CATALOGUE.map(({ name }) => name),
  get(id) {
    const spec = specOf(id);
    if (spec) return memo(routes, id, () => propertyRoute(spec));
    return /^k[A-Z]\w+$/.test(id) ? memo(routes, id, () => fieldRoute(id)) : routes.get(id);
  },
};

/** The route of a property, on the user's replacement for the one that it builds on, which no cache key covers. */
export function routeOnBase(spec: PropertySpec, base: PropertyJson): PipelineRouteDefinition {
  return Object.assign(propertyRoute(spec, spec.name, base), { cache: false });
}

/** A route that looks for a binary property in a file where the catalogue doesn't place it. */
export function flagSearchRoute(name: string, file: string): PipelineRouteDefinition {
  const id = `${name} in ${file}`;
  return memo(routes, id, () => propertyRoute(sharedFlag(name, file), id));
}

/** The route that lists the fields of Unihan, or of a file like it. */
export function fieldsRoute(file: string): PipelineRouteDefinition {
  return memo(routes, `fields of ${file}`, () => fieldIndexRoute(file));
}
