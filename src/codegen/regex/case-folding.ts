import { memo } from "../../support/memo.ts";
import type { PropertyJson } from "../../ucd/property-json.ts";
import { type Range, runsOf } from "../../ucd/runs.ts";
import { type CharSet, charSet, hasPoint } from "./char-set.ts";

/** Adds every code point that folds as a member does, and folds the strings. */
export type CaseCloser = (set: CharSet) => CharSet;

const closers = new WeakMap<PropertyJson, CaseCloser>();

/** From Simple_Case_Folding, by which the flag `i` compares (ECMA-262, "Canonicalize"). */
export function caseCloser(folding: PropertyJson): CaseCloser {
  return memo(closers, folding, () => {
    const folded = new Map<number, number>();
    const variants = new Map<number, number[]>();
    for (const { first, last, value } of runsOf(folding)) {
      const target = parseInt(value[0]!, 16);
      for (let point = first; point <= last; point++) {
        folded.set(point, target);
        memo(variants, target, () => [target]).push(point);
      }
    }
    return (set) => {
      const added = [...variants.values()].filter((points) => points.some((point) => hasPoint(set, point))).flat();
      return charSet(
        [...set.ranges, ...added.map((point): Range => [point, point])],
        [...set.strings.values()].map((points) => points.map((point) => folded.get(point) ?? point)),
      );
    };
  });
}
