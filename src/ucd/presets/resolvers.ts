import type { ResolveContext } from "../../pipeline/route.ts";
import { sortByPosition } from "../../pipeline/row.ts";
import type { ParsedRow, RunContext } from "../../pipeline/row.ts";
import type { PropertyDefault, PropertyEntry, PropertyJson } from "../property-json.ts";
import { ALL_CODE_POINTS } from "../runs.ts";
import type { MissingLine } from "./parsers.ts";

export interface PropertyJsonResolverOptions {
  /** By default, the `property` of the rows, with one output for each; else the file's name without its extension. */
  property?: string;
  /**
   * Whether `@missing` lines become `defaults`.
   * @default true
   */
  includeDefaults?: boolean;
}

export type PropertyJsonResolver = (
  context: Pick<ResolveContext, "version" | "file">,
  rows: AsyncIterable<ParsedRow>,
) => Promise<PropertyJson[]>;

/** A resolver, by the types of the pre-built artifacts that it reads. */
export type ResolverFn<Artifacts = Record<string, unknown>, Output = PropertyJson[]> = (
  context: Omit<ResolveContext<never, Record<never, never>>, "getArtifact"> &
    RunContext & { getArtifact<Id extends keyof Artifacts & string>(id: Id): Artifacts[Id] },
  rows: AsyncIterable<ParsedRow>,
) => Promise<Output>;

function entryOf({ kind, start, end, codePoint, sequence }: ParsedRow, value: PropertyEntry["value"]): PropertyEntry {
  return kind === "range"
    ? { range: `${start}..${end}`, value }
    : kind === "sequence"
      ? { sequence, value }
      : { codePoint, value };
}

function contentOf(rows: ParsedRow[]): { entries: PropertyEntry[]; defaults: PropertyDefault[] } {
  const named = rows[0]?.property;
  if (named !== undefined && rows.every(({ property, value }) => property === named && (value ?? named) === named)) {
    return { entries: rows.map((row) => entryOf(row, "Y")), defaults: [{ range: ALL_CODE_POINTS, value: "N" }] };
  }
  const missing = (rows.find((row) => row.meta?.missing)?.meta?.missing ?? []) as MissingLine[];
  return {
    entries: rows.flatMap((row) => (row.value === undefined || row.meta?.isDefault ? [] : entryOf(row, row.value))),
    defaults: missing
      .filter(({ property }) => (property ?? named) === named)
      .map(({ range, value }) => ({ range, value })),
  };
}

/** Makes a resolver that turns rows into a `PropertyJson`. Rows that only name a property make a binary one. */
export function createPropertyJsonResolver({
  property,
  includeDefaults = true,
}: PropertyJsonResolverOptions = {}): PropertyJsonResolver {
  return async ({ version, file }, rows) => {
    const byFile = file.name.replace(/\.[^.]*$/, "");
    const groups = new Map<string, ParsedRow[]>();
    for await (const row of rows) {
      if (row.kind === "alias") continue;
      const name = property ?? row.property ?? byFile;
      if (!groups.get(name)?.push(row)) groups.set(name, [row]);
    }
    if (groups.size === 0) groups.set(property ?? byFile, []);
    return [...groups].map(([name, group]) => {
      const { entries, defaults } = contentOf(group);
      const json = { version, property: name, file: file.name, entries: sortByPosition(entries) };
      return includeDefaults && defaults.length > 0 ? { ...json, defaults } : json;
    });
  };
}

export const propertyJsonResolver: PropertyJsonResolver = createPropertyJsonResolver();
