import type { PipelineRouteDefinition } from "../../pipeline/route.ts";
import type { RouteResult } from "../../pipeline/scheduler.ts";
import { LooseIndex } from "../../ucd/loose.ts";
import { claimedProperty } from "../../ucd/outputs.ts";
import type { UserPipeline } from "../pipelines.ts";
import type { Runner } from "./runner.ts";

/** A property that one of the user's routes gives, or says it will. */
export interface Offer {
  name: string;
  route: PipelineRouteDefinition;
  pipeline: UserPipeline;
  /** Set if the route has run already. */
  result?: RouteResult;
  /** A route that runs on the first import waits for it. */
  isEarly?: boolean;
}

export function runsFor({ versions }: UserPipeline, version: string): boolean {
  return versions?.includes(version) ?? true;
}

export function declaredOffers(pipeline: UserPipeline): Offer[] {
  return pipeline.definition.routes.flatMap((route) =>
    (route.provides ?? []).map((name) => ({ name, route, pipeline })),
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
      return [...names].map((name) => ({ name, route: result.route, pipeline, result }));
    });
    return [...declaredOffers(pipeline), ...found];
  };
  return (await Promise.all(runner.pipelines.filter((pipeline) => runsFor(pipeline, version)).map(offersOf))).flat();
}

/** The offer under any of these names, matched loosely. Two routes that offer it are an error. */
export function findOffer(offers: readonly Offer[], names: readonly string[], version: string): Offer | undefined {
  const index = new LooseIndex(offers, ({ name }) => [name]);
  const offer = index.findAny(names);
  const rival = offer && offers.find(({ name, route }) => name === offer.name && route !== offer.route);
  if (rival) {
    const show = ({ route, pipeline }: Offer): string => `"${route.id}" of ${pipeline.origin}`;
    throw new Error(
      `Two routes give the property "${offer.name}" for Unicode ${version}: ${show(offer)} and ${show(rival)}`,
    );
  }
  return offer;
}

/** The outputs that make up an offered property. */
export async function takeOffer(
  runner: Runner,
  offer: Offer,
  version: string,
): Promise<{ result: RouteResult; outputs: unknown[] }> {
  const { name, route, pipeline } = offer;
  const result = offer.result ?? (await runner.run(route, version, pipeline, offer.isEarly));
  const subject = `Route "${route.id}" of ${pipeline.origin}`;
  if (result.tasks.length === 0) throw await runner.noFileError(result, subject, pipeline);
  const claimed = result.outputs.flatMap((output) => claimedProperty(output) ?? []);
  const spelt = new LooseIndex(claimed, (property) => [property]).find(name);
  if (spelt === undefined) {
    const given =
      claimed.length > 0
        ? `it gave ${[...new Set(claimed)].map((property) => `"${property}"`).join(", ")}`
        : "none has a property name";
    throw new Error(`${subject} says that it provides "${name}", but no output is that property: ${given}`);
  }
  return { result, outputs: result.outputs.filter((output) => claimedProperty(output) === spelt) };
}
