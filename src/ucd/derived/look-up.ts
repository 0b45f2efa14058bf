import type { Running } from "../../pipeline/dag.ts";
import type { PipelineRouteDefinition } from "../../pipeline/route.ts";
import { Readable } from "../../pipeline/scope.ts";
import { didYouMean } from "../../support/suggest.ts";
import { findPropertyNames } from "../aliases.ts";
import { specOf } from "../catalogue.ts";
import { library } from "../library.ts";
import { LooseIndex } from "../loose.ts";
import { claimedProperty, readDerived, readOutputs } from "../outputs.ts";
import { Needs } from "./needs.ts";

/** A property for a pipeline that runs with no project: from a route that says it provides it, or a built-in one. */
export async function lookUp(
  name: string,
  version: string,
  asker: PipelineRouteDefinition,
  { routes, outputsOf }: Running,
): Promise<Readable> {
  const needs = new Needs([routes], version);
  needs.refuseCycle(asker);
  const names = findPropertyNames(name, { version });
  const spec = specOf(names?.builtinName);
  const own = needs.providerOf(name, asker);
  const route = own ?? library.get(spec?.name ?? names?.name ?? name);
  if (!route) {
    const known = [...routes.flatMap(({ provides = [] }) => provides), ...library.ids()];
    throw new Error(`There is no property "${name}".${didYouMean(name, known)}`);
  }

  const { value, files } = await outputsOf(route, version);
  const outputs = value as unknown[];
  const claimed = outputs.flatMap((output) => claimedProperty(output) ?? []);
  const spelt = new LooseIndex(claimed, (each) => [each]).findAny([name, ...(names?.aliases ?? [])]);
  const parts = own ? outputs.filter((output) => spelt && claimedProperty(output) === spelt) : outputs;
  if (parts.length === 0) throw new Error(`The inputs have no data of "${name}" for Unicode ${version}`);
  if (!own) return new Readable({ json: parts[0], kind: spec?.kind ?? "text" }, files);
  return new Readable(own.derivedFrom ? readDerived(parts[0], spec) : readOutputs(parts, own.id, version, spec), files);
}
