import type { PropertyEntry, PropertyJson, PropertyKind, PropertyValue } from "../ucd/property-json.ts";
import { defaultOf, type Range, type Run, runsOf } from "../ucd/runs.ts";
import { type Body, sharedExport } from "./body.ts";
import { checkValues } from "./check.ts";
import { sharedImport } from "./inner-import.ts";
import { literal, PURE } from "./literal.ts";
import { mappingBody } from "./mapping-code.ts";
import { SEQUENCE_ENTRIES, sequencesBody, sequencesCode, stringsBody, stringSetCode } from "./sequence-code.ts";
import { binaryBody, membersOf, setCode, withSet } from "./set-code.ts";
import { tableBody } from "./table-code.ts";
import { nameBody, textBody } from "./text-code.ts";

function moduleText(statements: string[]): string {
  // Strings are skipped, as data may hold anything.
  const code = statements.join("\n");
  const used = new Set(Array.from(code.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|\$(\w+)\./g), ([, name]) => name));
  const imports = [...used].flatMap((name) =>
    name ? `import * as $${name} from "${sharedImport(`runtime/${name.replaceAll("_", "-")}`)}";\n` : [],
  );
  return `${imports.join("")}${code}\n`;
}

function enumeratedBody(runs: Run[], fallback: PropertyValue | undefined, convert?: string, lookUp?: string): Body {
  const body = { ...tableBody(runs, fallback, convert, lookUp), extras: ["values"] };
  body.code.push(...sharedExport("values", "$values.valuesOf(results)"));
  const isSet = fallback === undefined && runs.every((run) => run.value === "Y");
  return isSet ? withSet(body, membersOf(runs)) : body;
}

const isByte = (value: PropertyValue | undefined): boolean => /^\d+$/.test(String(value)) && Number(value) < 256;

function bodyOf(json: PropertyJson, kind: PropertyKind, nameAliases: PropertyJson | undefined): Body {
  const runs = runsOf(json);
  const fallback = defaultOf(json);
  switch (kind) {
    case "binary":
      return binaryBody(runs, fallback);
    case "enumerated":
      return enumeratedBody(runs, fallback);
    case "integer":
      return enumeratedBody(runs, fallback, "Number");
    case "number":
      if (isByte(fallback) && runs.every(({ value }) => isByte(value)))
        return enumeratedBody(runs, fallback, "Number", "byteGetter");
      return enumeratedBody(runs, fallback, fallback === undefined ? "(text) => text && +text" : "Number");
    case "rational":
      return tableBody(runs, fallback, "$values.rationalOf");
    case "aliases":
      return tableBody(runs, fallback, "$values.aliasesOf");
    case "point-map":
    case "string-map":
      return mappingBody(runs, fallback, kind);
    case "text":
      return textBody(runs, fallback);
    case "name":
      return nameBody(runs, fallback, nameAliases);
    case "strings":
      return stringsBody(runs);
    case "sequences":
      return sequencesBody();
  }
}

function defaultExportCode(json: PropertyJson, { methods = [], extras = [] }: Body): string {
  const fields = (["version", "property", "file", "entries", "defaults", "meta"] as const).flatMap((key) => {
    if (key === "entries") return "get entries() { return entriesOnce(); }";
    return json[key] === undefined ? [] : `${key}: ${literal(json[key])}`;
  });
  const object = `{ ${[...fields, "get", ...methods].join(", ")} }`;
  if (extras.length === 0) return `export default ${object};`;
  const getters = extras.map((name) => `${name}: ${name}Once`).join(", ");
  return `export default ${PURE} $default_export.defaultExport(${object}, { ${getters} });`;
}

/** The module of a canonical property. `nameAliases` is Name_Alias, for the `lookup` of kind `"name"`. */
export function propertyModule(
  json: PropertyJson,
  kind: PropertyKind,
  { nameAliases }: { nameAliases?: PropertyJson } = {},
): string {
  checkValues(json, kind);
  const body = bodyOf(json, kind, nameAliases);
  const sequences = json.entries.filter((entry) => entry.sequence);
  const hasSequences = sequences.length > 0 || kind === "strings" || kind === "sequences";
  const entries = hasSequences ? `${body.entries}.concat(${SEQUENCE_ENTRIES})` : body.entries;
  return moduleText([
    ...(hasSequences ? sequencesCode(sequences, kind === "strings") : []),
    ...body.code,
    `const entriesOnce = ${PURE} $default_export.once(() => ${entries});`,
    defaultExportCode(json, body),
  ]);
}

/** The module of a set, from sorted, disjoint ranges. */
export function setModule(ranges: readonly Range[]): string {
  return moduleText([...setCode(ranges), "export default { has, ranges, regex };"]);
}

/** The module of a set of strings. */
export function stringSetModule(members: PropertyEntry[]): string {
  return moduleText(stringSetCode(members));
}
