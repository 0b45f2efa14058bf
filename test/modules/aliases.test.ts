import { defineProperty } from "vite-plugin-ucd/pipeline";
import { expect, test } from "vitest";
import { bundle, tempProject } from "../helpers/build.ts";
import { memorySource } from "../helpers/samples.ts";
import { CLIENT, exactly, matching, moduleType, namespaces, tsc } from "../helpers/types.ts";

const all = (version) => `export * from "virtual:ucd/${version}/aliases";`;

test("it has every name, of values that no code point has too, and locks both files", async () => {
  const { exports, files } = await bundle(all("16"));
  const { properties, values } = exports;
  expect([properties.Script, properties.White_Space]).toEqual([["sc"], ["WSpace", "space"]]);
  expect([values.Script.Coptic, values.Script.Katakana_Or_Hiragana, values.Script.Ahom]).toEqual([
    ["Copt", "Qaac"],
    ["Hrkt"],
    ["Ahom"],
  ]);
  expect([values.Canonical_Combining_Class.Above, values.Dash.Yes]).toEqual([
    ["230", "A"],
    ["Y", "T", "True"],
  ]);
  expect(Object.keys(JSON.parse(files["ucd/16.0.0/snapshot.json"]).files)).toEqual([
    "PropertyAliases.txt",
    "PropertyValueAliases.txt",
  ]);
  expect(Object.keys(files).filter((name) => name.startsWith("assets/"))).toEqual([]);
});

test("it is the version's own, and `properties` alone bundles no value", async () => {
  const sources = [
    memorySource({ "PropertyAliases.txt": "blk; Block\n", "PropertyValueAliases.txt": "blk; n/a; Arrows\n" }),
  ];
  expect({ ...(await bundle(all("5.0"), { sources })).exports }).toEqual({
    properties: { Block: ["blk"] },
    values: { Block: { Arrows: [] } },
  });
  const { files } = await bundle('export { properties } from "virtual:ucd/16/aliases";');
  expect(files["entry.mjs"]).not.toContain("Coptic");
});

test.each([
  [all("17"), /needs PropertyValueAliases\.txt of Unicode 17\.0\.0, which no source has/],
  ['import "virtual:ucd/17/aliases?url";', /Only a property takes \?url/],
  ['import "virtual:ucd/17/aliases/Script";', /Nothing follows "aliases"/],
])("%s is an error", async (code, message) => {
  const sources = [memorySource({ "PropertyAliases.txt": "sc; Script\n" })];
  await expect(bundle(code, { sources })).rejects.toThrow(message);
});

test("it is typed, and a user's own property of that name wins", async () => {
  const ids = ["16/aliases", "16.0.0/aliases"];
  const { root, exports } = await bundle(namespaces(ids), {}, { root: tempProject() });
  const files = {
    "a.ts": exactly([[`${moduleType("17/aliases")}["values"]["Script"]["Coptic"]`, "readonly string[]"]]),
  };
  expect(Object.keys(exports._0)).toEqual(["default", "properties", "values"]);
  expect(tsc(root, { types: [CLIENT], skipLibCheck: true }, files)).toBe("");

  const routes = [defineProperty({ name: "aliases", from: [], value: (_, codePoint) => codePoint === 65 })];
  const own = await bundle(namespaces(ids), { routes, dts: "ucd.d.ts" }, { root: tempProject() });
  expect(own.exports._0.ranges).toEqual([[65, 65]]);
  expect(tsc(own.root, { skipLibCheck: true }, { "a.ts": matching(ids, own.exports) })).toBe("");
});
