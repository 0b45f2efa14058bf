import fc from "fast-check";
import { expect, test } from "vitest";
import { splitLines } from "../../src/ucd/lines.ts";
import { toHex } from "../../src/ucd/runs.ts";
import { continuedNames, mergedLines } from "../../src/ucd/unicode-data.ts";
import { bundle, importing } from "../helpers/build.ts";
import { memorySource, unicodeDataRow } from "../helpers/samples.ts";

const CHANGES = [
  {},
  {},
  {},
  { 2: "So" },
  { 3: "230" },
  { 12: "0041" },
  { 1: "<control>" },
  { 14: " # comment" },
  { 1: " B " },
  { 14: "\n" },
];

test("merging rows keeps every field at every code point", () => {
  const steps = fc.array(fc.tuple(fc.constantFrom(1, 1, 1, 2), fc.constantFrom(...CHANGES)), { maxLength: 40 });
  fc.assert(
    fc.property(fc.constantFrom(0, 0xfff0, 0xffff0), steps, fc.constantFrom("", "\n"), (start, rows, end) => {
      let point = start;
      const text =
        rows.map(([step, changes]) => unicodeDataRow(toHex((point += step)), `A${point}`, changes)).join("\n") + end;
      const merged = mergedLines(text, "file").flatMap((line) => {
        const names = [line.fields[1], ...continuedNames(line)];
        expect(line.last).toBe(line.first + names.length - 1);
        return names.map((name, offset) => [
          line.number + offset,
          toHex(line.first + offset),
          name,
          ...line.fields.slice(2),
        ]);
      });
      expect(merged).toEqual(splitLines(text, "file").map(({ number, fields }) => [number, ...fields]));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a conflict inside rows that could be merged names both lines", async () => {
  const rows = [
    ...["0041", "0042", "0043"].map((hex) => unicodeDataRow(hex, "A")),
    unicodeDataRow("0042", "A", { 2: "Lu" }),
  ];
  const sources = [memorySource({ "UnicodeData.txt": rows.join("\n") })];
  await expect(bundle(importing({ table: "16/gc" }), { sources })).rejects.toThrow(
    'UnicodeData.txt:4: U+0042 is "Lu" here, but "Lo" on line 2',
  );
});
