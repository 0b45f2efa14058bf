import type { VersionAliases } from "../ucd/aliases.ts";
import { looseKey } from "../ucd/loose.ts";
import { literal } from "./literal.ts";

/** A row's long name, and its other fields. Old versions write "n/a" where a value has no short name. */
function entryOf(fields: readonly string[], longAt: number): [long: string, others: string[]] {
  return [fields[longAt] ?? fields.at(-1)!, fields.filter((name, at) => at !== longAt && name !== "n/a")];
}

/** The module of a version's two alias files. */
export function aliasesModule({ properties, values: { values } }: Required<VersionAliases>): string {
  const byProperty = properties.flatMap((names) => {
    const rows = names.map((name) => values.get(looseKey(name))).find(Boolean);
    // Its rows begin with the number of the class (UAX #44, "Property Value Aliases").
    const longAt = names[0] === "ccc" ? 2 : 1;
    return rows ? [[names[1], Object.fromEntries(rows.map((row) => entryOf(row.split(";"), longAt)))]] : [];
  });
  return [
    `export const properties = ${literal(Object.fromEntries(properties.map((names) => entryOf(names, 1))))};`,
    `export const values = ${literal(Object.fromEntries(byProperty))};`,
    "export default { properties, values };",
    "",
  ].join("\n");
}
