import { lineError, splitLine, splitLines, withRange } from "./lines.ts";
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

/** A row that may stand for the rows after it too. */
export interface MergedLine extends RangeLine {
  /** The text of those rows. */
  continued?: string;
}

/** The code point and name of a row that is no end of a range. */
const HEAD = String.raw`[0-9A-F]{4,5};[^;#<\s][^;#<\n]*`;
const FIELD = String.raw`;[^;#\n]*`;
const DECOMPOSITION = 5;

/** Matches whole rows that agree in one field, or in all after the name. The limit spares the engine's stack. */
function alikeRows(field: number | undefined): RegExp {
  if (field === undefined)
    return new RegExp(String.raw`${HEAD}(;\w+;\d+;\w+;;;;;[NY];;;;;\n)(?:${HEAD}\1){0,999}`, "y");
  const before = HEAD + FIELD.repeat(field - 2);
  const rest = `${FIELD.repeat(FIELD_COUNT - field)}\\n`;
  // A decomposition's type shows in its start: a tag, a digit or nothing.
  const key = field === DECOMPOSITION ? String.raw`;<\w+>|;[;0-9A-F]` : `${FIELD};`;
  return new RegExp(`${before}(?=(${key}))${rest}(?:${before}(?=\\1)${rest}){0,999}`, "y");
}

/**
 * The lines of UnicodeData.txt. Three rows in four differ from the one before only in their name, and just lengthen its
 * range, which cuts the time to a third. With `field`, only the enumerated value there need agree, as it does in nine
 * rows of ten. Gives `undefined` for rows out of order, whose errors must name exact lines.
 */
export function mergedLines(text: string, location: string, field?: number): MergedLine[] | undefined {
  const lines: MergedLine[] = [];
  const alike = alikeRows(field);
  for (let start = 0, number = 1, alikeUntil = 0, last = -1; start < text.length; number++) {
    if (start >= alikeUntil) {
      alike.lastIndex = start;
      if (alike.test(text)) alikeUntil = alike.lastIndex;
    }
    const end = text.indexOf("\n", start) + 1 || text.length + 1;
    const line = splitLine(text.slice(start, end - 1), number, location);
    start = end;
    if (!line || line.missing) continue;
    const row: MergedLine = withRange(line);
    if (row.first <= last) return undefined;
    lines.push(row);

    for (; start < alikeUntil && parseInt(text.slice(start, start + 5), 16) === row.last + 1; number++) {
      start = text.indexOf("\n", start) + 1;
      row.last++;
    }
    if (start > end) row.continued = text.slice(end, start - 1);
    last = row.last;
  }
  return lines;
}

/** The rows of UnicodeData.txt. With `field`, nothing holds for all of a row's range but the enumerated value there. */
export function unicodeDataRows(text: string, location: string, field?: number): RangeLine[] {
  return joinRanges(mergedLines(text, location, field) ?? splitLines(text, location));
}

/** The names in the rows that a merged one stands for, after its own. */
export function continuedNames({ continued }: MergedLine): string[] {
  return continued?.split("\n").map((raw) => raw.split(";", 2)[1]!.trimEnd()) ?? [];
}
