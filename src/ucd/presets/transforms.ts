import { DataError } from "../../support/errors.ts";
import { sortByPosition } from "../../pipeline/row.ts";
import type { ParsedRow } from "../../pipeline/row.ts";
import type { PipelineTransformDefinition } from "../../pipeline/transform.ts";
import { toHex } from "../runs.ts";
import type { Range } from "../runs.ts";

type RowTransform = PipelineTransformDefinition<ParsedRow, ParsedRow>;

/** The most that a real file expands to is about 1.3 million rows, for DerivedCoreProperties.txt. */
const MAX_EXPANDED_ROWS = 5_000_000;

function normalized(row: ParsedRow): ParsedRow {
  const tidy = (hex: string): string => toHex(parseInt(hex, 16));
  const copy = { ...row };
  for (const field of ["start", "end", "codePoint"] as const)
    if (row[field] !== undefined) copy[field] = tidy(row[field]);
  if (row.sequence) copy.sequence = row.sequence.map(tidy);
  return copy;
}

function rangeOf({ kind, start, end }: ParsedRow): Range | undefined {
  return kind === "range" && start !== undefined && end !== undefined
    ? [parseInt(start, 16), parseInt(end, 16)]
    : undefined;
}

/** In numeric order. It has to hold all rows. */
export const sortByCodePoint: RowTransform = {
  id: "sort-by-code-point",
  async *fn(_context, rows) {
    const all: ParsedRow[] = [];
    for await (const row of rows) all.push(row);
    yield* sortByPosition(all);
  },
};

/** Writes code points as upper-case hex of four or more digits. */
export const normalizeCodePoints: RowTransform = {
  id: "normalize-code-points",
  async *fn(_context, rows) {
    for await (const row of rows) yield normalized(row);
  },
};

/** Turns a range into a row for each of its code points. It counts them first, and so holds all rows. */
export const expandRanges: RowTransform = {
  id: "expand-ranges",
  async *fn({ file }, rows) {
    const all: ParsedRow[] = [];
    let count = 0;
    for await (const row of rows) {
      all.push(row);
      const [first, last] = rangeOf(row) ?? [0, -1];
      count += Math.max(0, last - first + 1);
      if (count > MAX_EXPANDED_ROWS) {
        throw new DataError(
          `with ${row.start}..${row.end}, its ranges expand past the limit of ${MAX_EXPANDED_ROWS} rows`,
          file.path,
        );
      }
    }
    for (const row of all) {
      const range = rangeOf(row);
      if (!range) {
        yield row;
        continue;
      }
      const { start: _start, end: _end, ...rest } = row;
      for (let point = range[0]; point <= range[1]; point++) yield { ...rest, kind: "point", codePoint: toHex(point) };
    }
  },
};

/** Keeps the first row for each position and property. */
export const deduplicateRows: RowTransform = {
  id: "deduplicate-rows",
  async *fn(_context, rows) {
    const seen = new Set<string>();
    for await (const row of rows) {
      const { kind, start, end, codePoint, sequence, property, value } = normalized(row);
      const key = JSON.stringify([kind, start, end, codePoint, sequence, property, kind === "alias" ? value : 0]);
      if (!seen.has(key)) yield row;
      seen.add(key);
    }
  },
};
