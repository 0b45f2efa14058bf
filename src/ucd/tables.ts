import { memo } from "../support/memo.ts";
import { didYouMean } from "../support/suggest.ts";
import { findSet, hasSets, respell, setNames } from "./sets.ts";
import type { Table, ValueSet } from "./sets.ts";
import type { Spelling } from "./values.ts";

// What is derived from a property lives as long as the property does.
const sets = new WeakMap<Table, Map<string, ValueSet>>();
const spellings = new WeakMap<Table, Map<Spelling, Table>>();

/** The code points with a value. Throws, with the nearest names, if the property has no such value. */
export function requireSet(table: Table, value: string): ValueSet {
  return memo(
    memo(sets, table, () => new Map<string, ValueSet>()),
    value,
    () => {
      const { property, version } = table.json;
      if (!hasSets(table))
        throw new Error(`${property} has no value sets: only binary, enumerated and numeric properties do.`);
      const set = findSet(table, value);
      if (set) return set;
      const names = setNames(table);
      const aliases = table.aliases?.all.map(({ short }) => short) ?? [];
      const hint =
        didYouMean(value, [...names, ...aliases]) ||
        ` Its values are ${names.slice(0, 50).join(", ")}${names.length > 50 ? ", …" : "."}`;
      throw new Error(`${property} of Unicode ${version} has no value "${value}".${hint}`);
    },
  );
}

/** The property in a spelling; the same object where that changes nothing. */
export function inSpelling(table: Table, spelling: Spelling | undefined): Table {
  if (spelling === undefined || table.kind === "binary") return table;
  if (table.kind !== "enumerated" && table.kind !== "integer") {
    throw new Error(`${table.json.property} has no short and long values: ?values is for enumerated properties.`);
  }
  return memo(
    memo(spellings, table, () => new Map<Spelling, Table>()),
    spelling,
    () => respell(table, spelling),
  );
}
