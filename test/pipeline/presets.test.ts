import { expect, test } from "vitest";
import * as ucd from "vite-plugin-ucd/pipeline";
import { collect, memorySource, unicodeDataRow } from "../helpers/samples.ts";
import { pipeline, route, traced } from "./support.ts";

const run = (text, fields) =>
  traced(pipeline([route("r", (_ctx, rows) => collect(rows), fields)], { inputs: [memorySource({ "A.txt": text })] }));
const rowsOf = async (text, fields) => (await run(text, fields)).data;
const SHARED = "# @missing: 0000..10FFFF; InCB; None\n0020; White_Space\n094D; InCB; Linker\n";

test("hex is sorted as numbers", async () => {
  const text = "102A0; b\n102B; a\n41..5a; c\n";
  const rows = await rowsOf(text, { transforms: [ucd.normalizeCodePoints, ucd.sortByCodePoint] });
  expect(rows.map((row) => row.codePoint ?? `${row.start}-${row.end}`)).toEqual(["0041-005A", "102B", "102A0"]);
  const resolver = (ctx) => ctx.normalizeEntries([{ codePoint: "102A0" }, { range: "102B..102C" }]);
  expect(await rowsOf(text, { resolver })).toEqual([{ range: "102B..102C" }, { codePoint: "102A0" }]);
});

test("an empty field is a value, and a missing one an error", async () => {
  expect((await rowsOf("0020;\n")).map(({ value }) => value)).toEqual([""]);
  expect((await run("0020\n")).errors[0].message).toContain("field 2 is missing");
});

test("rowCount counts the rows", async () => {
  const { events } = await run("# comment\n0041; a\n0042; b\n");
  expect(events.find(({ type }) => type === "parse:end").rowCount).toBe(2);
});

test("byProp alone, or negated, selects files and then rows", async () => {
  const properties = async (filter) =>
    (await rowsOf(SHARED, { parser: ucd.multiPropertyParser, filter })).map((row) => row.property);
  expect(await properties(ucd.byProp("InCB"))).toEqual(["InCB"]);
  expect(await properties(ucd.and(ucd.byName("A.txt"), ucd.not(ucd.byProp(/^In/))))).toEqual(["White_Space"]);
});

test("bySource alone keeps the rows", async () => {
  expect(await rowsOf("0041; a\n", { filter: ucd.bySource(["other", "memory"]) })).toHaveLength(1);
  expect(await rowsOf("0041; a\n", { filter: ucd.bySource("other") })).toEqual([]);
});

test("outputs don't come in order of completion", async () => {
  let release;
  const first = route("first", () => new Promise((resolve) => (release = resolve)));
  expect((await pipeline([first, route("second", () => (setTimeout(() => release(1)), 2))]).run()).data).toEqual([
    1, 2,
  ]);
});

test("the standard parser keeps @missing lines and third fields", async () => {
  const text = "0028; 0029; o # a comment\n# @missing: 0000..10FFFF; none\n0041; a;\n";
  const [json] = await rowsOf(text, { resolver: ucd.createPropertyJsonResolver({ property: "Mine" }) });
  expect(json).toEqual({
    version: "16.0.0",
    property: "Mine",
    file: "A.txt",
    entries: [
      { codePoint: "0028", value: ["0029", "o"] },
      { codePoint: "0041", value: "a" },
    ],
    defaults: [{ range: "0000..10FFFF", value: "none" }],
  });
});

test("a shared file resolves to one property for each name", async () => {
  expect(await rowsOf(SHARED, { parser: ucd.multiPropertyParser, resolver: ucd.propertyJsonResolver })).toMatchObject([
    { property: "White_Space", entries: [{ codePoint: "0020", value: "Y" }], defaults: [{ value: "N" }] },
    { property: "InCB", entries: [{ codePoint: "094D", value: "Linker" }], defaults: [{ value: "None" }] },
  ]);
});

test("sequenceParser and unicodeDataParser", async () => {
  expect(await rowsOf("0023 FE0F ; text\n231A..231B; both\n", { parser: ucd.sequenceParser })).toMatchObject([
    { kind: "sequence", sequence: ["0023", "FE0F"], value: "text" },
    { kind: "range", start: "231A", end: "231B" },
  ]);
  const lines = [
    unicodeDataRow("00BD", "HALF", { 2: "No", 8: "1/2" }),
    unicodeDataRow("4E00", "<Han, First>"),
    unicodeDataRow("9FFF", "<Han, Last>"),
  ];
  expect(await rowsOf(lines.join("\n"), { parser: ucd.unicodeDataParser })).toMatchObject([
    {
      kind: "point",
      codePoint: "00BD",
      value: "No",
      meta: { characterName: "HALF", numericValue: "1/2", numericType: "Numeric" },
    },
    { kind: "range", start: "4E00", end: "9FFF", meta: { characterName: "Han" } },
  ]);
});

test("expandRanges and deduplicateRows", async () => {
  const rows = await rowsOf("0041..0043; a\n42; b\n", { transforms: [ucd.expandRanges, ucd.deduplicateRows] });
  expect(rows.map(({ codePoint, value }) => codePoint + value)).toEqual(["0041a", "0042a", "0043a"]);
});

test("ranges that expand past the limit are refused", async () => {
  const resolver = async (_ctx, rows) => {
    for await (const row of rows) if (row.kind !== "point") throw new Error("not expanded");
  };
  const { errors } = await run("0000..10FFFF; a\n".repeat(1000), { transforms: [ucd.expandRanges], resolver });
  expect(errors[0].message).toMatch(/ucd\/A\.txt: .*past the limit/);
});

test("a parser names the line at fault", async () => {
  expect((await run("0041; a\n\nxyz; b\n")).errors[0].message).toMatch(/^ucd\/A\.txt:3: "xyz" is not a code point/);
});
