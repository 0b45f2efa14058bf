import { propertyBody, URL_BODY } from "../../codegen/declarations/bodies.ts";
import { propertyModule } from "../../codegen/module.ts";
import type { Property } from "../../project/engine/properties.ts";
import type { Project } from "../../project/project.ts";
import { namesOf } from "../../ucd/aliases.ts";
import { inSpelling } from "../../ucd/tables.ts";
import type { AssetName } from "../assets.ts";
import { importOf, isVariable, matches } from "../choices.ts";
import type { Choices } from "../choices.ts";
import type { Id } from "../ids.ts";
import { namesMatching } from "../matching.ts";
import type { Kind } from "./kind.ts";

/** `<version>/<Property>`, with or without `?values=` */
export const property: Kind = {
  owns: ({ names }) => names.length === 1,

  async resolve(id, reader) {
    const table = await reader.property(id.version, id.names[0]!);
    const spelling = inSpelling(table, id.spelling) === table ? undefined : id.spelling;
    return { ...id, names: [table.json.property], spelling };
  },

  async make(id, reader) {
    const table = inSpelling(await reader.property(id.version, id.names[0]!), id.spelling);
    // The module of Name has a `lookup`, which knows the aliases too.
    const nameAliases = table.kind === "name" ? await reader.propertyIfPresent(id.version, "Name_Alias") : undefined;
    return {
      code: propertyModule(table.json, table.kind, { nameAliases: nameAliases?.json }),
      types: propertyBody(table),
      properties: [table, nameAliases].flatMap((each) => each?.json.property ?? []),
      assets: assetsOf(id),
    };
  },

  choices: (id, project) => propertyChoices(id, project, ({ json }) => importOf(id, json.property)),
};

/** `<version>/<Property>?url` and `?href` */
export const url: Kind = {
  ...property,
  owns: ({ link }) => link !== undefined,

  async make(id, reader) {
    await reader.property(id.version, id.names[0]!);
    return { isPublic: id.link === "href", types: URL_BODY, properties: id.names, assets: assetsOf(id) };
  },
};

/** A property's JSON goes with any spelling of it. */
function assetsOf({ names: [name], spelling, link }: Id): AssetName[] {
  const own = { property: name!, spelling, isLinked: link !== undefined };
  return spelling ? [{ property: name! }, own] : [own];
}

/** The properties that the first name of an id can stand for. */
export async function propertyChoices(id: Id, project: Project, next: (table: Property) => Choices): Promise<Choices> {
  const {
    version,
    names: [part = ""],
    spelling,
  } = id;
  const spellings = (name: string): string[] => (isVariable(part) ? namesOf(name, { version }) : [part]);
  const names = isVariable(part)
    ? await namesMatching(project, version, (name) => matches(part, spellings(name)))
    : [part];
  const tables = await Promise.all(names.map((name) => project.propertyIfPresent(version, name)));
  return tables
    .filter((table) => table !== undefined)
    .filter(({ kind }) => !spelling || kind === "enumerated" || kind === "integer" || kind === "binary")
    .map((table) => ({ names: spellings(table.json.property), next: next(table) }));
}
