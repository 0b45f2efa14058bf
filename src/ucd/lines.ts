import { DataError } from "../support/errors.ts";
import { LAST_CODE_POINT } from "./runs.ts";
import type { Range } from "./runs.ts";

/** A line that holds data, split as UAX #44 says in "File Format Conventions". */
export interface DataLine {
  /** Trimmed. */
  fields: string[];
  /** It is an `@missing` line, which gives a default. */
  missing: boolean;
  location: string;
  number: number;
  text: string;
}

const MISSING = /^\s*#\s*@missing\s*:/i;
const SPACE_AT_FIELD_EDGE = /[^\S ]|^ | ;|; | $/;

/** Gives `undefined` for a blank line, a plain comment, or a spreadsheet's row of empty fields. */
export function splitLine(line: string, number: number, location: string): DataLine | undefined {
  let text = line;
  let missing = false;
  const comment = text.indexOf("#");
  if (comment >= 0) {
    missing = text.includes("@") && MISSING.test(text);
    text = missing ? text.replace(MISSING, "").split("#", 1)[0]! : text.slice(0, comment);
  }
  const fields = text.split(";");
  if (SPACE_AT_FIELD_EDGE.test(text))
    for (let index = 0; index < fields.length; index++) fields[index] = fields[index]!.trim();
  return fields[0] === "" && !missing && !fields.some(Boolean)
    ? undefined
    : { fields, missing, location, number, text };
}

/** A file with a row for each code point stays below both, and one at the limits is read within a heap of 1 GB. */
const LIMITS: [what: string, sign: string, limit: number][] = [
  ["lines", "\n", 2_000_000],
  ["semicolons", ";", 16_000_000],
];

/** Refuses a file whose rows would not fit in memory. */
export function checkRowCount(text: string, location: string): void {
  for (const [what, sign, limit] of LIMITS) {
    if (text.length <= limit) continue;
    for (let count = 0, at = text.indexOf(sign); at >= 0; at = text.indexOf(sign, at + 1))
      if (++count > limit) throw new DataError(`the file is over the limit of ${limit} ${what}`, location);
  }
}

export function splitLines(text: string, location: string): DataLine[] {
  const lines: DataLine[] = [];
  let number = 0;
  for (const raw of text.split("\n")) {
    const line = splitLine(raw, ++number, location);
    if (line) lines.push(line);
  }
  return lines;
}

const DEFAULT_IN_PROSE = /^(#\s*All code points not explicitly listed for (\w+)[ \t]*\n)#\s*have the value (\w+).*/gm;

/** Before Unicode 5.0, files state defaults in a set phrase, and that of Script is Common. This makes `@missing` lines. */
export function withStatedDefaults(text: string): string {
  return /@missing/i.test(text) ? text : text.replace(DEFAULT_IN_PROSE, "$1# @missing: 0000..10FFFF; $2; $3");
}

/** Shortens text from a file for a message. */
export function excerpt(text: string): string {
  const trimmed = text.trim();
  return trimmed.length > 120 ? `${trimmed.slice(0, 120)}…` : trimmed;
}

export function lineError(line: Pick<DataLine, "location" | "number" | "text">, problem: string): DataError {
  return new DataError(`${problem}\n  ${excerpt(line.text)}`, line.location, line.number);
}

/** A field that has to be there. */
export function fieldOf(line: DataLine, index: number, mayBeEmpty = false): string {
  const field = line.fields[index];
  if (field === undefined || (field === "" && !mayBeEmpty)) throw lineError(line, `field ${index + 1} is missing`);
  return field;
}

/** Makes the error for a fault in some text. */
export type Blame = (problem: string) => Error;

/** The UCD writes four to six digits. Other data, which may have fewer, is read with `minDigits` 1. */
export function parseCodePoint(text: string, blame: Blame, minDigits = 4): number {
  if (text.length < minDigits || !/^[0-9A-Fa-f]{1,8}$/.test(text)) {
    const hint = /[\t,"]/.test(text) ? "; fields are separated by semicolons, and have no quotes" : "";
    throw blame(`"${excerpt(text)}" is not a code point${hint}`);
  }
  const codePoint = parseInt(text, 16);
  if (codePoint > LAST_CODE_POINT) throw blame(`the code point ${text} is past 10FFFF`);
  return codePoint;
}

export function parseRange(text: string, blame: Blame, minDigits = 4): Range {
  const dots = text.indexOf("..");
  const first = parseCodePoint(dots < 0 ? text : text.slice(0, dots).trimEnd(), blame, minDigits);
  const last = dots < 0 ? first : parseCodePoint(text.slice(dots + 2).trimStart(), blame, minDigits);
  if (last < first) throw blame(`the range ${text} ends before it starts`);
  return [first, last];
}

export function parseSequence(text: string, blame: Blame, minDigits = 4): number[] {
  return text === "" ? [] : text.split(/\s+/).map((part) => parseCodePoint(part, blame, minDigits));
}

export function blameLine(line: Pick<DataLine, "location" | "number" | "text">): Blame {
  return (problem) => lineError(line, problem);
}

/** A line about the code points `first` to `last`. */
export interface RangeLine extends DataLine {
  first: number;
  last: number;
}

const PLAIN_RANGE = /^[0-9A-F]{4,5}(?:\.\.[0-9A-F]{4,5})?$/;

export function withRange(line: DataLine, minDigits?: number): RangeLine {
  const { fields, missing, location, number, text } = line;
  const range = fields[0]!;
  let first = parseInt(range, 16);
  let last = range.length > 6 ? parseInt(range.slice(range.indexOf(".") + 2), 16) : first;
  // Nearly every row is plain, and most are read before the engine has compiled this code, when each call counts.
  if (last < first || !PLAIN_RANGE.test(range)) [first, last] = parseRange(range, blameLine(line), minDigits);
  return { fields, missing, location, number, text, first, last };
}
