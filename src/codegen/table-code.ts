import type { PropertyValue } from "../ucd/property-json.ts";
import type { Run } from "../ucd/runs.ts";
import type { Body } from "./body.ts";
import { listLiteral, literal, PURE, sequencesLiteral } from "./literal.ts";
import { TableBuilder } from "./pack-table.ts";

/** Gives each distinct value a slot. The default keeps slot 0 to itself. */
export class SlotList<T> {
  readonly values: T[];
  readonly #slots = new Map<string | number, number>();

  constructor(fallback: T) {
    this.values = [fallback];
  }

  slotOf(value: T, key: string | number): number {
    let slot = this.#slots.get(key);
    if (slot === undefined) this.#slots.set(key, (slot = this.values.push(value) - 1));
    return slot;
  }
}

/** Declares a table's two arrays, as `index` and `blocks` unless they are given other names. */
export function tableCode(table: TableBuilder, names = ["index", "blocks"]): string[] {
  const { index, blocks, highestSlot } = table.finish();
  const type = highestSlot > 0xffff ? ", Int32Array" : highestSlot > 0xff ? ", Uint16Array" : "";
  return [
    `const ${names[0]} = ${PURE} $table.unpackIndex(${literal(index)});`,
    `const ${names[1]} = ${PURE} $table.unpack(${literal(blocks)}${type});`,
  ];
}

export function valueKey(value: PropertyValue): string {
  return typeof value === "string" && !value.startsWith("[") ? value : JSON.stringify([value]);
}

/** Past this many values, most occur once or twice, and are cheapest when numbered as they come. */
const MOST_RANKED = 64;

/**
 * The values with the most runs first, or none if there are too many. Low slots have the digits of short lengths, and
 * gzip has one code for both: ranking saves General_Category about 1%.
 */
function rankedValues(runs: Run[]): PropertyValue[] {
  const counts = new Map<PropertyValue, number>();
  for (const { value } of runs) {
    if (counts.set(value, (counts.get(value) ?? 0) + 1).size > MOST_RANKED) return [];
  }
  return [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);
}

const COLUMN = 16;

/** As a table of columns, Block's arrays take 18 kB instead of 112. A few runs don't repay the extra step. */
function fillsColumns(runs: Run[]): boolean {
  return runs.length > 20 && runs.every(({ first, last }) => first % COLUMN === 0 && (last + 1) % COLUMN === 0);
}

/** Lists that share most of their members, with each member written once. It saves Script_Extensions 4.5 kB, or 150 bytes gzipped. */
function sharedListsLiteral(values: (PropertyValue | undefined)[]): string | undefined {
  if (!values.every((value) => typeof value === "object")) return undefined;
  const positions = new Map<string, number>();
  const lists = values.map((value) =>
    value.map((member) => positions.get(member) ?? positions.set(member, positions.size).size - 1),
  );
  if (lists.flat().length < positions.size * 2 + 100) return undefined;
  return `${PURE} $values.listsOf(${listLiteral([...positions.keys()])}, ${sequencesLiteral(lists)})`;
}

/**
 * Declares `listed`, the distinct values as the JSON has them, and `results`, what `get` returns for each.
 * `convert` is a function's source text, and `lookUp` the name of one in the runtime.
 */
export function tableBody(
  runs: Run[],
  fallback: PropertyValue | undefined,
  convert?: string,
  lookUp = "tableGetter",
): Body {
  const table = new TableBuilder();
  const list = new SlotList(fallback);
  for (const value of rankedValues(runs)) list.slotOf(value, valueKey(value));
  const width = fillsColumns(runs) ? COLUMN : 1;
  for (const { first, last, value } of runs) {
    table.add(first / width, (last + 1) / width - 1, list.slotOf(value, valueKey(value)));
  }
  const getter = `${PURE} $table.${lookUp}(index, blocks, results)`;
  return {
    code: [
      ...tableCode(table),
      `const listed = ${sharedListsLiteral(list.values) ?? listLiteral(list.values)};`,
      `const results = ${convert ? `${PURE} listed.map(${convert})` : "listed"};`,
      `export const get = ${width === COLUMN ? `${PURE} $table.columnGetter(${getter})` : getter};`,
    ],
    entries: `$entries.tableEntries(index, blocks, listed, ${width})`,
  };
}
