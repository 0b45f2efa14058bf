import { everywhere, overlay, stack } from "../canonical.ts";
import { excerpt, fieldOf, lineError } from "../lines.ts";
import type { RangeLine } from "../lines.ts";
import { looseKey } from "../loose.ts";
import { defaultOf, runsOf } from "../runs.ts";
import type { Run } from "../runs.ts";
import { runsFrom } from "./reader.ts";
import type { Reader, ReaderInput } from "./reader.ts";
import { listOf, speller } from "./speller.ts";
import type { Speller } from "./speller.ts";

/** The catalogue's default, under those of the alias file, under those of the property's own file. */
function defaultsOf({ spec, names, aliases, missing }: ReaderInput, spell: Speller): Run[] {
  const general = names.aliases.map((name) => aliases.values?.defaults.get(looseKey(name))).find(Boolean) ?? [];
  // Some files name the property in an @missing line although their rows don't.
  const fieldIn = (line: RangeLine): number =>
    line.fields[2] && names.aliases.some((name) => looseKey(name) === looseKey(line.fields[1]!)) ? 2 : spec.field!;
  return [
    everywhere(spell(spec.fallback!)),
    ...general.map(({ first, last, fields }) => ({ first, last, value: spell(fields[2]!) })),
    ...missing.map((line) => ({
      first: line.first,
      last: line.last,
      value: spell(fieldOf(line, fieldIn(line)), line),
    })),
  ];
}

export const readEnumerated: Reader = (input) => {
  const spell = speller(input);
  const runs = runsFrom(input.rows, (line) => spell(fieldOf(line, input.spec.field!), line));
  return { runs, defaults: defaultsOf(input, spell) };
};

/** Any class from 0 to 254 is valid, named or not (UAX #44, "Canonical Combining Class Values"). */
export const readCombiningClass: Reader = ({ rows, spec }) => ({
  runs: runsFrom(rows, (line) => {
    const text = fieldOf(line, spec.field!);
    if (!/^\d{1,3}$/.test(text) || Number(text) > 254)
      throw lineError(line, `"${excerpt(text)}" is not a combining class`);
    return String(Number(text));
  }),
});

export function isHangulRange({ fields }: RangeLine): boolean {
  return fields[1] === "<Hangul Syllable>";
}

/** A mapping with no `<tag>` is canonical, and so are those of Hangul syllables, which no row states. */
export const readDecompositionType: Reader = (input) => {
  const spell = speller(input);
  const runs = runsFrom(input.rows, (line) => {
    const field = line.fields[input.spec.field!]!;
    if (field === "" && !isHangulRange(line)) return spell("None");
    return spell(field.startsWith("<") ? (/^<(.+?)>/.exec(field)?.[1] ?? field) : "Canonical", line);
  });
  return { runs, defaults: defaultsOf(input, spell) };
};

/** A code point that the file doesn't list has its Script as its only extension (UAX #24). */
export const readScriptExtensions: Reader = (input) => {
  const spell = speller(input);
  const script = input.base!;
  const listed = runsFrom(input.rows, (line) => listOf(line, spell));
  // A user's Script may use short names, and leave code points out.
  const asList = (value: Run["value"]): string[] => [value].flat().map((name) => spell(name));
  const implied = runsOf(script).map((run) => ({ ...run, value: asList(run.value) }));
  return { runs: overlay(implied, listed), defaults: [everywhere(asList(defaultOf(script) ?? input.spec.fallback!))] };
};

const TRUTH = new Map([
  ...["y", "yes", "t", "true"].map((word): [string, string] => [word, "Y"]),
  ...["n", "no", "f", "false"].map((word): [string, string] => [word, "N"]),
]);

/** `"Y"` or `"N"` for any spelling of a binary value. */
export function truthOf(text: string): string | undefined {
  return TRUTH.get(text.toLowerCase());
}

export const readFlag: Reader = ({ spec, names, rows, missing }) => {
  const valueOf = (line: RangeLine): string => {
    const text = spec.field === undefined ? line.fields[spec.shared ? 2 : 1] || "Y" : fieldOf(line, spec.field);
    const value = text === "Y" || text === "N" ? text : truthOf(text);
    if (!value) throw lineError(line, `"${excerpt(text)}" is not a value of ${names.name}, which is binary`);
    return value;
  };
  // The overall default stays "N" even where a file says otherwise, so that entries are always the members.
  const stated = missing.map((line) => ({ first: line.first, last: line.last, value: valueOf(line) }));
  return { runs: overlay(stack(stated), runsFrom(rows, valueOf)) };
};
