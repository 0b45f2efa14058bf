import { lineError, withRange } from "./lines.ts";
import type { DataLine, RangeLine } from "./lines.ts";

const FIELD_COUNT = 15;
const RANGE_END = /^<(.+?),\s*(First|Last)>$/i;

/** The rows of UnicodeData.txt, with each First/Last pair as one row whose name is `<label>`. */
export function joinRanges(lines: readonly DataLine[]): RangeLine[] {
  const rows: RangeLine[] = [];
  const ends: { row: RangeLine; label: string; opens: boolean }[] = [];
  for (const line of lines) {
    if (line.missing) continue;
    const row = withRange(line);
    const { fields } = row;
    if (fields.length < FIELD_COUNT || (fields.length > FIELD_COUNT && fields.slice(FIELD_COUNT).some(Boolean))) {
      throw lineError(
        line,
        `${fields.length < FIELD_COUNT ? "a field is missing: " : ""}the row has ${fields.length} fields, not ${FIELD_COUNT}`,
      );
    }
    const end = fields[1]!.startsWith("<") ? RANGE_END.exec(fields[1]!) : null;
    if (end) ends.push({ row, label: end[1]!, opens: end[2]!.toLowerCase() === "first" });
    else rows.push(row);
  }

  // Paired by code point, so that the order of rows doesn't matter; a repeated row counts once.
  const sorted = [...new Map(ends.map((end) => [end.row.fields.join(), end])).values()].toSorted(
    (a, b) => a.row.first - b.row.first || Number(b.opens) - Number(a.opens),
  );
  for (let index = 0; index < sorted.length; index += 2) {
    const { row, label, opens } = sorted[index]!;
    const closing = sorted[index + 1];
    if (!opens) throw lineError(row, `<${label}, Last> has no First before it`);
    if (!closing || closing.opens || closing.label !== label)
      throw lineError(row, `<${label}, First> has no Last after it`);
    if (closing.row.fields.slice(2, FIELD_COUNT).join() !== row.fields.slice(2, FIELD_COUNT).join()) {
      throw lineError(closing.row, `this row disagrees with its First, on line ${row.number}`);
    }
    rows.push({ ...row, last: closing.row.last, fields: row.fields.with(1, `<${label}>`) });
  }
  return rows.sort((a, b) => a.first - b.first);
}
