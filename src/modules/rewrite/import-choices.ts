import type { Project } from "../../project/project.ts";
import type { Property } from "../../project/engine/properties.ts";
import { requireSet } from "../../ucd/tables.ts";
import { runsFor } from "../../project/pipelines.ts";
import { spellingsOf } from "../../support/version.ts";
import { TEXT_NAMES } from "../../algorithms/catalogue.ts";
import { namesOf } from "../../ucd/aliases.ts";
import { looseKey } from "../../ucd/loose.ts";
import { findSet, setNames } from "../../ucd/sets.ts";
import { parseImport, PREFIX } from "../ids.ts";
import { propertiesMatching } from "../matching.ts";
import { canonicalRequest } from "../code.ts";
import { namesText } from "../text.ts";

/** Stands for a variable in an id. */
export const HOLE = "\0";

/** One name that a part of an id may have, with its aliases, and the whole id or the choices for the next part. */
export interface Choice {
  names: string[];
  next: Choice[] | string;
}

const isVariable = (part: string): boolean => part.includes(HOLE);

function matches(part: string, names: readonly string[]): boolean {
  const pieces = part.split(HOLE).map((piece) => looseKey(piece).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  const pattern = new RegExp(`^${pieces.join(".*")}$`);
  return names.some((name) => pattern.test(looseKey(name)));
}

function versionChoices(project: Project, part: string): { version: string; names: string[] }[] {
  if (!isVariable(part)) return [{ version: project.version(part), names: [part] }];
  const { versions } = project.options;
  if (!versions) throw new Error('A variable version in import() ranges over the option "versions", which is not set.');
  return versions
    .map((version) => ({ version, names: spellingsOf(version) }))
    .filter(({ names }) => matches(part, names));
}

function valueNames(property: Property, name: string): string[] {
  if (property.kind === "binary") return name === "Y" ? ["Y", "Yes", "T", "True"] : ["N", "No", "F", "False"];
  return [name, ...(property.aliases?.find(name)?.all ?? [])];
}

/** All that an id with holes can stand for. It throws if that is nothing. */
export async function choicesFor(project: Project, id: string): Promise<Choice[]> {
  const [path = "", query = ""] = id.slice(PREFIX.length).split(/(?=\?)(.*)/s);
  if (isVariable(query)) throw new Error("The query of an import() can't be a variable.");
  const request = parseImport(id);
  const [versionPart = "", propertyPart = "", ...rest] = path.split("/");
  const lastPart = rest.join("/");
  const whole = (...parts: string[]): string => PREFIX + parts.join("/") + query;
  const needsSpellings = request.type === "property" && request.spelling !== undefined;

  function valueChoices(property: Property): Choice[] {
    const { version, property: name } = property.json;
    if (!isVariable(lastPart))
      return findSet(property, lastPart) ? [{ names: [lastPart], next: whole(version, name, lastPart) }] : [];
    return setNames(property)
      .map((value) => ({ names: valueNames(property, value), next: whole(version, name, value) }))
      .filter(({ names }) => matches(lastPart, names));
  }

  async function routeChoices(version: string): Promise<Choice[]> {
    const pipelines = (await project.pipelines()).filter((pipeline) => runsFor(pipeline, version));
    const own = pipelines.flatMap(({ definition }) => definition.routes.map((route) => route.id));
    const ids = isVariable(lastPart) ? own.filter((each) => matches(lastPart, [each])) : [lastPart];
    return ids.map((each) => ({ names: [each], next: whole(version, "routes", each) }));
  }

  async function propertyChoices(version: string): Promise<Choice[]> {
    if (request.type === "route") return [{ names: ["routes"], next: await routeChoices(version) }];
    if (request.type === "set" && (await namesText(project, version, propertyPart))) {
      const names = isVariable(lastPart) ? TEXT_NAMES.filter((name) => matches(lastPart, [name])) : [lastPart];
      const next = names.map((name) => ({ names: [name], next: whole(version, "text", name) }));
      return [{ names: [propertyPart], next }];
    }
    const properties = isVariable(propertyPart)
      ? await propertiesMatching(project, version, (name) => matches(propertyPart, namesOf(name, { version })))
      : [await project.propertyIfPresent(version, propertyPart)].filter((property) => property !== undefined);
    return properties
      .filter(({ kind }) => !needsSpellings || kind === "enumerated" || kind === "integer" || kind === "binary")
      .map((property) => ({
        names: isVariable(propertyPart) ? namesOf(property.json.property, { version }) : [propertyPart],
        next: request.type === "set" ? valueChoices(property) : whole(version, property.json.property),
      }));
  }

  const versions = versionChoices(project, versionPart);
  const choices: Choice[] = [];
  for (const { version, names } of versions)
    choices.push({ names, next: request.type === "version" ? whole(version) : await propertyChoices(version) });
  const live = withoutDeadEnds(choices);
  if (live.length > 0) return live;

  // A fixed part that is wrong has an error of its own, with the nearest names.
  const version = versions.at(-1)?.version;
  if (version && !isVariable(propertyPart) && request.type === "property")
    await canonicalRequest(project, { ...request, version });
  if (
    version &&
    !isVariable(propertyPart) &&
    request.type === "set" &&
    !(await namesText(project, version, propertyPart))
  ) {
    const property = await project.property(version, propertyPart);
    if (!isVariable(lastPart) || setNames(property).length === 0) requireSet(property, lastPart);
  }
  throw new Error(`Nothing matches the import of "${id.replaceAll(HOLE, "*")}".`);
}

function withoutDeadEnds(choices: Choice[]): Choice[] {
  return choices
    .map(({ names, next }) => ({ names, next: typeof next === "string" ? next : withoutDeadEnds(next) }))
    .filter(({ next }) => next.length > 0);
}
