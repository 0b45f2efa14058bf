import { LAST_CODE_POINT, type Range } from "../../ucd/runs.ts";

/** What a character class stands for. */
export interface CharSet {
  /** Sorted, and apart from each other. */
  ranges: readonly Range[];
  /** Members of any length but one, by `join()`. Not as text, in which two lone surrogates would become a pair. */
  strings: ReadonlyMap<string, readonly number[]>;
}

/** From ranges in any order, and sequences of any length. */
export function charSet(ranges: readonly Range[], sequences: readonly (readonly number[])[] = []): CharSet {
  const singles = sequences.filter(({ length }) => length === 1).map(([point]): Range => [point!, point!]);
  const merged: Range[] = [];
  for (const [first, last] of [...ranges, ...singles].sort((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  const strings = sequences.filter(({ length }) => length !== 1);
  return { ranges: merged, strings: new Map(strings.map((points) => [points.join(), points])) };
}

export function union(sets: readonly CharSet[]): CharSet {
  return charSet(
    sets.flatMap(({ ranges }) => ranges),
    sets.flatMap(({ strings }) => [...strings.values()]),
  );
}

/** The code points that are not in the set. */
export function complement({ ranges }: CharSet): CharSet {
  const gaps = [...ranges, [LAST_CODE_POINT + 1]].map(([next], at): Range => [
    (ranges[at - 1]?.[1] ?? -1) + 1,
    next! - 1,
  ]);
  return charSet(gaps.filter(([first, last]) => first <= last));
}

export function subtract(left: CharSet, right: CharSet): CharSet {
  return {
    ranges: complement(charSet([...complement(left).ranges, ...right.ranges])).ranges,
    strings: new Map([...left.strings].filter(([key]) => !right.strings.has(key))),
  };
}

export function intersect(left: CharSet, right: CharSet): CharSet {
  return subtract(left, subtract(left, right));
}

export function hasPoint({ ranges }: CharSet, point: number): boolean {
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ranges[middle]![1] < point) low = middle + 1;
    else high = middle;
  }
  return low < ranges.length && ranges[low]![0] <= point;
}
