import type { ParseContext, ParsedRow } from "../../pipeline/row.ts";
import { memo } from "../../support/memo.ts";
import { stack } from "../canonical.ts";
import { blameLine, checkRowCount, fieldOf, parseSequence, splitLine, withRange } from "../lines.ts";
import type { DataLine } from "../lines.ts";
import type { PropertyDefault, PropertyValue } from "../property-json.ts";
import { toHex } from "../runs.ts";
import type { Run } from "../runs.ts";
import { joinRanges } from "../unicode-data.ts";

/** An `@missing` line, as rows carry it in `meta.missing`. */
export interface MissingLine extends PropertyDefault {
  property?: string;
}

async function* dataLines(context: ParseContext): AsyncIterable<DataLine> {
  const location = context.location ?? context.file.path;
  checkRowCount(await context.readContent(), location);
  let number = 0;
  for await (const text of context.readLines()) {
    const line = splitLine(text, ++number, location);
    if (line) yield line;
  }
}

/** The fields from `start` on: one as a string, more as an array. A closing semicolon adds none. */
function valueOf({ fields }: DataLine, start: number): PropertyValue | undefined {
  const rest = fields.slice(start, Math.max(start + 1, fields.findLastIndex(Boolean) + 1));
  return rest.length > 1 ? rest : rest[0];
}

function positionOf(line: DataLine): Pick<ParsedRow, "kind" | "start" | "end" | "codePoint"> {
  withRange(line, 1);
  const [start, end] = line.fields[0]!.split("..").map((part) => part.trim());
  return end === undefined ? { kind: "point", codePoint: start } : { kind: "range", start, end };
}

/**
 * `@missing` lines are no rows, since they overlap the real ones. Every row carries all of the file's in
 * `meta.missing`, so that they outlive a filter. Only a property that has no row gets rows for them, with
 * `meta.isDefault`.
 */
async function* parseRows(
  context: ParseContext,
  read: (line: DataLine) => Omit<ParsedRow, "sourceFile">,
): AsyncIterable<ParsedRow> {
  const sourceFile = context.file.path;
  const missing: MissingLine[] = [];
  const withoutRows = new Map<string | undefined, Run[]>();
  for await (const line of dataLines(context)) {
    if (!line.missing) continue;
    const { first, last } = withRange(line, 1);
    const { property, value = fieldOf(line, 1) } = read(line);
    missing.push({ range: `${toHex(first)}..${toHex(last)}`, value, ...(property !== undefined && { property }) });
    memo(withoutRows, property, () => []).push({ first, last, value });
  }
  for await (const line of dataLines(context)) {
    if (line.missing) continue;
    const row = read(line);
    withoutRows.delete(row.property);
    yield { sourceFile, ...row, ...(missing.length > 0 && { meta: { missing } }) };
  }
  for (const [property, runs] of withoutRows) {
    for (const { first, last, value } of stack(runs)) {
      const named = property === undefined ? {} : { property };
      yield {
        sourceFile,
        kind: "range",
        start: toHex(first),
        end: toHex(last),
        ...named,
        value,
        meta: { missing, isDefault: true },
      };
    }
  }
}

/** For `0041..005A ; AL`. With further fields, `value` is an array of them all. */
export function standardParser(context: ParseContext): AsyncIterable<ParsedRow> {
  return parseRows(context, (line) => ({ ...positionOf(line), value: valueOf(line, 1) ?? fieldOf(line, 1) }));
}

/** For `094D ; InCB ; Linker`. A binary property's row, which has no third field, has its name as `value` too. */
export function multiPropertyParser(context: ParseContext): AsyncIterable<ParsedRow> {
  return parseRows(context, (line) => ({
    ...positionOf(line),
    property: fieldOf(line, 1),
    value: valueOf(line, 2) ?? line.fields[1],
  }));
}

/** For `0023 FE0F ; text style`. A range, as emoji-sequences.txt has them, stays a range. */
export function sequenceParser(context: ParseContext): AsyncIterable<ParsedRow> {
  return parseRows(context, (line) => {
    const value = valueOf(line, 1) ?? fieldOf(line, 1);
    if (line.fields[0]!.includes("..")) return { ...positionOf(line), value };
    parseSequence(fieldOf(line, 0), blameLine(line), 1);
    return { kind: "sequence", sequence: line.fields[0]!.split(/\s+/), value };
  });
}

const UNICODE_DATA_FIELDS = [
  "characterName",
  "generalCategory",
  "canonicalCombiningClass",
  "bidiClass",
  "decompositionMapping",
  "decimalValue",
  "digitValue",
  "numericValue",
  "bidiMirrored",
  "unicode1Name",
  "isoComment",
  "simpleUppercaseMapping",
  "simpleLowercaseMapping",
  "simpleTitlecaseMapping",
] as const;

export interface UnicodeDataRow extends ParsedRow {
  /** The General_Category. */
  value: string;
  meta: Record<(typeof UNICODE_DATA_FIELDS)[number] | "numericType", string>;
}

/** For UnicodeData.txt. A First/Last pair is one range, whose `characterName` is its label. */
export async function* unicodeDataParser(context: ParseContext): AsyncIterable<UnicodeDataRow> {
  const lines: DataLine[] = [];
  for await (const line of dataLines(context)) lines.push(line);
  for (const { first, last, fields } of joinRanges(lines)) {
    const meta = Object.fromEntries(
      UNICODE_DATA_FIELDS.map((name, index) => [name, fields[index + 1]]),
    ) as UnicodeDataRow["meta"];
    meta.numericType = meta.decimalValue ? "Decimal" : meta.digitValue ? "Digit" : meta.numericValue ? "Numeric" : "";
    if (first !== last) meta.characterName = meta.characterName.replace(/^<|>$/g, "");
    const position =
      first === last
        ? { kind: "point" as const, codePoint: toHex(first) }
        : { kind: "range" as const, start: toHex(first), end: toHex(last) };
    yield { sourceFile: context.file.path, ...position, value: meta.generalCategory, meta };
  }
}
