import type { PropertyEntry } from "../ucd/property-json.ts";
import type { Run } from "../ucd/runs.ts";
import { type Body, sharedExport } from "./body.ts";
import { listLiteral, PURE, sequencesLiteral } from "./literal.ts";
import { membersOf, SET_ENTRIES, SET_TABLE, setTableCode } from "./set-code.ts";

export const SEQUENCE_ENTRIES = "$sequences.sequenceEntries(sequences, sequenceValues)";

/** Declares `sequences` and `sequenceValues`, which is left undefined where `"Y"` goes without saying. */
export function sequencesCode(entries: PropertyEntry[], allMembers: boolean): string[] {
  const sequences = entries.map((entry) => entry.sequence!.map((point) => parseInt(point, 16)));
  return [
    `const sequences = ${sequencesLiteral(sequences)};`,
    `const sequenceValues = ${allMembers ? "void 0" : listLiteral(entries.map((entry) => entry.value))};`,
  ];
}

export function sequencesBody(): Body {
  return { code: [`export const get = ${PURE} $sequences.sequenceGetter(sequences, sequenceValues);`], entries: "[]" };
}

/** The statements of a module for the strings that have one value. */
export function stringSetCode(members: PropertyEntry[]): string[] {
  return [...sequencesCode(members, true), ...stringsCode([]), "export default { has, strings, regex };"];
}

/** Exports `has`, `strings` and `regex`, for these code points and the declared `sequences`. */
function stringsCode(runs: Run[]): string[] {
  const members = `$set.rangesOf(${SET_TABLE}), sequences`;
  return [
    ...setTableCode(membersOf(runs)),
    ...sharedExport("strings", `$strings.stringsOf(${members})`),
    ...sharedExport("regex", `$strings.stringsRegex(${members})`),
    `export const has = ${PURE} $strings.stringsTester(stringsOnce);`,
  ];
}

export function stringsBody(runs: Run[]): Body {
  return {
    code: [...stringsCode(runs), "export const get = has;"],
    entries: SET_ENTRIES,
    methods: ["has"],
    extras: ["strings", "regex"],
  };
}
