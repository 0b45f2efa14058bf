import type { PipelineDependency } from "../../pipeline/dependency.ts";
import { hasOfficialHeader } from "../../store/whole.ts";
import { DataError } from "../../support/errors.ts";
import type { PipelineRouteDefinition, ResolveContext } from "../../pipeline/route.ts";
import { findPropertyNames } from "../aliases.ts";
import { canonicalJson, everywhere } from "../canonical.ts";
import { specOf, tooOldFor } from "../catalogue.ts";
import type { PropertySpec, Reading } from "../catalogue.ts";
import { splitLines, withRange, withStatedDefaults } from "../lines.ts";
import type { DataLine } from "../lines.ts";
import type { PropertyJson } from "../property-json.ts";
import { unicodeDataRows } from "../unicode-data.ts";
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
import { readConfusables, readIdentifierType, readIdnaMapping } from "./read-security.ts";
import { readEmojiQualification, readEmojiStrings, readSequences } from "./read-sequences.ts";
import { readName, readNameAlias, readText } from "./read-text.ts";
import type { Reader } from "./reader.ts";
import { blocksOf, linesOf } from "./shared-file.ts";
import { builtinRoute, scanOnce } from "./support.ts";
import { officialFile } from "../official-file.ts";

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
  "identifier-type": readIdentifierType,
  confusables: readConfusables,
  "idna-mapping": readIdnaMapping,
  "emoji-qualification": readEmojiQualification,
};

const scanLines = scanOnce(splitLines);
const scanRanges = scanOnce((text, location) =>
  splitLines(withStatedDefaults(text), location).map((line) => withRange(line)),
);
const scanBlocks = scanOnce((text, location) => blocksOf(withStatedDefaults(text), location));
const scanUnicodeData = scanOnce(unicodeDataRows);

function resolveProperty(
  spec: PropertySpec,
  context: ResolveContext,
  lines: readonly DataLine[],
  ownBase?: PropertyJson,
): PropertyJson[] {
  const tooOld = tooOldFor(spec, context.version);
  if (tooOld) throw new Error(tooOld);
  const aliases = needsValueAliases(spec)
    ? readAliases(context)
    : { version: context.version, properties: propertyAliases.read(context) };
  const names = findPropertyNames(spec.name, aliases) ?? {
    name: spec.name,
    builtinName: undefined,
    aliases: [spec.name],
    listed: false,
  };
  const own = spec.shared ? linesOf(lines, names, aliases) : lines;
  if (own.length === 0) return [];

  const base = spec.base === undefined ? undefined : (ownBase ?? context.getRouteData<PropertyJson>(spec.base)[0]);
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

function takesDefaults({ reading }: PropertySpec): boolean {
  return reading === "flag" || reading === "enumerated" || reading === "identifier-type";
}

function needsValueAliases({ kind, values }: PropertySpec): boolean {
  return kind === "enumerated" && !values;
}

function scannerFor({ file, kind, field, shared }: PropertySpec): typeof scanLines {
  if (kind === "strings" || kind === "sequences") return scanLines;
  if (file !== "UnicodeData.txt") return shared ? scanBlocks : scanRanges;
  const isEnumerated = kind === "enumerated" || kind === "integer" || kind === "binary";
  return isEnumerated ? (text, location) => unicodeDataRows(text, location, field) : scanUnicodeData;
}

/** The route of a property. It outputs nothing where a shared file has no row of it. `ownBase` stands in for `spec.base`. */
export function propertyRoute(spec: PropertySpec, id = spec.name, ownBase?: PropertyJson): PipelineRouteDefinition {
  const depends: PipelineDependency[] = [propertyAliases.dependency];
  if (needsValueAliases(spec)) depends.push(valueAliases.dependency);
  if (spec.reading === "name") depends.push(namePatterns.dependency);
  if (spec.base !== undefined && !ownBase) depends.push(`route:${spec.base}`);
  return builtinRoute<DataLine>({
    id,
    filter: officialFile(spec.file),
    depends,
    provides: [spec.name],
    scan(text, location, file) {
      const lines = scannerFor(spec)(text, location, file);
      // One's own file may say all in @missing lines. An official one with no more than those has lost its rows.
      const hasData =
        lines.some((line) => !line.missing) || (lines.length > 0 && takesDefaults(spec) && !hasOfficialHeader(text));
      if (!hasData) throw new DataError("the file has no data rows; it may have been cut short", location);
      return lines;
    },
    resolve: (context, lines) => resolveProperty(spec, context, lines, ownBase),
  });
}
