import type { RouteResult } from "../../pipeline/result.ts";
import type { PipelineRouteDefinition } from "../../pipeline/route.ts";
import { specOf } from "../catalogue.ts";
import { LooseIndex } from "../loose.ts";
import { claimedProperty, readDerived, readOutputs } from "../outputs.ts";
import type { Found } from "./builtin.ts";

/** A property that one of the user's routes gives, or says it will. */
export interface Offer {
  name: string;
  route: PipelineRouteDefinition;
  /** The route's file or option, as messages show it. */
  origin: string;
  /** Throws if the route failed, or matched no file. */
  run(): Promise<RouteResult>;
}

/** The offer under any of these names, matched loosely. Two routes that offer it are an error. */
export function findOffer(offers: readonly Offer[], names: readonly string[], version: string): Offer | undefined {
  const index = new LooseIndex(offers, ({ name }) => [name]);
  const offer = index.findAny(names);
  const rival = offer && offers.find(({ name, route }) => name === offer.name && route !== offer.route);
  if (rival) {
    const show = ({ route, origin }: Offer): string => `"${route.id}" of ${origin}`;
    throw new Error(
      `Two routes give the property "${offer.name}" for Unicode ${version}: ${show(offer)} and ${show(rival)}`,
    );
  }
  return offer;
}

/** The offered property. `replaced` names the built-in one that it stands in for. */
export async function takeOffer({ name, route, origin, run }: Offer, replaced: string | undefined): Promise<Found> {
  const result = await run();
  const claimed = result.outputs.flatMap((output) => claimedProperty(output) ?? []);
  const spelt = new LooseIndex(claimed, (property) => [property]).find(name);
  if (spelt === undefined) {
    const given =
      claimed.length > 0
        ? `it gave ${[...new Set(claimed)].map((property) => `"${property}"`).join(", ")}`
        : "none has a property name";
    throw new Error(
      `Route "${route.id}" of ${origin} says that it provides "${name}", but no output is that property: ${given}`,
    );
  }
  const outputs = result.outputs.filter((output) => claimedProperty(output) === spelt);
  const spec = specOf(replaced);
  try {
    const table = route.derivedFrom
      ? readDerived(outputs[0], spec)
      : readOutputs(outputs, route.id, result.version, spec);
    return { ...table, result };
  } catch (cause) {
    throw new Error(`${(cause as Error).message}\n  in ${origin}`, { cause });
  }
}
