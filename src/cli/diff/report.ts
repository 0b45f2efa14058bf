import { toHex } from "../../ucd/runs.ts";
import { columns } from "../output.ts";
import { glyphOf, pointsText, valueText, visibleJson } from "../values.ts";
import type { Change } from "./changes.ts";
import type { DataChange } from "./data.ts";

/** `name` is that of the range's first code point. */
export type NamedChange = Change & { name: string | null };

/** The counts are of code points and sequences. Newly assigned ones are in no other count. */
export interface Report {
  properties: { property: string; changed: number; newlyAssigned: number; changes: NamedChange[] }[];
  sets: { id: string; joined: number; left: number; newlyAssigned: number; changes: NamedChange[] }[];
  /** With the numbers of the rules that are new, gone or different. */
  rules: { id: string; changes: string[] }[];
  data: { id: string; changes: DataChange[] }[];
}

export function describe({ properties, sets, rules, data }: Report, isUpgrade: boolean): string[] {
  const assigned = (count: number): string => `${count} ${isUpgrade ? "newly" : "no longer"} assigned`;
  const shown = (value: unknown): string => (value === undefined ? valueText(null) : visibleJson(value));
  const all = [
    ...rules.map(({ id, changes }) => ({
      name: `the rules of ${id}`,
      changes,
      lines: [`Changed rules of ${id}: ${changes.join(", ")}`],
    })),
    ...properties.map(({ property, changed, newlyAssigned, changes }) => ({
      name: property,
      changes,
      lines: [
        `${property}: ${changed} changed, ${assigned(newlyAssigned)}`,
        ...rowsOf(changes, ({ from, to }) => `${valueText(from)} → ${valueText(to)}`),
      ],
    })),
    ...sets.map(({ id, joined, left, newlyAssigned, changes }) => ({
      name: id,
      changes,
      lines: [
        `${id}: ${joined} joined, ${left} left, ${assigned(newlyAssigned)}`,
        ...rowsOf(changes, ({ to }) => (to ? "joined" : "left")),
      ],
    })),
    ...data.map(({ id, changes }) => ({
      name: id,
      changes,
      lines: [
        `${id}: ${changes.length} changed`,
        ...columns(changes.map(({ path, from, to }) => [`  ${valueText(path)}`, `${shown(from)} → ${shown(to)}`])),
      ],
    })),
  ];
  const sections = all.filter(({ changes }) => changes.length > 0).map(({ lines }) => lines);
  const same = all.filter(({ changes }) => changes.length === 0).map(({ name }) => name);
  if (same.length > 0) sections.push([`Unchanged: ${same.join(", ")}`]);
  return sections.flatMap((lines, index) => (index > 0 ? ["", ...lines] : lines));
}

/** New characters are only counted. */
function rowsOf(changes: NamedChange[], what: (change: Change) => string): string[] {
  const rowOf = (change: NamedChange): string[] => {
    if ("sequence" in change)
      return [`  ${pointsText(change.sequence.map(toHex))}`, what(change), glyphOf(change.sequence)];
    const { first, last, name } = change;
    const [end, more] = last > first ? [`..U+${toHex(last)}`, ` and ${last - first} more`] : ["", ""];
    return [`  U+${toHex(first)}${end}`, what(change), name ? valueText(name) + more : ""];
  };
  return columns(changes.filter((change) => !change.newlyAssigned || "sequence" in change).map(rowOf));
}
