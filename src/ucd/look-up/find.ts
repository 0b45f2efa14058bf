import type { InputFile } from "../../pipeline/inputs.ts";
import type { RouteResult } from "../../pipeline/result.ts";
import { findPropertyNames, namesOf, replacesBuiltin } from "../aliases.ts";
import type { Names, ValueAliasData, VersionAliases } from "../aliases.ts";
import { specOf } from "../catalogue.ts";
import { propertyAliases, valueAliases } from "../routes/helpers.ts";
import type { Table } from "../sets.ts";
import { ValueAliases } from "../values.ts";
import { findBuiltin } from "./builtin.ts";
import type { BuiltinRunner } from "./builtin.ts";
import { findOffer, takeOffer } from "./offers.ts";
import type { Offer } from "./offers.ts";

/** Where a property of one version may come from. */
export interface Search {
  runner: BuiltinRunner;
  version: string;
  offers: readonly Offer[];
  /** Whether a built-in property may build on this offer, which it can't if the offer waits for it. */
  mayBuildOn?(offer: Offer): boolean;
}

export interface FoundProperty extends Table {
  result: RouteResult;
  /** One of the user's routes gave it. */
  own: boolean;
  /** All the data files behind it, the alias files too. */
  inputs: InputFile[];
}

/** What the version's PropertyAliases.txt says, and if asked its PropertyValueAliases.txt. */
export async function findAliases(
  runner: BuiltinRunner,
  version: string,
  withValues: boolean,
): Promise<{ aliases: VersionAliases; inputs: InputFile[] }> {
  const helpers = withValues ? [propertyAliases, valueAliases] : [propertyAliases];
  const results = await Promise.all(helpers.map(({ route }) => runner.run(route, version)));
  const [properties, values] = results.map(({ scope }, index) => scope.get(helpers[index]!.key)?.value);
  return {
    aliases: { version, properties: properties as Names[] | undefined, values: values as ValueAliasData | undefined },
    inputs: results.flatMap(({ files }) => files),
  };
}

/** A property by any of its names. The user's routes win over built-in ones. */
export async function findProperty(search: Search, text: string): Promise<FoundProperty> {
  const { runner, version, offers } = search;
  // A property that only the user has needs none of the UCD's alias files.
  const direct = findOffer(offers, [text], version);
  const isOnlyOwn = direct && !replacesBuiltin(direct.name);
  const named = isOnlyOwn ? { aliases: { version }, inputs: [] } : await findAliases(runner, version, false);
  const names = isOnlyOwn ? undefined : findPropertyNames(direct?.name ?? text, named.aliases);
  const spec = specOf(names?.builtinName);
  const offer = direct ?? (names && findOffer(offers, names.aliases, version));
  if (offer && !direct && spec?.addOn) return findProperty(search, offer.name);

  const base = offer || !spec?.base ? undefined : await replacementOf(spec.base, search, named.aliases);
  const otherNames = offers.map(({ name }) => name);
  const { json, kind, result } = offer
    ? await takeOffer(offer, names?.builtinName)
    : await findBuiltin(runner, text, named.aliases, otherNames, base?.json);

  const isListed = spec?.values !== undefined;
  const hasValueNames = (kind === "enumerated" || kind === "integer" || isListed) && names !== undefined;
  const { aliases, inputs } = hasValueNames && !isListed ? await findAliases(runner, version, true) : named;
  return {
    json,
    kind,
    aliases: hasValueNames ? new ValueAliases(names.name, aliases) : undefined,
    result,
    own: offer !== undefined,
    inputs: [...new Set([...result.files, ...(base?.inputs ?? []), ...inputs])],
  };
}

async function replacementOf(
  name: string,
  search: Search,
  aliases: VersionAliases,
): Promise<FoundProperty | undefined> {
  const offer = findOffer(search.offers, namesOf(name, aliases), search.version);
  return offer && (search.mayBuildOn?.(offer) ?? true) ? findProperty(search, name) : undefined;
}
