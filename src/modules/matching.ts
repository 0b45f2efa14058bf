import type { Project } from "../project/project.ts";
import type { Property } from "../project/properties.ts";
import { findPropertyNames } from "../ucd/aliases.ts";
import { specOf } from "../ucd/catalogue.ts";

/** Unihan and the emoji sequences are large, and downloads of their own. */
function isApart(version: string, name: string): boolean {
  const builtin = findPropertyNames(name, { version })?.builtinName ?? name;
  const kind = specOf(builtin)?.kind;
  return kind === undefined ? /^k[A-Z]/.test(builtin) : kind === "strings" || kind === "sequences";
}

/**
 * The properties of a version whose names pass a test, and that the sources have. Unihan and the emoji sequences count
 * only where nothing else passes.
 */
export async function propertiesMatching(
  project: Project,
  version: string,
  test: (name: string) => boolean,
): Promise<Property[]> {
  const names = (await project.propertyNames(version)).filter(test);
  const offers = await project.ask((properties) => properties.offers(version));
  const common = names.filter((name) => !isApart(version, name) || offers.some((offer) => offer.name === name));
  const found = await Promise.all(
    (common.length > 0 ? common : names).map((name) => project.propertyIfPresent(version, name)),
  );
  return found.filter((property) => property !== undefined);
}
