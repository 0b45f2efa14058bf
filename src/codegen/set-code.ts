import type { PropertyValue } from "../ucd/property-json.ts";
import { LAST_CODE_POINT, type Range, type Run } from "../ucd/runs.ts";
import { type Body, sharedExport } from "./body.ts";
import { PURE } from "./literal.ts";
import { TableBuilder } from "./pack-table.ts";
import { tableBody, tableCode } from "./table-code.ts";

export const SET_TABLE = "setIndex, setBlocks";
export const SET_ENTRIES = `$entries.tableEntries(${SET_TABLE}, ["N", "Y"])`;

export function setTableCode(members: readonly Range[]): string[] {
  const table = new TableBuilder();
  for (const range of members) table.add(range[0], range[1], 1);
  return tableCode(table, SET_TABLE.split(", "));
}

/** Exports `has`, `ranges` and `regex`. */
export function setCode(members: readonly Range[]): string[] {
  return [
    ...setTableCode(members),
    `export const has = ${PURE} $table.tableTester(${SET_TABLE});`,
    ...sharedExport("ranges", `$set.rangesOf(${SET_TABLE})`),
    ...sharedExport("regex", "$set.regexOf(rangesOnce())"),
  ];
}

/** The code points whose value is `"Y"`. */
export function membersOf(runs: Run[], fallback?: PropertyValue): Range[] {
  if (fallback !== "Y") return runs.filter((run) => run.value === "Y").map((run) => [run.first, run.last]);
  const gaps = runs.map((run, at): Range => [(runs[at - 1]?.last ?? -1) + 1, run.first - 1]);
  gaps.push([(runs.at(-1)?.last ?? -1) + 1, LAST_CODE_POINT]);
  return gaps.filter(([first, last]) => first <= last);
}

export function withSet(body: Body, members: readonly Range[]): Body {
  return {
    ...body,
    code: [...body.code, ...setCode(members)],
    methods: ["has"],
    extras: [...(body.extras ?? []), "ranges", "regex"],
  };
}

export function binaryBody(runs: Run[], fallback: PropertyValue | undefined): Body {
  const members = membersOf(runs, fallback);
  // Entries that say "N" can't be read back from the set, and need a table of their own.
  if (runs.some((run) => run.value !== "Y") || fallback === "Y") {
    return withSet(tableBody(runs, fallback, '(value) => value === "Y"'), members);
  }
  const body = withSet({ code: [], entries: SET_ENTRIES }, members);
  body.code.push("export const get = has;");
  return body;
}
