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

/** The fields after the name, of a row without mappings, and its line end. */
const PLAIN_TAIL = /^;\w+;\d+;\w+;;;;;[NY];;;;;\n$/;

/** A row that may stand for the rows after it too. */
export interface MergedLine extends RangeLine {
  /** The text of those rows. */
  continued?: string;
}

/**
 * The lines of UnicodeData.txt. Three rows in four differ from the one before only in their name, and just lengthen its
 * range, which cuts the time to a third. Gives `undefined` for rows out of order, whose errors must name exact lines.
 */
export function mergedLines(text: string, location: string): MergedLine[] | undefined {
  const lines: MergedLine[] = [];
  const head = /[0-9A-F]{4,5};[^;#<\s][^;#<\n]*/y;
  for (let start = 0, number = 1; start < text.length; number++) {
    const end = text.indexOf("\n", start) + 1 || text.length + 1;
    const raw = text.slice(start, end - 1);
    start = end;
    const line = splitLine(raw, number, location);
    if (!line || line.missing) continue;
    const row: MergedLine = withRange(line);
    if (lines.length > 0 && row.first <= lines.at(-1)!.last) return undefined;
    lines.push(row);

    const tail = text.slice(end - 1 - raw.length + raw.indexOf(";", raw.indexOf(";") + 1), end);
    if (row.first !== row.last || !PLAIN_TAIL.test(tail) || raw.includes("<")) continue;
    for (head.lastIndex = start; head.test(text) && text.startsWith(tail, head.lastIndex); head.lastIndex = start) {
      if (parseInt(text.slice(start, start + 5), 16) !== row.last + 1) break;
      start = head.lastIndex + tail.length;
      row.last++;
      number++;
    }
    if (start > end) row.continued = text.slice(end, start - 1);
  }
  return lines;
}

/** The names in the rows that a merged one stands for, after its own. */
export function continuedNames({ continued }: MergedLine): string[] {
  return continued?.split("\n").map((raw) => raw.split(";", 2)[1]!.trimEnd()) ?? [];
}
