import type { PipelineDependency } from "../../pipeline/dependency.ts";
import type { PipelineRouteDefinition, ResolveContext } from "../../pipeline/route.ts";
import { parsePropertyAliases, parseValueAliases } from "../aliases.ts";
import type { Names, ValueAliasData, VersionAliases } from "../aliases.ts";
import { fieldOf, splitLine, splitLines, withRange } from "../lines.ts";
import type { DataLine } from "../lines.ts";
import type { Run } from "../runs.ts";
import { builtinRoute, TRUSTED } from "./support.ts";
import { officialFile } from "../official-file.ts";
import type { Scanner } from "./support.ts";

/** A route that outputs nothing, and makes one artifact of one optional file. */
export interface HelperRoute<Value> {
  route: PipelineRouteDefinition;
  dependency: PipelineDependency;
  key: string;
  read(context: ResolveContext): Value | undefined;
}

function helperRoute<Value>(
  id: string,
  file: string,
  scan: Scanner<DataLine>,
  make: (lines: readonly DataLine[]) => Value,
): HelperRoute<Value> {
  const key = `${id}:table`;
  return {
    key,
    dependency: `artifact:${id}:table`,
    read: (context) => (context.hasArtifact(key) ? context.getArtifact<Value>(key as never) : undefined),
    route: builtinRoute({
      id,
      filter: officialFile(file),
      emits: { table: TRUSTED },
      provides: [],
      scan,
      resolve(context, lines) {
        context.emitArtifact("table", make(lines));
        return [];
      },
    }),
  };
}

export const propertyAliases: HelperRoute<Names[]> = helperRoute(
  "ucd-property-aliases",
  "PropertyAliases.txt",
  splitLines,
  parsePropertyAliases,
);

export const valueAliases: HelperRoute<ValueAliasData> = helperRoute(
  "ucd-value-aliases",
  "PropertyValueAliases.txt",
  splitLines,
  parseValueAliases,
);

/** Some 20 lines among 45,000, so the others are only counted. */
function linesWithStar(text: string, location: string): DataLine[] {
  const lines: DataLine[] = [];
  let star = text.indexOf("*");
  for (let start = 0, number = 1; star >= 0; number++) {
    const end = text.indexOf("\n", start) + 1 || text.length + 1;
    if (star < end) {
      const line = splitLine(text.slice(start, end - 1), number, location);
      if (line) lines.push(line);
      star = text.indexOf("*", end);
    }
    start = end;
  }
  return lines;
}

/** The ranges whose names are made from the code point. The file's other rows repeat UnicodeData.txt. */
export const namePatterns: HelperRoute<Run[]> = helperRoute(
  "ucd-name-patterns",
  "DerivedName.txt",
  linesWithStar,
  (lines) =>
    lines
      .map((line) => withRange(line))
      .map((line) => ({ first: line.first, last: line.last, value: fieldOf(line, 1) })),
);

export function readAliases(context: ResolveContext): VersionAliases {
  return { version: context.version, properties: propertyAliases.read(context), values: valueAliases.read(context) };
}
