import type { PropertyValue } from "../ucd/property-json.ts";
import type { Run } from "../ucd/runs.ts";
import type { Body } from "./body.ts";
import { listLiteral, literal, PURE } from "./literal.ts";
import { type PackedSlots, TableBuilder } from "./pack-table.ts";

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

function unpackCall({ packed, slotCount }: PackedSlots): string {
  const type = slotCount > 0x10000 ? ", Uint32Array" : slotCount > 0x100 ? ", Uint16Array" : "";
  return `${PURE} ucd.unpack(${literal(packed)}${type})`;
}

/** Declares a table's two arrays, as `index` and `blocks` unless they are given other names. */
export function tableCode(table: TableBuilder, names = ["index", "blocks"]): string[] {
  const { index, blocks } = table.finish();
  return [`const ${names[0]} = ${unpackCall(index)};`, `const ${names[1]} = ${unpackCall(blocks)};`];
}

export function valueKey(value: PropertyValue): string {
  return typeof value === "string" && !value.startsWith("[") ? value : JSON.stringify([value]);
}

/**
 * Declares `listed`, the distinct values as the JSON has them, and `results`, what `get` returns for each.
 * `convert` is a function's source text.
 */
export function tableBody(runs: Run[], fallback: PropertyValue | undefined, convert?: string): Body {
  const table = new TableBuilder();
  const list = new SlotList(fallback);
  for (const { first, last, value } of runs) table.add(first, last, list.slotOf(value, valueKey(value)));
  return {
    code: [
      ...tableCode(table),
      `const listed = ${listLiteral(list.values)};`,
      `const results = ${convert ? `${PURE} listed.map(${convert})` : "listed"};`,
      `export const get = ${PURE} ucd.tableGetter(index, blocks, results);`,
    ],
    entries: "ucd.tableEntries(index, blocks, listed)",
  };
}
