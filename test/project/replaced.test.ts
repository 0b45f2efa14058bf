import { describe, expect, test } from "vitest";
import { embeddedSource } from "vite-plugin-ucd";
import { defineProperty, definePipeline, definePipelineRoute, byName, standardParser } from "vite-plugin-ucd/pipeline";
import { bundle, importing } from "../helpers/build.ts";

const PRIVATE = 0xe000;
const latinThere = (from, spelling = "Latin") =>
  defineProperty({ name: "Script", from: [from], value: (read, at) => (at === PRIVATE ? spelling : read[from][0]) });
const script = defineProperty({
  name: "Script",
  from: ["Script"],
  value: ({ Script }, codePoint) => (codePoint === PRIVATE || codePoint === 0x3001 ? "Latn" : Script),
});
const firstExtension = defineProperty({ name: "First", from: ["scx"], value: ({ scx }) => scx[0] });
const built = async (routes, ids) => (await bundle(importing(ids), { routes })).exports;

describe("Script_Extensions follows a replaced Script", () => {
  test("wherever its own file lists nothing, in its sets and in what reads it", async () => {
    const ids = { scx: "16/scx", latin: "16/scx/Latin", first: "16/First" };
    const { scx, latin, first } = await built([script, firstExtension], ids);
    expect([PRIVATE, PRIVATE + 1, 0x41].map(scx.get)).toEqual([["Latin"], ["Unknown"], ["Latin"]]);
    expect(scx.get(0x3001)).toContain("Han");
    expect(scx.get(0x3001)).not.toContain("Latin");
    expect([latin.has(PRIVATE), first.get(PRIVATE)]).toEqual([true, "Latin"]);
  });

  test("with Unknown where that leaves code points out", async () => {
    const subset = defineProperty({ name: "sc", from: [], value: (_, at) => (at === PRIVATE ? "Klingon" : undefined) });
    const { scx } = await built([subset], { scx: "16/Script_Extensions" });
    expect([PRIVATE, 0x41, NaN].map(scx.get)).toEqual([["Klingon"], ["Unknown"], ["Unknown"]]);
  });

  test.each([
    ["directly", [latinThere("scx")]],
    ["through another", [defineProperty({ name: "Copy", from: ["scx"], value: ({ scx }) => scx }), latinThere("Copy")]],
  ])("but is the built-in one for a Script that reads it %s", async (_how, routes) => {
    const { sc, scx } = await built(routes, { sc: "16/sc", scx: "16/scx" });
    expect([sc.get(0x3b1), sc.get(PRIVATE), scx.get(PRIVATE)]).toEqual(["Greek", "Latin", ["Latin"]]);
  });

  test("in a pipeline that runs with no project", async () => {
    const pipeline = definePipeline({
      versions: ["16.0.0"],
      inputs: [embeddedSource()],
      routes: [script, firstExtension],
    });
    const { data, errors } = await pipeline.run();
    expect(errors).toEqual([]);
    expect(data.find(({ property }) => property === "First").entries).toContainEqual({
      codePoint: "E000",
      value: "Latin",
    });
  });
});

test.each(["Lowercase", "Titlecase", "Uppercase"])("%s_Mapping follows a replaced simple mapping", async (form) => {
  const property = `Simple_${form}_Mapping`;
  const route = definePipelineRoute({
    id: "mine",
    provides: [property],
    filter: byName("Jamo.txt"),
    parser: standardParser,
    resolver: ({ version }) => ({ version, property, file: "", entries: [{ codePoint: "E000", value: ["0041"] }] }),
  });
  const { full } = await built([route], { full: `16/${form}_Mapping` });
  const special = { Lowercase: "ß", Titlecase: "Ss", Uppercase: "SS" }[form];
  expect([PRIVATE, 0x61, 0x42, 0xdf].map(full.get)).toEqual(["A", "a", "B", special]);
});

describe("a value that reads a name which its from lacks", () => {
  const reading = (value) => built([defineProperty({ name: "Mine", from: ["gc"], value })], { mine: "16/Mine" });

  test.each(["General_Category", "Script", "cg"])("such as %s, is an error that names it", async (key) => {
    await expect(reading((read) => read[key])).rejects.toThrow(
      `Property "Mine" threw for U+0000: it reads "${key}", but is given only the names in its from, as they are written: ["gc"]`,
    );
  });

  test("can still treat what it is given as a plain object", async () => {
    const value = (read, at) => (at === 0x41 ? [JSON.stringify(read), `${read}`, String("sc" in read)] : []);
    expect((await reading(value)).mine.get(0x41)).toEqual(['{"gc":"Lu"}', "[object Object]", "false"]);
  });
});
