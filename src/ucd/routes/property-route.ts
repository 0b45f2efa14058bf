import type { PipelineDependency } from "../../pipeline/dependency.ts";
import { DataError } from "../../support/errors.ts";
import type { PipelineRouteDefinition, ResolveContext } from "../../pipeline/route.ts";
import { findPropertyNames } from "../aliases.ts";
import { canonicalJson, everywhere } from "../canonical.ts";
import { specOf } from "../catalogue.ts";
import type { PropertySpec, Reading } from "../catalogue.ts";
import { splitLines, withRange, withStatedDefaults } from "../lines.ts";
import type { DataLine } from "../lines.ts";
import type { PropertyJson } from "../property-json.ts";
import { joinRanges, mergedLines } from "../unicode-data.ts";
import { namePatterns, propertyAliases, readAliases, valueAliases } from "./helpers.ts";
import {
  readCombiningClass,
  readDecompositionType,
  readEnumerated,
  readFlag,
  readScriptExtensions,
} from "./read-enumerated.ts";
import {
  readCaseFolding,
  readDecomposition,
  readMapping,
  readSimpleTitlecase,
  readSpecialCasing,
} from "./read-mappings.ts";
import { readNumeric } from "./read-numeric.ts";
import { readEmojiStrings, readSequences } from "./read-sequences.ts";
import { readName, readNameAlias, readText } from "./read-text.ts";
import type { Reader } from "./reader.ts";
import { linesOf } from "./shared-file.ts";
import { builtinRoute, officialFile, scanOnce } from "./support.ts";

const READERS: Record<Reading, Reader<never>> = {
  flag: readFlag,
  enumerated: readEnumerated,
  "combining-class": readCombiningClass,
  "script-extensions": readScriptExtensions,
  numeric: readNumeric,
  mapping: readMapping,
  "case-folding": readCaseFolding,
  "simple-titlecase": readSimpleTitlecase,
  "special-casing": readSpecialCasing,
  "decomposition-type": readDecompositionType,
  decomposition: readDecomposition,
  text: readText,
  name: readName,
  "name-alias": readNameAlias,
  "emoji-strings": readEmojiStrings,
  sequences: readSequences,
};

const scanLines = scanOnce(splitLines);
const scanRanges = scanOnce((text, location) =>
  splitLines(withStatedDefaults(text), location).map((line) => withRange(line)),
);
const scanUnicodeData = scanOnce((text, location) =>
  joinRanges(mergedLines(text, location) ?? splitLines(text, location)),
);

function resolveProperty(spec: PropertySpec, context: ResolveContext, lines: readonly DataLine[]): PropertyJson[] {
  const aliases = needsValueAliases(spec)
    ? readAliases(context)
    : { version: context.version, properties: propertyAliases.read(context) };
  const names = findPropertyNames(spec.name, aliases) ?? {
    name: spec.name,
    builtinName: undefined,
    aliases: [spec.name],
    listed: false,
  };
  if (!lines.some((line) => !line.missing))
    throw new DataError("the file has no data rows; it may have been cut short", context.location);
  const own = spec.shared ? linesOf(lines, names, aliases) : lines;
  if (own.length === 0) return [];

  const base = spec.base === undefined ? undefined : context.getRouteData<PropertyJson>(spec.base)[0];
  if (spec.base !== undefined && !base) {
    throw new Error(
      `${names.name} of Unicode ${context.version} also needs ${specOf(spec.base)!.file}, which no source has`,
    );
  }
  const missing = own.filter((line) => line.missing) as never[];
  const rows = (missing.length > 0 ? own.filter((line) => !line.missing) : own) as never[];
  const defaults = spec.fallback === undefined ? [] : [everywhere(spec.fallback)];
  const parts = READERS[spec.reading]({ spec, names, aliases, rows, missing, base, context });
  return [canonicalJson({ version: context.version, property: names.name, file: spec.file, defaults, ...parts })];
}

function needsValueAliases({ kind }: PropertySpec): boolean {
  return kind === "enumerated";
}

function scannerFor({ file, kind }: PropertySpec): typeof scanLines {
  if (file === "UnicodeData.txt") return scanUnicodeData;
  return kind === "strings" || kind === "sequences" ? scanLines : scanRanges;
}

/** The route of a property. It outputs nothing where a shared file has no row of it. */
export function propertyRoute(spec: PropertySpec, id = spec.name): PipelineRouteDefinition {
  const depends: PipelineDependency[] = [propertyAliases.dependency];
  if (needsValueAliases(spec)) depends.push(valueAliases.dependency);
  if (spec.reading === "name") depends.push(namePatterns.dependency);
  if (spec.base !== undefined) depends.push(`route:${spec.base}`);
  return builtinRoute<DataLine>({
    id,
    filter: officialFile(spec.file),
    depends,
    provides: [spec.name],
    scan: scannerFor(spec),
    resolve: (context, lines) => resolveProperty(spec, context, lines),
  });
}
