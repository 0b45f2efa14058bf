import { setBody } from "../../codegen/declarations/bodies.ts";
import { setModule, stringSetModule } from "../../codegen/module.ts";
import { findSet, setNames } from "../../ucd/sets.ts";
import type { Table } from "../../ucd/sets.ts";
import { requireSet } from "../../ucd/tables.ts";
import { importOf, isVariable, matches } from "../choices.ts";
import type { Choices } from "../choices.ts";
import type { Id } from "../ids.ts";
import type { Kind } from "./kind.ts";
import { propertyChoices } from "./property.ts";

/** `<version>/<Property>/<Value>` */
export const set: Kind = {
  owns: ({ names }) => names.length === 2,

  async resolve(id, reader) {
    const table = await reader.property(id.version, id.names[0]!);
    return { ...id, names: [table.json.property, requireSet(table, id.names[1]!).name] };
  },

  async make({ version, names: [property, value] }, reader) {
    const table = await reader.property(version, property!);
    const { ranges, sequences } = requireSet(table, value!);
    return {
      code: sequences ? stringSetModule(sequences) : setModule(ranges),
      types: setBody(table.kind),
      properties: [property!],
      value,
      assets: [{ property: property! }],
    };
  },

  choices: (id, project) => propertyChoices(id, project, (table) => valueChoices(id, table)),

  async explain({ version, names: [property, value] }, project) {
    if (isVariable(property!)) return;
    const table = await project.property(version, property!);
    if (setNames(table).length === 0) requireSet(table, value!);
  },
};

function valueChoices(id: Id, table: Table): Choices {
  const part = id.names[1]!;
  const choice = (value: string, names: string[]) => ({ names, next: importOf(id, table.json.property, value) });
  if (!isVariable(part)) return findSet(table, part) ? [choice(part, [part])] : [];
  return setNames(table)
    .map((value) => choice(value, valueNames(table, value)))
    .filter(({ names }) => matches(part, names));
}

function valueNames({ kind, aliases }: Table, name: string): string[] {
  if (kind === "binary") return name === "Y" ? ["Y", "Yes", "T", "True"] : ["N", "No", "F", "False"];
  return [name, ...(aliases?.find(name)?.all ?? [])];
}
