import type { PipelineRouteDefinition } from "../../pipeline/route.ts";
import { Readable } from "../../pipeline/scope.ts";
import { sha256 } from "../../support/hash.ts";
import { jsonText } from "../../support/json-text.ts";
import { findProperty } from "./find.ts";
import type { Search } from "./find.ts";
import type { Needs } from "./needs.ts";

/** A property as the derived property `asker` reads it. One that reads its own name means the built-in property. */
export async function tableFor(
  asker: PipelineRouteDefinition,
  name: string,
  needs: Needs,
  search: Search,
): Promise<Readable> {
  const offers = search.offers.filter(({ route }) => route !== asker);
  const mayBuildOn: Search["mayBuildOn"] = ({ route }) => !needs.below([route], { viaBuiltins: true }).has(asker);
  const { json, kind, inputs } = await findProperty({ ...search, offers, mayBuildOn }, name);
  return new Readable({ json, kind }, inputs, { hash: sha256(kind + jsonText(json)) });
}
