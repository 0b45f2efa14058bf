import type { PipelineRouteDefinition } from "../../pipeline/route.ts";
import { canonicalJson, everywhere } from "../canonical.ts";
import { NONE } from "../catalogue.ts";
import { UNIHAN_ARCHIVE } from "../files.ts";
import { blameLine, lineError, parseCodePoint } from "../lines.ts";
import { looseKey } from "../loose.ts";
import { settle } from "./reader.ts";
import type { Assignment } from "./reader.ts";
import { builtinRoute } from "./support.ts";
import { officialFile } from "../official-file.ts";

// Unihan and its kin have one field of one code point on each line: "U+4E00<tab>kMandarin<tab>yī" (UAX #38).

const FILES: [prefix: RegExp, file: string][] = [
  [/^keh/, "Unikemet.txt"],
  [/^k(?:tgt|rstunicode)/, "TangutSources.txt"],
  [/^k(?:nshu|srcnushu|reading$)/, "NushuSources.txt"],
  [/^kseal/, "SealSources.txt"],
  [/^kjurc/, "JurchenSources.txt"],
];

/** The file, or the archive of files, that would hold a field. */
export function fileOfField(field: string): string {
  return FILES.find(([prefix]) => prefix.test(looseKey(field)))?.[1] ?? UNIHAN_ARCHIVE;
}

/** Calls `visit` with the field name and the rest of each data line. Only what it keeps stays in memory. */
function eachRow(text: string, location: string, visit: (match: RegExpExecArray, number: number) => void): void {
  const row = /[ \t]*(?:U\+([0-9A-F]{4,6})[ \t]+(k\w+)[ \t]+(\S[^\n]*)|#[^\n]*)?(?:\n|$)/iy;
  for (let number = 1; row.lastIndex < text.length; number++) {
    const start = row.lastIndex;
    const match = row.exec(text);
    if (!match) {
      const line = { location, number, text: text.slice(start, start + 200).split("\n", 1)[0]! };
      throw lineError(line, 'expected a code point as "U+4E00", a field name and a value');
    }
    if (match[2]) visit(match, number);
  }
}

/** Outputs the names of the fields that a file has. */
export function fieldIndexRoute(file: string): PipelineRouteDefinition {
  return builtinRoute<string>({
    id: `ucd-fields-${file.replace(/\..*/, "").toLowerCase()}`,
    filter: officialFile(file),
    provides: [],
    scan(text, location) {
      const names = new Set<string>();
      eachRow(text, location, (match) => names.add(match[2]!));
      return [...names].map(detach).toSorted();
    },
    resolve: (_context, names) => [...names],
  });
}

/** A copy of a string. V8 keeps a long substring as a view, which would hold the whole file in memory. */
function detach(text: string): string {
  return Buffer.from(text, "utf16le").toString("utf16le");
}

/** The route of one field, as a text property. It outputs nothing for a file without the field. */
export function fieldRoute(field: string): PipelineRouteDefinition {
  return builtinRoute<Assignment>({
    id: field,
    filter: officialFile(fileOfField(field)),
    provides: [field],
    scan(text, location) {
      const assignments: Assignment[] = [];
      if (!text.includes(field)) return assignments;
      eachRow(text, location, ([whole, hex, name, value], number) => {
        if (name !== field) return;
        const line = { location, number, text: whole };
        const first = parseCodePoint(hex!, blameLine(line));
        assignments.push({ first, last: first, value: detach(value!.trimEnd()), line });
      });
      return assignments;
    },
    resolve({ version, file }, assignments) {
      if (assignments.length === 0) return [];
      return [
        canonicalJson({
          version,
          property: field,
          file: file.name,
          runs: settle(assignments),
          defaults: [everywhere(NONE)],
        }),
      ];
    },
  });
}
