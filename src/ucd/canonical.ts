import { markAsJson } from "../support/json-text.ts";
import type { PropertyEntry, PropertyJson, PropertyValue } from "./property-json.ts";
import { ALL_CODE_POINTS, LAST_CODE_POINT, sameValue, toEntry, toHex } from "./runs.ts";
import type { Run } from "./runs.ts";

/** Sorts runs and cuts them apart where they overlap. An overlap with two values goes to `conflict`. */
export function disjoint<Item extends Run>(
  items: readonly Item[],
  conflict: (a: Item, b: Item, at: string) => Error,
): Run[] {
  // Most files are in order already.
  if (items.every((item, index) => index === 0 || item.first > items[index - 1]!.last)) return items.slice();
  const runs: Run[] = [];
  let furthest: Item | undefined;
  for (const item of items.toSorted((a, b) => a.first - b.first)) {
    if (!furthest || item.first > furthest.last) {
      runs.push(item);
    } else {
      if (!sameValue(furthest.value, item.value)) throw conflict(furthest, item, `U+${toHex(item.first)}`);
      if (item.last <= furthest.last) continue;
      runs.push({ first: furthest.last + 1, last: item.last, value: item.value });
    }
    furthest = item;
  }
  return runs;
}

/** `top`, with `base` showing in its gaps. Both are sorted and disjoint. */
export function overlay(base: readonly Run[], top: readonly Run[]): Run[] {
  const runs: Run[] = [];
  let index = 0;
  let next = 0;
  const fillUpTo = (end: number): void => {
    for (; index < base.length && base[index]!.first < end; index++) {
      const { first, last, value } = base[index]!;
      if (Math.max(first, next) <= Math.min(last, end - 1))
        runs.push({ first: Math.max(first, next), last: Math.min(last, end - 1), value });
      if (last >= end) break;
    }
  };
  for (const run of top) {
    fillUpTo(run.first);
    runs.push(run);
    next = run.last + 1;
  }
  fillUpTo(LAST_CODE_POINT + 1);
  return runs;
}

/** Overlays any runs, a later one on top. By halves, so that many of them take no quadratic time. */
export function stack(runs: readonly Run[]): readonly Run[] {
  const half = runs.length >> 1;
  return half === 0 ? runs : overlay(stack(runs.slice(0, half)), stack(runs.slice(half)));
}

export function everywhere(value: PropertyValue): Run {
  return { first: 0, last: LAST_CODE_POINT, value };
}

export interface PropertyParts extends Pick<PropertyJson, "version" | "property" | "file" | "meta"> {
  /** Sorted and disjoint. */
  runs: readonly Run[];
  /** A later one overrides an earlier one (UAX #44, "@missing Conventions"). */
  defaults?: readonly Run[];
  sequences?: readonly PropertyEntry[];
}

/** The one way to write a property: in order, merged, and with one overall default whose code points are left out. */
export function canonicalJson({
  version,
  property,
  file,
  runs,
  defaults = [],
  sequences = [],
  meta,
}: PropertyParts): PropertyJson {
  const overallIndex = defaults.findLastIndex(({ first, last }) => first === 0 && last === LAST_CODE_POINT);
  const overall = defaults[overallIndex]?.value;
  const narrower = defaults.slice(overallIndex + 1);
  const entries: PropertyEntry[] = [];
  let open: Run | undefined;
  (narrower.length > 0 ? overlay(stack(narrower), runs) : runs).forEach(({ first, last, value }) => {
    if (sameValue(value, overall)) return;
    if (open?.last === first - 1 && sameValue(open.value, value)) {
      open.last = last;
    } else {
      if (open) entries.push(toEntry(open));
      open = { first, last, value };
    }
  });
  if (open) entries.push(toEntry(open));
  return markAsJson({
    version,
    property,
    file,
    entries: entries.concat(sequences),
    ...(overall !== undefined && { defaults: [{ range: ALL_CODE_POINTS, value: overall }] }),
    ...(meta && { meta }),
  });
}
