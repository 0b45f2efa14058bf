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
  { 3: "23" },
  { 5: "0041" },
  { 5: "0042 0301" },
  { 5: "<font> 0041" },
  { 5: "<font> 0042" },
  { 5: " <wide> 0041" },
  { 5: " " },
  { 9: "Y" },
  { 12: "0041" },
  { 1: "<control>" },
  { 14: " # comment" },
  { 1: " B " },
  { 14: "\n" },
];

const steps = fc.array(fc.tuple(fc.constantFrom(1, 1, 1, 2), fc.constantFrom(...CHANGES)), { maxLength: 40 });
const files = fc
  .tuple(fc.constantFrom(0, 0xfff0, 0xffff0), steps, fc.constantFrom("", "\n"))
  .map(
    ([point, rows, end]) =>
      rows.map(([step, changes]) => unicodeDataRow(toHex((point += step)), `A${point}`, changes)).join("\n") + end,
  );

test("merging rows keeps every field at every code point", () => {
  fc.assert(
    fc.property(files, (text) => {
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

test.each([2, 3, 5, 9])("merging rows by field %i keeps its enumerated value at every code point", (field) => {
  const valueOf = ({ fields }) => (field === 5 ? fields[5].replace(/[0-9A-F]{4}.*/, "mapping") : fields[field]);
  fc.assert(
    fc.property(files, (text) => {
      const merged = mergedLines(text, "file", field).flatMap((line) =>
        Array.from({ length: line.last - line.first + 1 }, (_, at) => [
          line.number + at,
          toHex(line.first + at),
          valueOf(line),
        ]),
      );
      expect(merged).toEqual(splitLines(text, "file").map((line) => [line.number, line.fields[0], valueOf(line)]));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a row that lacks a field is refused, though it has the value of the row before", async () => {
  const rows = [unicodeDataRow("0041", "A"), unicodeDataRow("0042", "B").slice(0, -1), unicodeDataRow("0043", "C"), ""];
  const sources = [memorySource({ "UnicodeData.txt": rows.join("\n") })];
  await expect(bundle(importing({ table: "16/gc" }), { sources })).rejects.toThrow(
    "UnicodeData.txt:2: a field is missing",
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
