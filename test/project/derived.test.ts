import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { embeddedSource } from "vite-plugin-ucd";
import * as ucd from "vite-plugin-ucd/pipeline";
import { bundle, importing, tempProject } from "../helpers/build.ts";
import { readFiles, tempDir, writeFiles } from "../helpers/files.ts";
import { eventually, edit, viteDev } from "../helpers/vite.ts";
import { PIPELINE, pipelineOf, route, rowsOf } from "./support.ts";

const { defineProperty } = ucd;
const HEAD = 'import { defineProperty } from "vite-plugin-ucd/pipeline";\n';
const CODE_POINTS = Array.from({ length: 0x110000 }, (_, codePoint) => codePoint);

const build = (fields, ids = {}) =>
  bundle(importing({ table: "16.0.0/Mine", ...ids }), {
    routes: [defineProperty({ name: "Mine", from: [], ...fields })],
  });
const at = (results, rest) => (_, codePoint) => (codePoint in results ? results[codePoint] : rest);

describe("get gives back what value gave", () => {
  test.each([
    ["numbers", { 65: -1.5, 66: 1e21, 67: -0, 68: 5e-324, 0x10ffff: 0 }, 7],
    ["bytes", { 65: 0, 66: 255, 0x10ffff: 1 }, 7],
    ["integers past a byte", { 65: 0, 66: 256 }, 7],
    ["bytes and -0", { 65: -0 }, 7],
    ["booleans", { 65: true }, false],
    ["booleans that are mostly true", { 65: false }, true],
    ["strings that look like something else", { 65: "Y", 66: "<none>", 67: "", 68: "2", 69: "\ud800<!--" }, "N"],
    ["strings with a special default", { 65: "0041" }, "<code point>"],
    ["arrays", { 65: ["b", "a"], 66: [] }, ["a"]],
    ["a subset of numbers", { 65: 0, 66: 3 }, undefined],
    ["a subset of strings", { 65: "a" }, undefined],
    ["a subset of arrays", { 65: ["a"] }, undefined],
    ["nothing at all", {}, undefined],
  ])("%s", async (_name, results, rest) => {
    const { exports, files } = await build({ value: at(results, rest) });
    const asked = [...Object.keys(results).map(Number), 0, 0xd800, NaN, -1];
    expect(asked.map(exports.table.get)).toStrictEqual([...Object.values(results), rest, rest, rest, rest]);
    expect(files[JSON.parse(files["ucd/manifest.json"])["16.0.0"].Mine]).toBe(JSON.stringify(exports.table));
  });

  test.each([
    ["the default, where it is given", { value: at({ 65: undefined }, 1), default: 9 }, [9, 1, 9]],
    ["undefined, even where that is rare", { value: at({ 65: undefined }, 1) }, [undefined, 1, undefined]],
    ["false among booleans", { value: at({ 65: undefined }, true) }, [false, true, false]],
  ])("and for what is left out %s", async (_name, fields, results) => {
    expect([65, 66, NaN].map((await build(fields)).exports.table.get)).toEqual(results);
  });

  test("and not what became of an array that it gave", async () => {
    const list = [];
    const value = (_, codePoint) => (list.splice(0, 1, String(Math.min(codePoint, 2))), list);
    expect([0, 1, 2].map((await build({ value })).exports.table.get)).toEqual([["0"], ["1"], ["2"]]);
  });
});

test.each(
  ["Dash", "lb", "scx", "ccc", "nv", "suc", "bmg", "dm", "na", "na1", "Name_Alias", "JSN"].map((name) => [name]),
)("value is given what get of %s gives, at every code point", async (name) => {
  const { table } = (await bundle(importing({ table: `16.0.0/${name}` }))).exports;
  let calls = 0;
  const value = (given, codePoint) => {
    const [mine, theirs] = [given[name], table.get(codePoint)];
    calls++;
    return mine === theirs || JSON.stringify(mine) === JSON.stringify(theirs);
  };
  const { exports } = await build({ from: [name], value });
  expect([calls, exports.table.ranges]).toEqual([CODE_POINTS.length, [[0, 0x10ffff]]]);
});

test("its JSON is canonical, and it has values, sets and \\p{…}", async () => {
  const routes = [defineProperty({ name: "Sign", from: ["Dash"], value: at({ 1: -1, 2: -1, 4: 1 }, 0) })];
  const tag = 'import { regex } from "virtual:ucd/16.0.0"; export const minus = regex`\\p{Sign=-1}`;';
  const { exports } = await bundle(importing({ table: "16/sign", plus: "16/Sign/1" }) + tag, { routes });
  expect(JSON.parse(JSON.stringify(exports.table))).toEqual({
    version: "16.0.0",
    property: "Sign",
    file: "PropList.txt",
    entries: [
      { range: "0001..0002", value: "-1" },
      { codePoint: "0004", value: "1" },
    ],
    defaults: [{ range: "0000..10FFFF", value: "0" }],
  });
  expect([exports.table.values, exports.plus.ranges]).toEqual([[-1, 0, 1], [[4, 4]]]);
  expect(["\x02", "\x04"].map((text) => exports.minus.test(text))).toEqual([true, false]);
});

test("the brackets' decompositions bundle in under 1.8 kB", async () => {
  const value = ({ bpt, dm }, codePoint) => (bpt !== "n" && dm !== String.fromCodePoint(codePoint) ? dm : undefined);
  const routes = [defineProperty({ name: "Mine", from: ["bpt", "dm"], value })];
  const { exports, files } = await bundle(
    'export { get } from "virtual:ucd/16/Mine";',
    { routes },
    { output: { minify: true } },
  );
  expect([0x2329, 0x28, 0xc0].map(exports.get)).toEqual(["\u3008", undefined, undefined]);
  expect(gzipSync(files["entry.mjs"]).length).toBeLessThan(1800);
});

test.each([
  [{ value: at({ 0x41: "2" }, 1) }, /gave '2' for U\+0041, which is a string, but it gave 1 for U\+0000/],
  [{ value: at({ 0x41: ["a"] }, "a") }, /U\+0041, which is an array of strings/],
  [{ value: () => 1, default: "1" }, /U\+0000, which is a number, but its default is '1'/],
  ...[NaN, Infinity, null, [1], {}, 1n].map((bad) => [{ value: at({ 0x10ffff: bad }, 1) }, /U\+10FFFF, but must give/]),
  [{ value: async () => 1 }, /gave Promise .* for U\+0000/s],
  [{ value: (_, codePoint) => (codePoint < 0x3b1 ? 0 : null.x) }, /"Mine" threw for U\+03B1: Cannot read/],
  [{ from: ["Line_Brake"], value: () => 1 }, /no property "Line_Brake". Did you mean "Line_Break"\?.*"Mine"/s],
  [{ from: ["Mine"], value: () => 1 }, /no property "Mine"/],
])("a fault is an error that says where: %#", async (fields, message) => {
  await expect(build(fields)).rejects.toThrow(message);
});

test.each([
  [{ name: "a/b" }, "needs a name"],
  [{ from: "Dash" }, "from must be an array"],
  [{ value: 1 }, "value must be a function"],
  [{ default: NaN }, "default must be"],
  [{ defaults: 1 }, 'Did you mean "default"?'],
])("%j is refused at once", (fields, message) => {
  expect(() => defineProperty({ name: "Mine", from: [], value: () => 1, ...fields })).toThrow(message);
});

test("it can tailor a built-in property, which the others then read", async () => {
  const routes = [
    defineProperty({ name: "Line_Break", from: ["lb"], value: ({ lb }) => (lb === "CJ" ? "ID" : lb) }),
    defineProperty({ name: "Is_Ideographic", from: ["lb"], value: ({ lb }) => lb === "ID" }),
    defineProperty({ name: "Simple_Case_Folding", from: [], value: () => 1 }),
  ];
  const { exports } = await bundle(importing({ long: "16/lb?values=long", id: "16/Is_Ideographic" }), { routes });
  expect([exports.long.get(0x3041), exports.id.has(0x3041)]).toEqual(["Ideographic", true]);
  await expect(bundle(importing({ table: "16/scf" }), { routes })).rejects.toThrow("Give it another name");
});

describe("in a pipeline file", () => {
  const property = (name, from, value) =>
    `export const ${name} = defineProperty({ name: "${name}", from: ${from}, value: ${value} });\n`;

  test("it serves every version, is cached, and locks the files behind it", async () => {
    const root = tempDir({
      [PIPELINE]:
        HEAD +
        property("Twice", "[]", "(_, n) => (n < 9 ? n * 2 : 0)") +
        property("Both", '[Twice, "Dash"]', "(p) => p.Twice + +p.Dash"),
      "data/16.0.0/PropList.txt": "0001; Dash\n",
      "data/17.0.0/PropList.txt": "0002; Dash\n",
    });
    const run = async () => {
      const { exports, ran } = await bundle(importing({ a: "16/Both", b: "17/Both" }), { sources: ["data"] }, { root });
      return [[1, 2].map(exports.a.get), [1, 2].map(exports.b.get), ran.filter((id) => id !== "Dash").toSorted()];
    };
    expect(await run()).toEqual([
      [3, 4],
      [2, 5],
      ["Both", "Both", "Twice", "Twice"],
    ]);
    expect(await run()).toEqual([[3, 4], [2, 5], []]);
    expect(readFiles(root)[".ucd/17.0.0/snapshot.json"]).toContain("PropList.txt");
    writeFiles(root, { "data/17.0.0/PropList.txt": "0003; Dash\n" });
    expect(await run()).toEqual([[3, 4], [2, 4], ["Both"]]);
  });

  test("it follows a property of another file in dev", async () => {
    const keys = (value) => HEAD + property("Keys", "[]", `() => ${value}`);
    const root = tempProject({
      "keys.ucd-pipeline.ts": keys(1),
      [PIPELINE]: HEAD + property("Next", '["keys"]', "({ keys }) => keys + 1"),
      "entry.js": 'export { get } from "virtual:ucd/16/Next";',
    });
    const { run } = await viteDev(root);
    expect((await run("/entry.js")).get(0)).toBe(2);
    await edit(root, { "keys.ucd-pipeline.ts": keys(5) });
    await eventually(async () => expect((await run("/entry.js")).get(0)).toBe(6));
  });

  test.each(["", "export const shared = [];"])("routes can read it, and it theirs: %j", async (state) => {
    const parts = [
      HEAD + state + (state && "shared.push(1);"),
      route("a", "return 0;").replace("entries: []", 'entries: [{ codePoint: "41", value: values[0] }]'),
      property("Long", '["Pa"]', "({ Pa }) => Pa?.length").replace("export ", ""),
      route("b", 'return ctx.getRouteData("Long")[0].entries;', 'depends: ["route:Long"],'),
    ];
    const text = pipelineOf(parts).replace("routes: [", "routes: [Long, ");
    const root = tempDir({ [PIPELINE]: text, "data/a.txt": rowsOf("three"), "data/b.txt": rowsOf("x") });
    const { exports } = await bundle(importing({ b: "16/Pb", long: "16/Long" }), { sources: ["data"] }, { root });
    expect([exports.b.meta.said, exports.long.get(0x41)]).toEqual([[{ codePoint: "0041", value: "5" }], 5]);
  });

  test.each([
    [property("A", '["B"]', "() => 1") + property("B", '["a"]', "() => 1"), /cycle of properties: A -> B -> A/],
    [property("A", "[]", "() => null.x"), /threw for U\+0000.*p\.ucd-pipeline\.ts:2:\d+/s],
    [property("A", "[]", "() => 1").replace("const A =", "default"), /default export/],
  ])("a fault fails the build: %#", async (text, message) => {
    const root = tempDir({ [PIPELINE]: HEAD + text });
    await expect(bundle(importing({ a: "16/A" }), {}, { root })).rejects.toThrow(message);
  });
});

test("it runs with no bundler, and is cached by what it reads", async () => {
  const dash = defineProperty({ name: "Minus", from: ["Dash"], value: ({ Dash }) => (Dash ? -1 : 0) });
  const ascii = defineProperty({ name: "Low", from: [dash], value: ({ Minus }, n) => (n < 128 ? Minus : 0) });
  const options = { versions: ["16.0.0"], inputs: [embeddedSource()], cacheStore: ucd.createMemoryCacheStore() };
  const pipeline = ucd.definePipeline({ ...options, routes: [ascii, dash] });
  const types = [];
  await pipeline.run();
  const { data, errors } = await pipeline.run({ onEvent: ({ type }) => types.push(type) });
  expect([errors, data[0].entries]).toEqual([[], [{ codePoint: "002D", value: "-1" }]]);
  expect(types).not.toContain("resolve:start");
});
