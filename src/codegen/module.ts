import { FIRST_SYLLABLE, LAST_SYLLABLE, syllableName, syllableParts } from "../runtime/hangul.ts";
import type { PropertyJson, PropertyKind } from "../ucd/property-json.ts";
import { defaultOf, type Range, type Run, runsOf, sameValue, toHex } from "../ucd/runs.ts";
import { literal } from "./literal.ts";
import { packNumbers, packRanges, packRuns } from "./pack.ts";

export const RUNTIME_ID = "virtual:ucd-runtime";

const HEADER = `import * as ucd from "${RUNTIME_ID}";`;
const PURE = "/* @__PURE__ */";

interface Body {
  code: string[];
  entries: string;
  methods?: string[];
  extras?: string[];
}

const lazyExport = (name: string, expression: string): string[] => [
  `const ${name}Once = ${PURE} ucd.once(() => ${expression});`,
  `export const ${name} = ${PURE} ${name}Once();`,
];

const tableCode = ({ packed, stored }: { packed: string; stored: unknown[] }): string[] => [
  `const packed = ${literal(packed)};`,
  stored[0] === undefined
    ? `const stored = ${PURE} [void 0].concat(${literal(stored.slice(1))});`
    : `const stored = ${PURE} ucd.frozen(${literal(stored)});`,
];

const setCode = (ranges: Range[]): string[] => [
  `const members = ${literal(packRanges(ranges))};`,
  `export const has = ${PURE} ucd.table(members, [false, true]);`,
  ...lazyExport("ranges", "ucd.rangesOf(members)"),
  ...lazyExport("regex", "ucd.regexOf(rangesOnce())"),
];

const isSyllable = ({ first, last }: Run): boolean =>
  first === last && first >= FIRST_SYLLABLE && last <= LAST_SYLLABLE;

function bodyOf(json: PropertyJson, kind: PropertyKind, nameAliases: PropertyJson | undefined): Body {
  const runs = runsOf(json);
  const fallback = defaultOf(json);
  const members = (): Range[] => runs.filter((run) => run.value === "Y").map((run) => [run.first, run.last]);
  const sequences = json.entries.filter((entry) => entry.sequence);
  const sequenceCode = (): string =>
    `const sequences = ${literal(packNumbers(sequences.flatMap(({ sequence }) => [sequence!.length, ...sequence!.map((point) => parseInt(point, 16))])))};`;
  const plain = (results: string): Body => ({
    code: [
      ...tableCode(packRuns(runs, fallback)),
      `const results = ${results};`,
      `export const get = ${PURE} ucd.table(packed, results);`,
    ],
    entries: "ucd.entriesByRun(packed, stored)",
  });
  switch (kind) {
    case "binary":
      return {
        code: [...setCode(members()), "export { has as get };", "const get = has;"],
        entries: 'ucd.entriesByRun(members, ["N", "Y"])',
        methods: ["has"],
        extras: ["ranges", "regex"],
      };
    case "enumerated":
    case "integer": {
      const body = plain(kind === "integer" ? `${PURE} stored.map(Number)` : `${PURE} ucd.frozen(stored)`);
      body.code.push(...lazyExport("values", "ucd.valuesOf(results)"));
      if (fallback !== undefined || runs.some((run) => run.value !== "Y")) return { ...body, extras: ["values"] };
      body.code.push(...setCode(members()));
      return { ...body, methods: ["has"], extras: ["values", "ranges", "regex"] };
    }
    case "rational":
      return plain(`${PURE} stored.map(ucd.rationalOf)`);
    case "aliases":
      return plain(`${PURE} stored.map(ucd.aliasesOf)`);
    case "text":
      return plain(`${PURE} ucd.frozen(${PURE} stored.map((value) => (value === "<none>" ? void 0 : value)))`);
    case "point-map":
    case "string-map": {
      const mappings = runs.flatMap((run): { first: number; last: number; value: unknown }[] => {
        const points = [run.value].flat().map((point) => parseInt(point, 16));
        if (isSyllable(run) && sameValue(run.value, syllableParts(run.first).map(toHex)))
          return [{ ...run, value: null }];
        if (points.length !== 1) return [{ ...run, value: points }];
        return Array.from({ length: run.last - run.first + 1 }, (_, step) => {
          const first = run.first + step;
          return { first, last: first, value: points[0]! - first };
        });
      });
      return {
        code: [
          ...tableCode(packRuns(mappings, fallback === "<none>" && kind === "point-map" ? undefined : 0)),
          `export const get = ${PURE} ucd.${kind === "point-map" ? "pointMap" : "stringMap"}(packed, stored);`,
        ],
        entries: "ucd.entriesByPoint(packed, stored, ucd.mappedPoints)",
      };
    }
    case "name": {
      const names = runs.map((run) => ({
        ...run,
        value: isSyllable(run) && run.value === syllableName(run.first) ? null : run.value,
      }));
      const aliases = (nameAliases ? runsOf(nameAliases) : []).flatMap(({ first, value }) =>
        [value].flat().map((row) => [first, row.replace(/;[^;]*$/, "")]),
      );
      return {
        code: [
          ...tableCode(packRuns(names, "")),
          `export const get = ${PURE} ucd.nameGetter(packed, stored);`,
          `export const lookup = ${PURE} ucd.nameLookup(packed, get, ${literal(aliases)});`,
        ],
        entries: "ucd.entriesByPoint(packed, stored, ucd.storedName)",
      };
    }
    case "strings":
      return {
        code: [
          `const members = ${literal(packRanges(members()))};`,
          sequenceCode(),
          ...lazyExport("strings", "ucd.stringsOf(members, sequences)"),
          ...lazyExport("regex", "ucd.stringsRegex(members, sequences)"),
          `export const has = ${PURE} ucd.stringsHas(stringsOnce);`,
          "export const get = has;",
        ],
        entries: 'ucd.entriesByRun(members, ["N", "Y"]).concat(ucd.sequenceEntries(sequences))',
        methods: ["has"],
        extras: ["strings", "regex"],
      };
    case "sequences":
      return {
        code: [
          sequenceCode(),
          `const stored = ${PURE} ucd.frozen(${literal(sequences.map((entry) => entry.value))});`,
          `export const get = ${PURE} ucd.sequenceGetter(sequences, stored);`,
        ],
        entries: "ucd.sequenceEntries(sequences, stored)",
      };
  }
}

/** The module of a canonical property. */
export function propertyModule(
  json: PropertyJson,
  kind: PropertyKind,
  { nameAliases }: { nameAliases?: PropertyJson } = {},
): string {
  const { code, entries, methods = [], extras = [] } = bodyOf(json, kind, nameAliases);
  const sequences = kind === "strings" || kind === "sequences" ? [] : json.entries.filter((entry) => entry.sequence);
  const fields = Object.entries(json).flatMap(([key, value]) => {
    if (key === "entries") return "get entries() { return entriesOnce(); }";
    return value === undefined ? [] : `${key}: ${literal(value)}`;
  });
  return [
    HEADER,
    ...code,
    `const entriesOnce = ${PURE} ucd.once(() => ${entries}${sequences.length > 0 ? `.concat(${literal(sequences)})` : ""});`,
    `export default ${PURE} ucd.property({ ${[...fields, "get", ...methods].join(", ")} }, { ${extras.map((name) => `${name}: ${name}Once`).join(", ")} });`,
    "",
  ].join("\n");
}

/** The module of a set, from sorted, disjoint ranges. */
export function setModule(ranges: Range[]): string {
  return [HEADER, ...setCode(ranges), "export default { has, ranges, regex };", ""].join("\n");
}
