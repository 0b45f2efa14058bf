import { sortByPosition } from "../../pipeline/row.ts";
import { memo } from "../../support/memo.ts";
import { overlay } from "../canonical.ts";
import { blameLine, fieldOf, lineError, parseSequence, withRange } from "../lines.ts";
import type { DataLine } from "../lines.ts";
import type { PropertyEntry } from "../property-json.ts";
import { runsOf, toHex } from "../runs.ts";
import { runsFrom } from "./reader.ts";
import type { Reader } from "./reader.ts";
import { speller } from "./speller.ts";

function hexOf(line: DataLine, field: number, mayBeEmpty = false): string[] {
  return parseSequence(fieldOf(line, field, mayBeEmpty), blameLine(line)).map(toHex);
}

/** By sequence and then by the value's last part (no condition first), each once, so that row order doesn't show. */
function inOrder(entries: PropertyEntry[]): PropertyEntry[] {
  const keyOf = ({ sequence, value }: PropertyEntry): string => [...[value].flat().toReversed(), sequence].join("\n");
  const unique = new Map(entries.map((entry) => [keyOf(entry), entry]));
  return sortByPosition([...unique.keys()].toSorted().map((key) => unique.get(key)!));
}

export const readEmojiStrings: Reader<DataLine> = ({ rows, base }) => {
  const isSequence = (line: DataLine): boolean => /[0-9a-f]\s+[0-9a-f]/i.test(line.fields[0]!);
  const singles = rows.filter((line) => !isSequence(line)).map((line) => withRange(line));
  const sequences = rows.filter(isSequence).map((line): PropertyEntry => ({ sequence: hexOf(line, 0), value: "Y" }));
  return {
    runs: overlay(
      base ? runsOf(base) : [],
      runsFrom(singles, () => "Y"),
    ),
    sequences: inOrder(sequences.concat(base?.entries.filter((entry) => entry.sequence) ?? [])),
  };
};

export const readEmojiQualification: Reader<DataLine> = (input) => {
  const spell = speller(input);
  const seen = new Map<string, { value: string; number: number }>();
  const entries = input.rows.map((line): PropertyEntry => {
    const [sequence, value] = [hexOf(line, 0), spell(fieldOf(line, 1), line)];
    const earlier = memo(seen, sequence.join(" "), () => ({ value, number: line.number }));
    if (earlier.value !== value)
      throw lineError(
        line,
        `${sequence.join(" ")} is "${value}" here, but "${earlier.value}" on line ${earlier.number}`,
      );
    return { sequence, value };
  });
  return { runs: [], sequences: inOrder(entries) };
};

const words = (text = ""): string[] => text.split(/\s+/).filter(Boolean);

const ENTRY_READERS: Record<string, (line: DataLine) => PropertyEntry> = {
  Named_Sequences: (line) => ({ sequence: hexOf(line, 1), value: fieldOf(line, 0) }),
  Standardized_Variants: (line) => ({ sequence: hexOf(line, 0), value: [fieldOf(line, 1), ...words(line.fields[2])] }),
  Special_Casing(line) {
    const sequence = hexOf(line, 0);
    if (sequence.length > 1) throw lineError(line, "a row is about one code point");
    const mappings = [1, 2, 3].map((field) => hexOf(line, field, true).join(" "));
    return { sequence, value: [...mappings, words(line.fields[4]).join(" ")] };
  },
};

export const readSequences: Reader<DataLine> = ({ rows, spec }) => ({
  runs: [],
  sequences: inOrder(rows.map(ENTRY_READERS[spec.name]!)),
});
