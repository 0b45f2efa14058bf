import { SourceMap } from "node:module";
import { describe, expect, test } from "vitest";
import { bundle, tempProject } from "../../helpers/build.ts";
import { viteBuild, viteDev } from "../../helpers/vite.ts";
import { lineBreakWith, pipelineWith } from "../../plugin/support.ts";

const loading = (id) => `export const load = (a, b) => import(\`virtual:ucd/${id}\`);`;
const chunksIn = (files) => Object.keys(files).filter((name) => name.endsWith(".mjs"));

describe("a variable value", () => {
  test("makes one lazy chunk per match, found by any spelling", async () => {
    const { exports, files } = await bundle(loading("16.0.0/Script/${a}"));
    // 170 scripts, Unknown, and Katakana_Or_Hiragana; the entry, and the decoder.
    expect(chunksIn(files)).toHaveLength(172 + 2);
    expect(files["entry.mjs"]).not.toMatch(/^import |virtual:ucd/m);
    const greek = await exports.load("Greek");
    expect([greek.has(0x3b1), greek.has(0x41)]).toEqual([true, false]);
    for (const name of ["Grek", "greek", "is-GREEK"]) expect(await exports.load(name)).toBe(greek);
    for (const name of ["Gree", "", "constructor", "Greek/x", undefined])
      await expect(exports.load(name)).rejects.toThrow(`This build has no Unicode data for "16.0.0/Script/${name}"`);
  });

  test("is narrowed by the text around it", async () => {
    const { exports, files } = await bundle(loading("16.0.0/gc/${a}_Number"));
    expect(chunksIn(files).filter((name) => name.includes("Number"))).toHaveLength(4);
    expect((await exports.load("Decimal")).has(0x30)).toBe(true);
  });

  test("keeps the sign and the slash of a number", async () => {
    const { exports } = await bundle(loading("16.0.0/nv/${a}/2"));
    expect([(await exports.load(1)).has(0xbd), (await exports.load(-1)).ranges]).toEqual([true, [[0xf33, 0xf33]]]);
    await expect(exports.load(-3)).rejects.toThrow("no Unicode data");
  });
});

describe("a variable property or version", () => {
  const root = () =>
    tempProject({
      "ucd/16.0.0/LineBreak.txt": lineBreakWith("AL"),
      "ucd/15.1.0/LineBreak.txt": lineBreakWith("HL", "15.1.0"),
      "a.ucd-pipeline.ts": pipelineWith('"a"'),
    });
  const options = { sources: ["ucd"], versions: ["15.1.0", "16.0.0"] };

  test("ranges over the versions option, and the properties that each has", async () => {
    const { exports } = await bundle(loading("${a}/${b}"), options, { root: root() });
    const valueOf = async (...names) => (await exports.load(...names)).get(0x41);
    expect([await valueOf("15.1", "lb"), await valueOf(16, "Line_Break"), await valueOf("16.0.0", "mine")]).toEqual([
      "HL",
      "AL",
      "a",
    ]);
    await expect(exports.load("15.1.0", "Mine")).rejects.toThrow("no Unicode data");
    await expect(exports.load("1.6", "lb")).rejects.toThrow("no Unicode data");
  });

  test("works for the version's module and for routes", async () => {
    const entry = `${loading("${a}")} export const route = (id) => import(\`virtual:ucd/16/routes/\${id}\`);`;
    const { exports } = await bundle(entry, options, { root: root() });
    expect((await exports.load("15.1")).version).toBe("15.1.0");
    expect((await exports.route("own-Mine")).default[0].property).toBe("Mine");
  });

  test("keeps a query, and works with +", async () => {
    const entry = 'export const load = (name) => import(("virtual:ucd/16.0.0/" + name) + "_Break?values=long");';
    const { exports } = await bundle(entry);
    expect([(await exports.load("Line")).get(0x41), (await exports.load("word")).get(0x41)]).toEqual([
      "Alphabetic",
      "ALetter",
    ]);
  });
});

test("strings and comments are left alone, and the source map is true", async () => {
  const call = "import(`virtual:ucd/16.0.0/Script/Gre${a}`)";
  const entry = `// import(\`virtual:ucd/16.0.0/Nope/\${a}\`)\nexport const text = "é🎉${call}", load = (a) => ${call}.then(marked);\nconst marked = (set) => set;`;
  const { exports, files } = await bundle(entry, {}, { output: { sourcemap: true } });
  expect(exports.text).toBe(`é🎉${call}`);
  expect((await exports.load("ek")).has(0x3b1)).toBe(true);
  const lines = files["entry.mjs"].split("\n");
  const line = lines.findIndex((text) => text.includes("(marked)"));
  expect(
    new SourceMap(JSON.parse(files["entry.mjs.map"])).findEntry(line, lines[line].indexOf("marked")),
  ).toMatchObject({
    originalLine: 1,
    originalColumn: entry.split("\n")[1].indexOf("marked"),
  });
});

describe("in TypeScript", () => {
  const files = {
    "main.ts": "export const load = <T extends string>(a: T) => import(`virtual:ucd/16.0.0/gc/L${a as string}`);",
  };

  test("under Rolldown", async () => {
    const { exports } = await bundle('export * from "./main.ts";', {}, { root: tempProject(files) });
    expect((await exports.load("u")).has(0x41)).toBe(true);
  });

  test("in Vite's build and dev server, with no warning", async () => {
    const built = await viteBuild(
      tempProject(files),
      {},
      { build: { lib: { entry: "main.ts", formats: ["es"], fileName: "main" } } },
    );
    const dev = await viteDev(tempProject(files));
    for (const { load } of [await built.load("main.js"), await dev.run("/main.ts")])
      expect((await load("u")).has(0x41)).toBe(true);
    expect([...built.logs.warn, ...dev.logs.warn]).toEqual([]);
  });
});

test.each([
  ["${a}/Script", 'ranges over the option "versions", which is not set'],
  ["16.0.0/Scrpit/${a}", 'Did you mean "Script"?'],
  ["16.0.0/Jamo_Short_Name/${a}", "Jamo_Short_Name has no value sets"],
  ["16.0.0/Script/Qqq${a}", 'Nothing matches the import of "virtual:ucd/16.0.0/Script/Qqq*"'],
  ["16.0.0/Script?values=${a}", "The query of an import() can't be a variable"],
])("%s fails at its line and column", async (id, message) => {
  const { errors } = await bundle(`\n${loading(id)}`).catch((error) => error);
  expect(errors[0].message).toContain(message);
  expect(errors[0].loc).toMatchObject({ file: expect.stringMatching(/entry\.js$/), line: 2, column: 37 });
});
