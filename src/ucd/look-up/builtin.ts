import type { PipelineRouteDefinition } from "../../pipeline/route.ts";
import type { RouteResult } from "../../pipeline/result.ts";
import { AbsentError } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";
import { findPropertyNames } from "../aliases.ts";
import type { PropertyNames, VersionAliases } from "../aliases.ts";
import { CATALOGUE, FLAG_FILES, specOf, tooOldFor } from "../catalogue.ts";
import type { PropertySpec } from "../catalogue.ts";
import { EMBEDDED_VERSION } from "../embedded.ts";
import { emojiVersionOf } from "../files.ts";
import { fieldsRoute, flagSearchRoute, library, routeOnBase } from "../library.ts";
import { LooseIndex } from "../loose.ts";
import type { PropertyJson, PropertyKind } from "../property-json.ts";
import { fileOfField } from "../routes/tagged.ts";
import { suggestVersion, wasNeverReleased } from "../versions.ts";

/** Runs the built-in routes on some sources. */
export interface BuiltinRunner {
  /** Throws if the route failed. */
  run(route: PipelineRouteDefinition, version: string): Promise<RouteResult>;
  /** The error for a route that matched no file. */
  noFileError(result: RouteResult, subject: string): Promise<Error>;
}

export interface Found {
  json: PropertyJson;
  kind: PropertyKind;
  result: RouteResult;
}

/** The long names of the properties of code points and strings that a version has, going by its alias file. */
export function builtinNames(aliases: VersionAliases): string[] {
  const { version, properties: own } = aliases;
  const specs = CATALOGUE.filter((spec) => !tooOldFor(spec, version));
  if (!own)
    return specs
      .map(({ name }) => name)
      .filter((name) => version !== EMBEDDED_VERSION || name !== "Indic_Matra_Category");
  return [...own.map((names) => names[1]), ...specs.filter(isUnlisted).map(({ name }) => name)];
}

/** Whether no version's alias file has the property. */
function isUnlisted({ kind, addOn }: PropertySpec): boolean {
  return addOn || kind === "strings" || kind === "sequences";
}

/**
 * Runs the built-in route of a property. `otherNames` are the user's own, for suggestions. `base` is the user's
 * replacement for the property that it builds on.
 */
export async function findBuiltin(
  runner: BuiltinRunner,
  text: string,
  aliases: VersionAliases,
  otherNames: string[],
  base?: PropertyJson,
): Promise<Found> {
  const { version } = aliases;
  const names = findPropertyNames(text, aliases);
  const spec = specOf(names?.builtinName);
  const attempt = async (route: PipelineRouteDefinition, kind: PropertyKind): Promise<Found | RouteResult> => {
    const result = await runner.run(route, version);
    if (result.outputs.length > 1) {
      const files = (result.outputs as PropertyJson[]).map(({ file }) => file).join(" and ");
      throw new Error(`${route.id} of Unicode ${version} is in more than one file: ${files}. Keep one of them.`);
    }
    return result.outputs[0] ? { json: result.outputs[0] as PropertyJson, kind, result } : result;
  };
  const unknown = (candidates: string[] = []): Error => {
    const near = didYouMean(text, [...otherNames, ...builtinNames(aliases), ...candidates]);
    return new AbsentError(`Unicode ${version} has no property "${text}".${near}`);
  };

  // Old versions list kRSUnicode only as Unicode_Radical_Stroke.
  const fieldName = names?.builtinName ?? names?.name ?? text;
  if (!spec && /^k/i.test(fieldName)) {
    const index = await runner.run(fieldsRoute(fileOfField(fieldName)), version);
    if (index.tasks.length === 0) throw await absent(runner, index, fieldName);
    const fields = index.outputs as string[];
    const field = new LooseIndex(fields, (name) => [name]).findAny(names?.aliases ?? [text]);
    const route = field === undefined ? undefined : library.get(field);
    const found = route && (await attempt(route, "text"));
    if (found && "json" in found) return found;
    throw unknown(fields);
  }

  const tooOld = spec && tooOldFor(spec, version);
  if (tooOld) throw new AbsentError(tooOld);
  const first = spec && (await attempt(base ? routeOnBase(spec, base) : library.get(spec.name)!, spec.kind));
  if (first && "json" in first) return first;

  // A binary property may be new, or in another file than the embedded version has it in.
  const mayExist = aliases.properties ? names?.listed : version !== EMBEDDED_VERSION;
  if (mayExist && (!spec || (spec.kind === "binary" && spec.shared))) {
    for (const file of FLAG_FILES.filter((name) => name !== spec?.file)) {
      const found = await attempt(flagSearchRoute(spec?.name ?? names?.name ?? text, file), "binary");
      if ("json" in found) return found;
    }
  }
  if (!first || !names) throw names?.listed ? unsupported(names, version) : unknown();
  if (aliases.properties && !names.listed && (first.tasks.length > 0 || !isUnlisted(spec))) {
    // The UCD has had the emoji properties only since 13.0.0.
    const emoji = spec.file === "emoji-data.txt" && first.tasks.length === 0 && emojiVersionOf(version);
    if (emoji)
      throw await absent(
        runner,
        first,
        `Unicode ${version} has no property "${names.name}" in its UCD. That of emoji ${emoji}`,
      );
    throw new AbsentError(`Unicode ${version} has no property "${names.name}": it exists only in other versions.`);
  }
  if (first.tasks.length === 0) throw await absent(runner, first, names.name);
  throw new AbsentError(
    `Unicode ${version} has no property "${names.name}": ${first.tasks[0]!.input.location} has no row of it.`,
  );
}

function unsupported({ name }: PropertyNames, version: string): Error {
  return new AbsentError(
    `Unicode ${version} lists the property "${name}", but no file that a built-in route reads has it. A route of your own can provide it.`,
  );
}

async function absent(runner: BuiltinRunner, result: RouteResult, name: string): Promise<Error> {
  const { version } = result;
  if (wasNeverReleased(version)) return new AbsentError(`There is no Unicode ${version}.${suggestVersion(version)}`);
  return new AbsentError((await runner.noFileError(result, name)).message);
}
