import type { Running } from "../../pipeline/dag.ts";
import type { RouteResult } from "../../pipeline/result.ts";
import type { PipelineRouteDefinition } from "../../pipeline/route.ts";
import type { Readable } from "../../pipeline/scope.ts";
import { Needs } from "./needs.ts";
import { tableFor } from "./table-for.ts";

/** A property for a pipeline that runs with no project: from a route that says it provides it, or a built-in one. */
export function lookUp(
  name: string,
  version: string,
  asker: PipelineRouteDefinition,
  { routes, run }: Running,
): Promise<Readable> {
  const noFileError = async (): Promise<Error> =>
    new Error(`The inputs have no data of "${name}" for Unicode ${version}`);
  const runOwn = async (route: PipelineRouteDefinition): Promise<RouteResult> => {
    const result = await run(route, version);
    if (result.tasks.length === 0) throw await noFileError();
    return result;
  };
  const offers = routes.flatMap((route) =>
    (route.provides ?? []).map((each) => ({ name: each, route, origin: "the pipeline", run: () => runOwn(route) })),
  );
  const needs = new Needs([routes], version);
  needs.refuseCycle(asker);
  return tableFor(asker, name, needs, { runner: { run, noFileError }, version, offers });
}
