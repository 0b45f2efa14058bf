import { hex } from "./points.ts";
import { eachRun, type Slots } from "./table.ts";

export type Ranges = readonly (readonly [first: number, last: number])[];

export function rangesOf(index: Slots, blocks: Slots): Ranges {
  const ranges: (readonly [number, number])[] = [];
  eachRun(index, blocks, (first, last) => ranges.push(Object.freeze([first, last] as const)));
  return Object.freeze(ranges);
}

/** With braces, a lead and a trail surrogate that stand side by side stay two code points. */
export function escapePoint(codePoint: number): string {
  return `\\u{${hex(codePoint)}}`;
}

export function classOf(ranges: Ranges): string {
  const members = ranges.map(([first, last]) => escapePoint(first) + (first < last ? `-${escapePoint(last)}` : ""));
  return `[${members.join("")}]`;
}

export function regexOf(ranges: Ranges): RegExp {
  return new RegExp(classOf(ranges), "u");
}
