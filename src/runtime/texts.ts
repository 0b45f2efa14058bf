// Where most code points have a value of their own, a table's slots would only count upwards. Such values ship as one
// list in code point order, with spans that say where they go.
import { once } from "./default-export.ts";
import { type Entry, entry, type Value } from "./entries.ts";
import { readNumbers } from "./numbers.ts";
import { isCodePoint } from "./points.ts";

/** Each code point of the span takes the list's next value. */
export const EACH = 0;
/** The whole span takes the list's next value. */
export const SHARED = 1;
/** The span takes nothing from the list: its values are computed. */
export const COMPUTED = 2;
export const SPAN_KINDS = 3;

/** The value at a position in the list. */
export type Reader = (position: number) => Value;

export type Span = [first: number, last: number, kind: number, position: number];

export function listReader(list: () => Value[]): Reader {
  const listOnce = once(list);
  return (position) => listOnce()[position]!;
}

/** A span is two numbers: the gap before it, and its length with its kind. */
export function readSpans(packed: string): Span[] {
  const numbers = readNumbers(packed);
  const spans: Span[] = [];
  for (let at = 0, next = 0, position = 0; at < numbers.length;) {
    const first = next + numbers[at++]!;
    const kind = numbers[at]! % SPAN_KINDS;
    next = first + (numbers[at++]! - kind) / SPAN_KINDS + 1;
    spans.push([first, next - 1, kind, position]);
    position += kind === EACH ? next - first : kind === SHARED ? 1 : 0;
  }
  return spans;
}

export function textGetter(
  packed: string,
  read: Reader,
  fallback?: Value,
  compute?: (codePoint: number) => string,
): (codePoint: number) => Value | undefined {
  const spans = readSpans(packed);
  return (codePoint) => {
    for (let low = 0, high = isCodePoint(codePoint) ? spans.length : 0; low < high;) {
      const middle = (low + high) >> 1;
      const span = spans[middle]!;
      if (codePoint < span[0]) high = middle;
      else if (codePoint > span[1]) low = middle + 1;
      else if (span[2] === COMPUTED) return compute!(codePoint);
      else return read(span[2] === EACH ? span[3] + codePoint - span[0] : span[3]);
    }
    return fallback;
  };
}

export function textEntries(packed: string, read: Reader, compute?: (codePoint: number) => string): Entry[] {
  const entries: Entry[] = [];
  for (const [first, last, kind, position] of readSpans(packed)) {
    if (kind === SHARED) entries.push(entry(first, last, read(position)));
    else
      for (let at = first; at <= last; at++)
        entries.push(entry(at, at, kind === EACH ? read(position + at - first) : compute!(at)));
  }
  return entries;
}
