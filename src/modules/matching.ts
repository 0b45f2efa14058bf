import type { Project } from "../project/project.ts";
import { wildcardRank } from "../ucd/aliases.ts";

/** Those of `names` that a wildcard takes. Properties that are downloads of their own count only where no other does. */
export async function commonAmong(project: Project, version: string, names: readonly string[]): Promise<string[]> {
  const offers = await project.ask((properties) => properties.offers(version));
  const rankOf = (name: string): number => (offers.some((offer) => offer.name === name) ? 0 : wildcardRank(name));
  const lowest = Math.min(...names.map(rankOf));
  return names.filter((name) => rankOf(name) === lowest);
}

/** The names of a version's properties that pass a wildcard's test. The sources may lack some. */
export async function namesMatching(
  project: Project,
  version: string,
  test: (name: string) => boolean,
): Promise<string[]> {
  return commonAmong(project, version, (await project.propertyNames(version)).filter(test));
}
