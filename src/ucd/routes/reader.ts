import type { ResolveContext } from "../../pipeline/route.ts";
import type { PropertyNames, VersionAliases } from "../aliases.ts";
import { disjoint } from "../canonical.ts";
import type { PropertyParts } from "../canonical.ts";
import type { PropertySpec } from "../catalogue.ts";
import { excerpt, lineError } from "../lines.ts";
import type { DataLine, RangeLine } from "../lines.ts";
import type { PropertyJson, PropertyValue } from "../property-json.ts";
import type { Run } from "../runs.ts";

/** What a reader gets: the lines of one property, and what the version says about it. */
export interface ReaderInput<Line = RangeLine> {
  spec: PropertySpec;
  names: PropertyNames;
  aliases: VersionAliases;
  rows: readonly Line[];
  /** Its `@missing` lines, in file order. */
  missing: readonly Line[];
  /** The property that it builds on, if it has one. */
  base: PropertyJson | undefined;
  context: ResolveContext;
}

/** Without `defaults`, the catalogue's fallback is the default. */
export type Reader<Line = RangeLine> = (
  input: ReaderInput<Line>,
) => Pick<PropertyParts, "runs" | "defaults" | "sequences">;

/** A value that a line gives to some code points. */
export interface Assignment extends Run {
  line: Pick<DataLine, "location" | "number" | "text">;
}

/** The assignments in order. Two that disagree are an error. */
export function settle(assignments: readonly Assignment[]): Run[] {
  return disjoint(assignments, (a, b, at) => {
    const [earlier, later] = a.line.number < b.line.number ? [a, b] : [b, a];
    const show = ({ value }: Run): string => `"${excerpt([value].flat().join(" "))}"`;
    return lineError(later.line, `${at} is ${show(later)} here, but ${show(earlier)} on line ${earlier.line.number}`);
  });
}

/** The runs that rows give, leaving out the rows for which `valueOf` gives nothing. */
export function runsFrom(rows: readonly RangeLine[], valueOf: (line: RangeLine) => PropertyValue | undefined): Run[] {
  const assignments: Assignment[] = [];
  for (const line of rows) {
    const value = valueOf(line);
    if (value !== undefined) assignments.push({ first: line.first, last: line.last, value, line });
  }
  return settle(assignments);
}
