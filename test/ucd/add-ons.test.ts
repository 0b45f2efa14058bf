import { byExt, byName, definePipelineRoute, standardParser } from "vite-plugin-ucd/pipeline";
import { describe, expect, test } from "vitest";
import { bundle, importing } from "../helpers/build.ts";
import { readFiles, tempDir } from "../helpers/files.ts";
import { ADD_ON_FILES, collect, EMOJI_FILES, LINE_BREAK } from "../helpers/samples.ts";
import { serveFiles } from "../helpers/server.ts";
import { publicFiles } from "../helpers/upstream.ts";
import { tableOf } from "./support.ts";

const PROPERTIES = {
  status: "Identifier_Status",
  type: "Identifier_Type",
  confusable: "Confusable_MA",
  idnStatus: "Idn_Status",
  idnMapping: "Idn_Mapping",
  qualification: "RGI_Emoji_Qualification",
};
const importingAll = (version) =>
  importing(Object.fromEntries(Object.entries(PROPERTIES).map(([key, name]) => [key, `${version}/${name}`])));

/** The files where unicode.org has them. */
function published(version) {
  const folderOf = (name) =>
    version === "17.0.0" ? `${version}/${name}` : `${name}/${name === "emoji" ? version.slice(0, -2) : version}`;
  return Object.fromEntries(Object.entries(ADD_ON_FILES).map(([path, text]) => [path.replace(/^\w+/, folderOf), text]));
}

const lockedIn = (root, version) => Object.keys(JSON.parse(readFiles(root)[`.ucd/${version}/snapshot.json`]).files);

describe.each(["16.0.0", "17.0.0"])("Unicode %s", (version) => {
  const files = { ...published(version), [`${version}/ucd/LineBreak.txt`]: "0041;AL\n" };

  test.each([
    ["a mirror", async () => (await serveFiles(files)).url],
    ["a folder", () => tempDir(files)],
  ])("from %s, the six properties give their values, and their files are locked", async (_, source) => {
    const { exports, root } = await bundle(importingAll(version), { sources: [await source()], offline: false });
    const { status, type, confusable, idnStatus, idnMapping, qualification } = exports;
    expect([0x61, 0x41, NaN].map(status.get)).toEqual(["Allowed", "Restricted", "Restricted"]);
    expect([0x61, 0x18d, 0].map(type.get)).toEqual([["Recommended"], ["Obsolete", "Technical"], ["Not_Character"]]);
    expect([0x6d, 0x430, 0x70].map(confusable.get)).toEqual(["rn", "a", "p"]);
    const points = [0x20, 0x41, 0xad, 0xdf, 0x200d, 0x2005, 0xe000];
    expect(points.map(idnStatus.get).join()).toBe("valid,mapped,ignored,deviation,deviation,mapped,disallowed");
    expect(points.map(idnMapping.get)).toEqual([" ", "a", "", "ss", "", " ", "\uE000"]);
    expect(["😀", "☺", "\u{1F636}\u200D\u{1F32B}", "🏻", "a"].map(qualification.get)).toEqual([
      "Fully_Qualified",
      "Unqualified",
      "Minimally_Qualified",
      "Standalone_Component",
      undefined,
    ]);
    expect(lockedIn(root, version)).toEqual(Object.keys(ADD_ON_FILES).toSorted());
  });
});

test("they have sets and classes", async () => {
  const { exports } = await bundle(
    `${importing({ technical: "16/ID_Type/technical", none: "16/Identifier_Type/Not_NFKC", fully: "16/RGI_Emoji_Qualification/FQE" })}
    import { regex } from "virtual:ucd/16";
    export const name = regex\`^[\\p{Identifier_Status=Allowed}&&\\p{Idn_Status=valid}]+$\`;
    export const emoji = regex\`^\\p{RGI_Emoji_Qualification=Fully_Qualified}$\`;`,
    { sources: [tempDir(ADD_ON_FILES)] },
  );
  const { technical, none, fully, name, emoji } = exports;
  expect([technical.ranges.flat(), none.ranges]).toEqual([[0x180, 0x180, 0x18d, 0x18d], []]);
  expect([fully.strings, fully.has("☺"), fully.regex.exec("a☺\uFE0F")[0]]).toEqual([
    ["☺\uFE0F", "😀"],
    false,
    "☺\uFE0F",
  ]);
  expect([name.test("abc"), name.test("aBc")]).toEqual([true, false]);
  expect(["😀", "☺\uFE0F", "☺"].map((text) => emoji.test(text))).toEqual([true, true, false]);
});

test("earlier versions have further statuses and tables", async () => {
  const idna = { "IdnaMappingTable.txt": "0000..002C ; disallowed_STD3_valid\n00A0 ; disallowed_STD3_mapped ; 0020\n" };
  expect((await tableOf("15.1/Idn_Status", idna)).get(0xa0)).toBe("disallowed_STD3_mapped");
  expect([0, 0xa0].map((await tableOf("15.1/Idn_Mapping", idna)).get)).toEqual(["\0", " "]);
  const confusables = { "confusables.txt": "0031 ; 0049 ; SA\n0031 ; 006C ; MA\n0030 ; 006F ; ML\n" };
  expect([0x31, 0x30].map((await tableOf("7/Confusable_MA", confusables)).get)).toEqual(["l", "0"]);
});

test.each([
  ["8/Identifier_Status", /older syntax of xidmodifications.txt.*from 9\.0\.0/],
  ["9/Identifier_Type", /older syntax.*from 10\.0\.0/],
  ["6.2/Confusable_MA", /from 6\.3\.0/],
  ["5.1/Idn_Mapping", /from 5\.2\.0/],
  ["11/RGI_Emoji_Qualification", /older syntax.*from 12\.0\.0/],
])("%s is too old, and says so", async (id, reason) => {
  await expect(tableOf(id, ADD_ON_FILES)).rejects.toThrow(reason);
});

test.each([
  ["Identifier_Status", "IdentifierStatus.txt", "0061 ; Alowed", /:1: "Alowed" is not a value.*"Allowed"/],
  ["Identifier_Type", "IdentifierType.txt", "0061 ; Technical Obsolet", /:1: "Obsolet" is not a value/],
  ["Confusable_MA", "confusables.txt", "0430 ; 0061", /:1: field 3 is missing/],
  ["Confusable_MA", "confusables.txt", "0430 ; 0061 ; M", /:1: "M" is not a table/],
  ["Confusable_MA", "confusables.txt", "# confusables.txt\n# Version: 16.0.0\n0430;0061;MA", /16\.0\.0, but.*17\.0\.0/],
  ["Idn_Mapping", "IdnaMappingTable.txt", "0041 ; mapped", /:1: field 3 is missing/],
  ["Idn_Mapping", "IdnaMappingTable.txt", "00AD ; ignord", /:1: "ignord" is not a value of Idn_Status/],
  ["RGI_Emoji_Qualification", "emoji-test.txt", "263A ; unqualified\n263A ; component", /:2: 263A is .* on line 1/],
])("%s refuses a bad %s: %j", async (name, file, text, problem) => {
  await expect(tableOf(`17/${name}`, { [file]: `${text}\n` })).rejects.toThrow(problem);
});

describe("a project from before they were built in", () => {
  const route = (filter, property, shape = {}) =>
    definePipelineRoute({
      id: "own",
      filter,
      parser: standardParser,
      resolver: async ({ version, file }, rows) => {
        const entries = (await collect(rows)).map(({ codePoint, value }) => ({ codePoint, value: [value].flat()[0] }));
        return [{ version, property, file: file.name, entries, ...shape }];
      },
    });

  test.each(Object.values(PROPERTIES))("keeps its own %s as it is, and reads no further file", async (name) => {
    const source = tempDir({ "own.txt": "0041 ; allowed\n", "PropertyAliases.txt": "lb ; Line_Break\n" });
    const routes = [route(byName("own.txt"), name)];
    const { exports, root } = await bundle(importing({ table: `16/${name}`, set: `16/${name}/ALLOWED` }), {
      sources: [source],
      routes,
    });
    expect([exports.table.get(0x41), exports.table.get(0x42), exports.set.has(0x41)]).toEqual([
      "allowed",
      undefined,
      true,
    ]);
    expect(lockedIn(root, "16.0.0")).toEqual(["own.txt"]);
  });

  test("gets its own Identifier_Type by the alias too", async () => {
    const options = {
      sources: [tempDir({ "own.txt": "0041 ; x\n" })],
      routes: [route(byName("own.txt"), "Identifier_Type")],
    };
    expect((await bundle(importing({ table: "16/ID_Type" }), options)).exports.table.get(0x41)).toBe("x");
  });

  test("keeps its own confusables.txt, under its path, whatever the order of sources", async () => {
    const server = await serveFiles(published("16.0.0"));
    const own = tempDir({ "confusables.txt": "# confusables.txt\n# Version: 15.0.0\n0430 ; own\n" });
    const routes = [route(byName("confusables.txt"), "Mine")];
    const entry = importing({ table: "16/Mine" });
    for (const sources of [
      [own, server.url],
      [server.url, own],
    ]) {
      const { exports, root } = await bundle(entry, { sources, routes, offline: false });
      expect([exports.table.get(0x430), lockedIn(root, "16.0.0")]).toEqual(["own", ["confusables.txt"]]);
    }
    expect(server.requests).toEqual([]);
    expect((await bundle(entry, { sources: [server.url], routes, offline: false })).exports.table.get(0x430)).toBe(
      "0061",
    );
  });

  test("gives a route that takes every file none of the new ones", async () => {
    const beside = Object.entries(published("16.0.0")).filter(([path]) => !path.startsWith("emoji"));
    const files = { ...Object.fromEntries(beside), ...publicFiles("16.0.0", { "A.txt": "0041;A\n" }) };
    const server = await serveFiles(files);
    for (const source of [server.url, tempDir(files)]) {
      const options = { sources: [source], routes: [route(byExt("txt"), "Mine")], offline: false };
      expect(lockedIn((await bundle(importing({ table: "16/Mine" }), options)).root, "16.0.0")).toEqual(["A.txt"]);
    }
    expect(server.paths().filter((path) => /security|idna/.test(path))).toEqual([]);
  });

  test.each([
    ["L*", ["LineBreak.txt"]],
    ["RGI_*", Object.keys(EMOJI_FILES)],
    ["Idn_*", ["idna/IdnaMappingTable.txt"]],
    ["{Line_Break,Confusable_MA*}", ["LineBreak.txt"]],
  ])("takes for the wildcard %s only %j", async (glob, locked) => {
    const sources = [tempDir({ ...ADD_ON_FILES, ...EMOJI_FILES, "LineBreak.txt": LINE_BREAK })];
    expect(lockedIn((await bundle("", { sources, assets: [`16.0.0/${glob}`] })).root, "16.0.0")).toEqual(locked);
  });
});
