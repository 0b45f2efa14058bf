import type { PipelineRouteDefinition } from "../../pipeline/route.ts";
import type { RouteResult } from "../../pipeline/scheduler.ts";
import { didYouMean } from "../../support/suggest.ts";
import { findPropertyNames } from "../../ucd/aliases.ts";
import type { PropertyNames, VersionAliases } from "../../ucd/aliases.ts";
import { CATALOGUE, FLAG_FILES, specOf, tooOldFor } from "../../ucd/catalogue.ts";
import type { PropertySpec } from "../../ucd/catalogue.ts";
import { EMBEDDED_VERSION } from "../../ucd/embedded.ts";
import { emojiVersionOf } from "../../ucd/files.ts";
import { fieldsRoute, flagSearchRoute, library } from "../../ucd/library.ts";
import { LooseIndex } from "../../ucd/loose.ts";
import type { PropertyJson, PropertyKind } from "../../ucd/property-json.ts";
import { fileOfField } from "../../ucd/routes/tagged.ts";
import type { Runner } from "./runner.ts";
import { suggestVersion, wasNeverReleased } from "../versions.ts";

export interface Found {
  json: PropertyJson;
  kind: PropertyKind;
  result: RouteResult;
}

/** The version has no such property, or the sources lack its file. */
export class AbsentError extends Error {}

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

/** Runs the built-in route of a property. `otherNames` are the user's own, for suggestions. */
export async function findBuiltin(
  runner: Runner,
  text: string,
  aliases: VersionAliases,
  otherNames: string[],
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
  const first = spec && (await attempt(library.get(spec.name)!, spec.kind));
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

async function absent(runner: Runner, result: RouteResult, name: string): Promise<Error> {
  const { version } = result;
  if (wasNeverReleased(version)) return new AbsentError(`There is no Unicode ${version}.${suggestVersion(version)}`);
  return new AbsentError((await runner.noFileError(result, name)).message);
}
