import { lineError, splitLine, withRange } from "./lines.ts";
import type { DataLine, RangeLine } from "./lines.ts";

const FIELD_COUNT = 15;
const RANGE_END = /^<(.+?),\s*(First|Last)>$/i;

/** The rows of UnicodeData.txt, with each First/Last pair as one row whose name is `<label>`. */
export function joinRanges(lines: readonly (DataLine | RangeLine)[]): RangeLine[] {
  const rows: RangeLine[] = [];
  const ends: { row: RangeLine; label: string; opens: boolean }[] = [];
  for (const line of lines) {
    if (line.missing) continue;
    const row = "first" in line ? line : withRange(line);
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

/** The fields after the name, of a row without mappings. */
const PLAIN_TAIL = /^;\w+;\d+;\w+;;;;;[NY];;;;;$/;

/**
 * The lines of UnicodeData.txt for a reader that needs no names. Rows that only continue the one before, which are
 * three in four, lengthen its range. Gives `undefined` for rows out of order, whose errors must name exact lines.
 */
export function mergedLines(text: string, location: string): RangeLine[] | undefined {
  const lines: RangeLine[] = [];
  const code = /[0-9A-F]{4,5};[^;#<\n]+/y;
  let open: RangeLine | undefined;
  let tail = "";
  for (let start = 0, number = 1; start < text.length; number++) {
    code.lastIndex = start;
    if (
      tail &&
      code.test(text) &&
      text.startsWith(tail, code.lastIndex) &&
      parseInt(text.slice(start, start + 5), 16) === open!.last + 1
    ) {
      open!.last++;
      start = code.lastIndex + tail.length;
      continue;
    }
    const end = text.indexOf("\n", start) + 1 || text.length + 1;
    const raw = text.slice(start, end - 1);
    start = end;
    const line = splitLine(raw, number, location);
    if (!line || line.missing) continue;
    const row = withRange(line);
    if (open && row.first <= open.last) return undefined;
    lines.push((open = row));
    const rest = raw.slice(raw.indexOf(";", raw.indexOf(";") + 1));
    tail = PLAIN_TAIL.test(rest) && !raw.includes("<") ? `${rest}\n` : "";
  }
  return lines;
}
