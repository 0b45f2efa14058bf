import type { Project } from "../project/project.ts";
import type { Property } from "../project/engine/properties.ts";
import { wildcardRank } from "../ucd/aliases.ts";

/** Those of `names` that a wildcard takes. Properties that are downloads of their own count only where no other does. */
export async function commonAmong(project: Project, version: string, names: readonly string[]): Promise<string[]> {
  const offers = await project.ask((properties) => properties.offers(version));
  const rankOf = (name: string): number => (offers.some((offer) => offer.name === name) ? 0 : wildcardRank(name));
  const lowest = Math.min(...names.map(rankOf));
  return names.filter((name) => rankOf(name) === lowest);
}

/** The properties of a version whose names pass a wildcard's test, and that the sources have. */
export async function propertiesMatching(
  project: Project,
  version: string,
  test: (name: string) => boolean,
): Promise<Property[]> {
  const names = await commonAmong(project, version, (await project.propertyNames(version)).filter(test));
  const found = await Promise.all(names.map((name) => project.propertyIfPresent(version, name)));
  return found.filter((property) => property !== undefined);
}
