import { type Entry, entry } from "./entries.ts";
import { syllableParts } from "./hangul.ts";
import { hex, isCodePoint } from "./points.ts";
import { textOf } from "./sequences.ts";
import { eachRun, type Slots, tableGetter } from "./table.ts";

/**
 * The code points that one maps to. A mapping of length 1 is an offset instead, so that a whole alphabet's case
 * mappings share a slot.
 */
export type Mapping = number[];

/** An offset that leads out of the code space. It stands for the decomposition of a Hangul syllable. */
export const SYLLABLE_OFFSET = 0x110000;

function mapped(mapping: Mapping, codePoint: number): number[] {
  if (mapping.length !== 1) return mapping;
  return mapping[0] === SYLLABLE_OFFSET ? syllableParts(codePoint) : [codePoint + mapping[0]!];
}

/** The default is `[0]` for the code point itself, and `[]` for none. */
export function pointMapGetter(
  index: Slots,
  blocks: Slots,
  mappings: Mapping[],
): (codePoint: number) => number | undefined {
  const offsets = mappings.map((mapping) => mapping[0]);
  const offsetAt = tableGetter(index, blocks, offsets);
  return (codePoint) => {
    const offset = offsetAt(codePoint);
    // Adding 0 took 1.00 ns on Node 24, where branching around it took 1.15.
    return offset === undefined ? offset : typeof codePoint === "number" ? codePoint + offset : codePoint;
  };
}

export function stringMapGetter(index: Slots, blocks: Slots, mappings: Mapping[]): (codePoint: number) => string {
  const mappingAt = tableGetter(index, blocks, mappings);
  const itself = mappings[0];
  return (codePoint) => {
    const mapping = mappingAt(codePoint);
    if (mapping !== itself) return textOf(mapped(mapping, codePoint));
    return isCodePoint(codePoint) ? String.fromCodePoint(codePoint) : "";
  };
}

export function mappingEntries(index: Slots, blocks: Slots, mappings: Mapping[]): Entry[] {
  const runs: [first: number, last: number, value: string[]][] = [];
  eachRun(index, blocks, (first, last, slot) => {
    for (let codePoint = first; codePoint <= last; codePoint++) {
      const value = mapped(mappings[slot]!, codePoint).map(hex);
      const previous = runs[runs.length - 1];
      if (previous && previous[1] === codePoint - 1 && previous[2].join() === value.join()) previous[1]++;
      else runs.push([codePoint, codePoint, value]);
    }
  });
  return runs.map((run) => entry(...run));
}
