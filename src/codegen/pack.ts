import { BASE, FIRST_DIGIT } from "../runtime/numbers.ts";
import type { Range } from "../ucd/runs.ts";

export function packNumbers(numbers: number[]): string {
  let text = "";
  for (let number of numbers) {
    let digits = String.fromCharCode(FIRST_DIGIT + (number % BASE));
    while ((number = Math.floor(number / BASE)) > 0) {
      digits = String.fromCharCode(FIRST_DIGIT + BASE + (--number % BASE)) + digits;
    }
    text += digits;
  }
  return text;
}

/** `stored[0]` is `fallback`. */
export function packRuns<T>(runs: { first: number; last: number; value: T }[], fallback: T) {
  const stored = [fallback];
  const slotOf = new Map<string, number>();
  const lengths: number[] = [];
  const slots: number[] = [];
  let next = 0;
  const add = (end: number, slot: number): void => {
    if (slots.at(-1) === slot) lengths[lengths.length - 1]! += end - next;
    else {
      lengths.push(end - next - 1);
      slots.push(slot);
    }
    next = end;
  };
  for (const { first, last, value } of runs) {
    const key = JSON.stringify(value);
    if (!slotOf.has(key)) slotOf.set(key, stored.push(value) - 1);
    if (first > next) add(first, 0);
    add(last + 1, slotOf.get(key)!);
  }
  return { packed: packNumbers([...lengths, ...slots]), stored };
}

export function packRanges(ranges: Range[]): string {
  return packRuns(
    ranges.map(([first, last]) => ({ first, last, value: true })),
    false,
  ).packed;
}
