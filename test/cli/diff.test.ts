import { existsSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { changesBetween } from "../../src/cli/diff/changes.ts";
import { canonicalJson, everywhere } from "../../src/ucd/canonical.ts";
import { readFiles } from "../helpers/files.ts";
import { cli, complaint, output, pipelineOf, projectWith, result } from "./support.ts";

const row = (hex, name, category, upper = "") => `${hex};${name};${category};0;L;;;;;N;;;${upper};;\n`;
const OLD =
  row("0041", "A", "Lu") + row("0042", "B", "Lu") + row("0061", "SMALL A", "Ll") + row("2010", "HYPHEN", "Pd");
const FILES = {
  "up/16.0.0/UnicodeData.txt": OLD,
  "up/17.0.0/UnicodeData.txt": OLD.replace(
    row("0061", "SMALL A", "Ll"),
    row("0043", "C", "Lu") + row("0061", "SMALL A", "Ll", "0041"),
  ),
  "up/16.0.0/LineBreak.txt": "0041..0042;AL\n0061;AL\n2010;BA\n",
  "up/17.0.0/LineBreak.txt": "0041..0043;ID\n0061;AL\n2010;HH\n",
  "up/16.0.0/Scripts.txt": "0041;Latin\n",
  "up/17.0.0/Scripts.txt": "0041;Latin\n",
  "up/16.0.0/NamedSequences.txt": "GONE;0041 0042\n",
  "up/17.0.0/NamedSequences.txt": "NEW;0041 0043\n",
};
const setUp = (files) => projectWith({ sources: ["up"], versions: ["16"] }, { ...FILES, ...files });

test("lists changed ranges with their names, and counts newly assigned characters apart", async () => {
  const { root } = setUp();
  expect(await output(root, "diff 16 17 lb Script suc Line_Break")).toBe(`Line_Break: 3 changed, 1 newly assigned
  U+0041..U+0042  AL → ID  A and 1 more
  U+2010          BA → HH  HYPHEN

Simple_Uppercase_Mapping: 1 changed, 0 newly assigned
  U+0061  <code point> → U+0041  SMALL A

Unchanged: Script
`);
  expect(await output(root, "diff 17 16 lb")).toContain("Line_Break: 3 changed, 1 no longer assigned");
  expect(existsSync(join(root, ".ucd"))).toBe(false);
});

test("--json has every change, those of sequences too", async () => {
  const { properties } = await result(setUp().root, "diff 16 17 lb Named_Sequences");
  expect(properties.map(({ changes }) => changes)).toEqual([
    [
      { first: 0x41, last: 0x42, from: "AL", to: "ID", newlyAssigned: false, name: "A" },
      { first: 0x43, last: 0x43, from: "XX", to: "ID", newlyAssigned: true, name: "C" },
      { first: 0x2010, last: 0x2010, from: "BA", to: "HH", newlyAssigned: false, name: "HYPHEN" },
    ],
    [
      { sequence: [0x41, 0x42], from: "GONE", to: null, newlyAssigned: false, name: null },
      { sequence: [0x41, 0x43], from: null, to: "NEW", newlyAssigned: true, name: null },
    ],
  ]);
});

test("by default it takes the properties of the locked files, and the project's own", async () => {
  expect(await complaint(setUp().root, "diff 16 17", 2)).toContain("No property of Unicode 16.0.0 or 17.0.0 is locked");
  const { root, build } = setUp({ "a.ucd-pipeline.ts": pipelineOf("mine", "Mine"), "up/16.0.0/Mine.txt": "0041;x\n" });
  await build("16/lb");
  const lock = readFiles(join(root, ".ucd"));
  const { code, stdout, stderr } = await cli(root, "diff 16 17 --json");
  expect([code, JSON.parse(stdout).properties.map(({ property }) => property)]).toEqual([0, ["Line_Break"]]);
  expect(stderr).toMatch(/Mine is left out.*provides it only for 16\.0\.0/s);
  expect(readFiles(join(root, ".ucd"))).toEqual(lock);
  expect(await complaint(root, "diff 16 17 Line_Brake")).toContain('Did you mean "Line_Break"?');
});

test("without UnicodeData.txt it says what it can't tell", async () => {
  const files = { "up/16.0.0/LineBreak.txt": "0041;AL\n", "up/17.0.0/LineBreak.txt": "0041;ID\n" };
  expect(await cli(projectWith({ sources: ["up"] }, files).root, "diff 16 17 lb")).toEqual({
    code: 0,
    stdout: "Line_Break: 1 changed, 0 newly assigned\n  U+0041  AL → ID\n",
    stderr: expect.stringContaining("Newly assigned characters are not told apart"),
  });
});

test("a set gives what joined and left, and is empty in a version that lacks its value", async () => {
  const { root } = setUp();
  expect(await output(root, "diff 16 17 lb/AL virtual:ucd/16/Line_Break/Alphabetic 17/lb/HH lb/ID sc/Latin")).toBe(
    `Line_Break/Alphabetic: 0 joined, 2 left, 0 newly assigned
  U+0041..U+0042  left  A and 1 more

Line_Break/HH: 1 joined, 0 left, 0 newly assigned
  U+2010  joined  HYPHEN

Line_Break/Ideographic: 2 joined, 0 left, 1 newly assigned
  U+0041..U+0042  joined  A and 1 more

Unchanged: Script/Latin
`,
  );
  expect(await complaint(root, "diff 16 17 sc/Latn2")).toContain('has no value "Latn2"');
});

test("an id with a query gives its property, in that spelling", async () => {
  const { properties } = await result(setUp().root, "diff 16 17 lb?url lb?href lb?values=long");
  expect(properties.map(({ property, changes }) => [property, changes[0].to])).toEqual([
    ["Line_Break", "ID"],
    ["Line_Break?values=long", "Ideographic"],
  ]);
});

test("the aliases and a route's outputs give the places that differ", async () => {
  const { root } = setUp({
    ...Object.fromEntries(["16", "17"].map((major) => [`up/${major}.0.0/PropertyAliases.txt`, "sc; Script\n"])),
    "up/16.0.0/PropertyValueAliases.txt": "sc; Latn; Latin\n",
    "up/17.0.0/PropertyValueAliases.txt": "sc; Latn; Latin\nsc; Sidt; Sidetic\n",
    "a.ucd-pipeline.js": `import { byName, definePipeline, standardParser } from "vite-plugin-ucd/pipeline";
      const resolver = async (_, rows) => { const seen = new Set(); for await (const row of rows) seen.add(row.value); return { seen } };
      export const a = definePipeline({ versions: ["16", "17"], routes: [{ id: "seen", filter: byName("LineBreak.txt"), parser: standardParser, resolver }] });`,
  });
  expect(await output(root, "diff 16 17 aliases routes/seen")).toBe(`aliases: 1 changed
  values.Script.Sidetic  <none> → ["Sidt"]

routes/seen: 1 changed
  0.seen  ["AL","BA"] → ["ID","AL","HH"]
`);
});

test("--entry takes the ids that a file reaches, and says what it can't read", async () => {
  const { root } = setUp({
    "src/main.ts": `import "./style.css"; import "./App.vue"; import "./more.ts"; import "virtual:ucd/15.1/Age";
      import { regex } from "virtual:ucd/16"; export const latin = regex\`\\p{sc=Latin}\`;`,
    "src/more.ts":
      'import "node:fs"; import "virtual:ucd/17/suc?url"; export const load = (part) => import(`virtual:ucd/16/lb/Break_A${part}`);',
    "src/style.css": "a {}",
    "src/App.vue": "<template />",
    "src/none.js": "",
  });
  const { code, stdout, stderr } = await cli(join(root, "src"), "diff 16 17 --entry main.ts --json");
  expect([code, stderr]).toEqual([
    0,
    `[vite-plugin-ucd] src/main.ts imports "./App.vue", which can't be read. Its ids are left out.\n`,
  ]);
  const { properties, sets } = JSON.parse(stdout);
  expect(properties.map(({ property }) => property)).toEqual(["Script", "Simple_Uppercase_Mapping"]);
  expect(sets).toMatchObject([{ id: "Line_Break/Break_After", joined: 0, left: 1 }]);
  expect(existsSync(join(root, ".ucd"))).toBe(false);
  expect(await complaint(root, "diff 16 17 --entry src/none.js")).toContain(
    "imports no table of Unicode 16.0.0 or 17.0.0",
  );
  expect(await complaint(root, "diff 16 17 --entry gone.js", 2)).toContain("which is no file");
});

/** A project whose property Mine is `expression`, in which `isNew` tells the versions apart. */
const deriving = (expression) =>
  setUp({
    "up/16.0.0/DerivedAge.txt": "0000..10FFFF;1.1\n",
    "up/17.0.0/DerivedAge.txt": "0000..10FFFF;2.0\n",
    "a.ucd-pipeline.mjs": `import { defineProperty } from "vite-plugin-ucd/pipeline";
      export const mine = defineProperty({ name: "Mine", from: ["Age"], value: ({ Age }, at) => ((isNew) => ${expression})(Age === "2.0") });`,
  }).root;

test("values that would mislead are quoted, and <none> is a value like any other", async () => {
  const root = deriving(String.raw`isNew ? ["a\n  U+0042  x", "\x1B[2J\x9B\u202E", "<none>"][at] : undefined`);
  expect(await output(root, "diff 16 17 Mine")).toBe(String.raw`Mine: 3 changed, 0 newly assigned
  U+0000  <none> → "a\n  U+0042  x"
  U+0001  <none> → "\u001b[2J\u{009B}\u{202E}"
  U+0002  <none> → "<none>"
`);
});

test("lists 200,000 ranges", async () => {
  const lines = (await output(deriving("isNew && at < 400000 && at % 2 === 0"), "diff 16 17 Mine")).split("\n");
  expect([lines.length, lines.at(-2)]).toEqual([200002, "  U+61A7E  No → Yes"]);
});

test("a new sequence of old characters counts as new, and is shown", async () => {
  const zwj = (...rows) => rows.map((hex) => `${hex} ; RGI_Emoji_ZWJ_Sequence ; x\n`).join("");
  const { root } = setUp({
    "up/16.0.0/emoji/emoji-zwj-sequences.txt": zwj("1F408 200D 2B1B"),
    "up/17.0.0/emoji/emoji-zwj-sequences.txt": zwj("1F408 200D 2B1B", "1F9D1 200D 1FA70"),
  });
  expect(await output(root, "diff 16 17 RGI_Emoji_ZWJ_Sequence")).toBe(
    "RGI_Emoji_ZWJ_Sequence: 0 changed, 1 newly assigned\n  U+1F9D1 U+200D U+1FA70  No → Yes  🧑‍🩰\n",
  );
  expect(await output(root, "diff 17 16 RGI_Emoji_ZWJ_Sequence")).toContain("0 changed, 1 no longer assigned");
});

test("changes agree with a comparison of every code point, whatever the defaults", () => {
  const [SIZE, value] = [24, fc.constantFrom("a", "b", "c")];
  const values = fc.array(fc.option(value, { nil: undefined }), { minLength: SIZE, maxLength: SIZE });
  const tables = fc.record({ values, fallback: fc.option(value, { nil: undefined }) });
  const tableOf = ({ values, fallback }, start) => {
    const runs = values.flatMap((value, at) => (value ? { first: start + at, last: start + at, value } : []));
    return { kind: "enumerated", json: canonicalJson({ runs, defaults: fallback ? [everywhere(fallback)] : [] }) };
  };
  const property = fc.property(tables, tables, fc.constantFrom(0, 0x110000 - SIZE), (before, after, start) => {
    const changes = changesBetween(tableOf(before, start), tableOf(after, start), [[start + 5, start + 9]]);
    for (const point of [0, 0x8000, 0x10ffff, ...before.values.map((_, at) => start + at)]) {
      const [from, to] = [before, after].map(({ values, fallback }) => values[point - start] ?? fallback ?? null);
      const found = changes.filter(({ first, last }) => first <= point && point <= last);
      const newlyAssigned = point >= start + 5 && point <= start + 9;
      expect(found).toMatchObject(from === to ? [] : [{ from, to, newlyAssigned }]);
    }
  });
  fc.assert(property, { seed: 1 });
});
