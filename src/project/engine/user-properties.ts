import type { RouteResult } from "../../pipeline/result.ts";
import type { PipelineRouteDefinition } from "../../pipeline/route.ts";
import type { Offer } from "../../ucd/look-up/offers.ts";
import { claimedProperty } from "../../ucd/outputs.ts";
import { runsFor } from "../pipelines.ts";
import type { UserPipeline } from "../pipelines.ts";
import type { Runner } from "./runner.ts";

/** What a pipeline's routes say they provide. `isEarly`: a route that runs on the first import waits for them. */
export function declaredOffers(runner: Runner, pipeline: UserPipeline, version: string, isEarly = false): Offer[] {
  const { definition, origin } = pipeline;
  const run = async (route: PipelineRouteDefinition): Promise<RouteResult> => {
    const result = await runner.run(route, version, pipeline, isEarly);
    if (result.tasks.length === 0) throw await runner.noFileError(result, `Route "${route.id}" of ${origin}`, pipeline);
    return result;
  };
  return definition.routes.flatMap((route) =>
    (route.provides ?? []).map((name) => ({ name, route, origin, run: () => run(route) })),
  );
}

/** What the user's routes offer for a version. Those that don't say what they provide are run to find out. */
export async function offersFor(runner: Runner, version: string): Promise<Offer[]> {
  const offersOf = async (pipeline: UserPipeline): Promise<Offer[]> => {
    const { routes } = pipeline.definition;
    const silent = await Promise.all(
      routes.filter((route) => !route.provides).map((route) => runner.run(route, version, pipeline)),
    );
    const results = [...silent, ...(await runner.runUnmatched(pipeline, version))];
    const found = results.flatMap((result) => {
      runner.use(result.files);
      const names = new Set(result.outputs.flatMap((output) => claimedProperty(output) ?? []));
      return [...names].map((name) => ({
        name,
        route: result.route,
        origin: pipeline.origin,
        run: async () => result,
      }));
    });
    return [...declaredOffers(runner, pipeline, version), ...found];
  };
  return (await Promise.all(runner.pipelines.filter((pipeline) => runsFor(pipeline, version)).map(offersOf))).flat();
}
