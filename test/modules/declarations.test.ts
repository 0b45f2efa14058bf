import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { embeddedSource, ucdPlugin } from "vite-plugin-ucd";
import { byName, defineProperty } from "vite-plugin-ucd/pipeline";
import { lineBreakWith, pipelineWith, valueOf } from "../plugin/support.ts";
import { bundle, CHECKOUT, runNode, tempProject } from "../helpers/build.ts";
import { readFiles, tempDir } from "../helpers/files.ts";
import { serveFiles } from "../helpers/server.ts";
import { publicFiles } from "../helpers/upstream.ts";
import { edit, eventually, viteBuild, viteDev } from "../helpers/vite.ts";
import { CLIENT, exactly, matching, moduleType, namespaces, refused, results, tsc } from "../helpers/types.ts";

const dts = "types/ucd.d.ts";
const typesIn = (root) => readFileSync(join(root, dts), "utf8");

/** A route that outputs what `resolver` gives. */
const route = (id, resolver, rest) => ({
  id,
  filter: ({ file }) => file.name === "LineBreak.txt",
  async *parser() {},
  resolver,
  ...rest,
});

/** A route with a property that has `values` from U+0041 on. */
function propertyRoute(property, values, fallback, rest) {
  const entries = values.map((value, at) => ({ codePoint: (0x41 + at).toString(16), value }));
  const defaults = fallback === undefined ? [] : [{ range: "0000..10FFFF", value: fallback }];
  return route(`own ${property}`, ({ version }) => ({ version, property, file: "", entries, defaults }), rest);
}

test("a project's own properties and routes are typed, alone and beside the client's types", async () => {
  const odd = ['"; }\ndeclare const injected: 1; //', "*/", "`${x}`\\", "\u2028\ud800", "a*", "a?b"];
  const circle = { name: "circle" };
  circle.self = circle;
  const routes = [
    propertyRoute("Width", ["2", "0"], "1"),
    propertyRoute("Partial", ["a", ["b", "c"]]),
    propertyRoute("Flag", ["Y"], "N", { provides: ["Flag"] }),
    propertyRoute("Members", ["Y"]),
    propertyRoute(
      "Many",
      Array.from({ length: 1001 }, (_, at) => `v${at}`),
      "none",
    ),
    propertyRoute('Odd"', odd, "plain"),
    propertyRoute("Line_Break", ["QQ"], "XX"),
    propertyRoute("Identifier_Type", ["mine"], "other"),
    route("rows", () => [
      { id: 1, tags: ["a"], at: new Date(0), [odd[0]]: null },
      { id: 2, tags: [], at: 1n },
    ]),
    route("a/maps", () => [new Map([["a", new Set([Uint8Array.of(1)])]])]),
    route("names", () => Object.fromEntries(Array.from({ length: 101 }, (_, at) => [`k${at}`, at]))),
    route("circle", () => circle),
  ];
  const ids = [
    "Width",
    "Partial",
    "Flag",
    "Members",
    'Odd"',
    "lb",
    "lb?values=long",
    "Script",
    "Width/2",
    "lb/QQ",
    "Many/v7",
  ].map((id) => `16.0.0/${id}`);
  const { root, exports } = await bundle(namespaces(ids), { dts, routes, versions: ["16"] }, { root: tempProject() });
  const outputs = (id) => `${moduleType(`16/routes/${id}`)}["default"][number]`;
  const files = {
    "built.ts": matching(ids, exports),
    "results.ts": results({
      "16/Width": '"0" | "1" | "2"',
      "16.0/Partial": '"a" | "b" | "c" | readonly ("a" | "b" | "c")[] | undefined',
      "16.0.0/Many": "string",
      "16.0.0/Line_Break": '"QQ" | "XX"',
      "16/lb": '"QQ" | "XX"',
      "16/Identifier_Type": '"mine" | "other"',
      "16/Identifier_Status": '"Allowed" | "Restricted"',
    }),
    "outputs.ts": exactly([
      [outputs("rows"), `{ id: number; tags: string[]; at: Date | bigint; ${JSON.stringify(odd[0])}?: null }`],
      [outputs("a/maps"), "Map<string, Set<Uint8Array>>"],
      [outputs("names"), "Record<string, number>"],
      [outputs("circle"), "{ name: string; self: unknown }"],
      [`${moduleType("16")}["version"]`, '"16.0.0"'],
      ...["16/Width?url", "16/Width?href", "16.0.0/lb?href&values=long", "16.0/sc?values=short&href"].map((id) => [
        `${moduleType(id)}["default"]`,
        "string",
      ]),
    ]),
    "refused.ts": refused(["16.0.0/Widht", "16.0.0/Width/3", "16.0.0/routes/nope", "16.0.0/Script/Latni"]),
    "data.ts": "// @ts-expect-error\ninjected;",
  };
  expect(tsc(root, { types: [CLIENT] }, files)).toBe("");
  expect(tsc(root)).toBe("");
});

test("a derived property has the type of its results, and its sets", async () => {
  const derived = (name, value) =>
    defineProperty({ name, from: ["ASCII_Hex_Digit"], value: (at) => value(at.ASCII_Hex_Digit) });
  const routes = [
    derived("Columns", (isHex) => (isHex ? 2 : 0.5)),
    derived("Some", (isHex) => (isHex ? 16 : undefined)),
    derived("Flag", (isHex) => isHex),
    derived("Word", (isHex) => (isHex ? "hex" : "other")),
    derived("Words", (isHex) => (isHex ? ["a", "b"] : ["c"])),
  ];
  const ids = ["Columns", "Some", "Flag", "Word", "Words", "Columns/2", "Columns/0.5", "Flag/N", "Words/b"].map(
    (id) => `16/${id}`,
  );
  const { root, exports } = await bundle(namespaces(ids), { dts, routes }, { root: tempProject() });
  const files = {
    "built.ts": matching(ids, exports),
    "results.ts": results({
      "16/Columns": "number",
      "16/Some": "number | undefined",
      "16/Flag": "boolean",
      "16/Word": '"hex" | "other"',
      "16/Words": 'readonly ("a" | "b" | "c")[]',
    }),
    "refused.ts": refused(["16/Columns/3"]),
  };
  expect(tsc(root, { skipLibCheck: true }, files)).toBe("");
});

test("it builds on the client's types, by their path where the project can't see the package", async () => {
  const [{ root }, apart] = [await bundle("", { dts }, { root: tempProject() }), await bundle("", { dts })];
  expect(typesIn(root)).toContain('/// <reference types="vite-plugin-ucd/client" />');
  expect(typesIn(root).length).toBeLessThan(10_000);
  const files = { "check.ts": results({ "16/NFC_QC": '"M" | "N" | "Y"' }), "refused.ts": refused(["16/Line_Brake"]) };
  expect(tsc(apart.root, { skipLibCheck: true }, files)).toBe("");
});

test("a route that runs only for its types prints nothing", async () => {
  const printed = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  const routes = [route("noisy", ({ logger }) => logger.warn("from the route"), { provides: [] })];
  await bundle("", { dts, routes, cacheDir: false });
  expect(printed).not.toHaveBeenCalled();
});

test("the text modules are typed, unless a property is called text", async () => {
  const { root } = await bundle("", { dts, versions: ["15.1", "16"] }, { root: tempProject() });
  const pieces = ["15.1.0", "16"].map((version) => [
    `ReturnType<${moduleType(`${version}/text/lines`)}["split"]>`,
    "string[]",
  ]);
  expect(tsc(root, {}, { "check.ts": exactly(pieces), "refused.ts": refused(["16/text/line"]) })).toBe("");

  const routes = [propertyRoute("text", ["lines"], "other")];
  const own = await bundle(namespaces(["16/text/lines"]), { dts, routes }, { root: tempProject() });
  const files = { "check.ts": matching(["16/text/lines"], own.exports) };
  expect(tsc(own.root, { types: [CLIENT], skipLibCheck: true }, files)).toBe("");
  expect(typesIn(own.root)).not.toContain("text/words");
});

test("it adds no event, lock entry or run, and leaves an unchanged file alone", async () => {
  let runs = 0;
  const routes = [route("counted", () => ++runs, { cache: false })];
  const build = (options, root) => bundle(valueOf("Script"), { routes, cacheDir: false, ...options }, { root });
  const plain = await build();
  const typed = await build({ dts });
  const traces = ({ root, events, files }) => [
    Object.keys(JSON.parse(readFiles(join(root, ".ucd"))["16.0.0/snapshot.json"]).files),
    events.map(({ type }) => type).toSorted(),
    files,
  ];
  expect(traces(typed)).toEqual(traces(plain));
  expect(runs).toBe(2);

  const { mtimeMs, ino } = statSync(join(typed.root, dts));
  await bundle(valueOf("gc"), { routes, dts }, { root: typed.root });
  expect(statSync(join(typed.root, dts))).toMatchObject({ mtimeMs, ino });
});

test("a file that Git checked out with CRLF is left alone, and keeps its line ends when it changes", async () => {
  const { root } = await bundle("", { dts });
  writeFileSync(join(root, dts), typesIn(root).replaceAll("\n", "\r\n"));
  const { mtimeMs, ino } = statSync(join(root, dts));
  await bundle("", { dts }, { root });
  expect(statSync(join(root, dts))).toMatchObject({ mtimeMs, ino });

  await bundle("", { dts, routes: [propertyRoute("Mine", ["first"])] }, { root });
  expect(typesIn(root)).toContain('type Value = "first";\r\n');
  expect(typesIn(root)).not.toMatch(/[^\r]\n/);
});

test("it makes no request, and narrows a type once a build has fetched its data", async () => {
  const upstream = await serveFiles(publicFiles("17.0.0", { "LineBreak.txt": lineBreakWith("HH", "17.0.0") }));
  const routes = [propertyRoute("Mine", ["a"], "b", { provides: ["Mine"], filter: byName("LineBreak.txt") })];
  const options = { offline: false, sources: [upstream.url], versions: ["17"], routes };
  const { root } = await bundle("", { ...options, dts }, { root: tempProject() });
  expect(upstream.paths()).toEqual([]);
  expect(
    tsc(root, {}, { "check.ts": results({ "17/lb": "string", "17/Mine": "unknown", "17/Math": "boolean" }) }),
  ).toBe("");

  const entry = namespaces(["17/lb", "17/Mine"]);
  await bundle(entry, options);
  const needed = upstream.requests.splice(0).map(({ path }) => path);
  await bundle(entry, { ...options, dts }, { root });
  expect(upstream.paths().toSorted()).toEqual(needed.toSorted());
  const exact = { "17/lb": '"GL" | "HH" | "ID" | "LF" | "PR" | "XX"', "17/Mine": '"a" | "b"', "17/sc": "string" };
  expect(tsc(root, {}, { "check.ts": results(exact) })).toBe("");
});

test("without the option `versions`, it covers the embedded version and those that the project has read", async () => {
  const root = tempProject({
    "data/17.0.0/LineBreak.txt": lineBreakWith("HH", "17.0.0"),
    "data/15.1.0/LineBreak.txt": lineBreakWith("AL", "15.1.0"),
    "main.js": namespaces(["17/lb"]),
  });
  const versions = () => [...typesIn(root).matchAll(/const version: "(.*)"/g)].map(([, version]) => version);
  await bundle("", { dts }, { root });
  expect(versions()).toEqual(["16.0.0"]);
  await viteBuild(root, { dts, sources: ["data"] }, { build: { ssr: "main.js" } });
  expect(versions()).toEqual(["17.0.0"]);
  await bundle("", { dts, sources: [embeddedSource(), "data"] }, { root });
  expect(versions()).toEqual(["16.0.0", "17.0.0"]);
});

test("a dev server writes it at the start and follows the pipelines, but not into an error", async () => {
  const root = tempProject({ "main.js": valueOf("Mine"), "own.ucd-pipeline.ts": pipelineWith('"first"') });
  const { run, logs, server } = await viteDev(root, { dts });
  await eventually(() => expect(typesIn(root)).toContain('type Value = "first";'));
  expect(existsSync(join(root, ".ucd"))).toBe(false);
  await edit(root, { "own.ucd-pipeline.ts": pipelineWith('"second"') });
  await eventually(() => expect(typesIn(root)).toContain('type Value = "second";'));
  expect((await run("/main.js")).value).toBe("second");
  expect(logs.warn).toEqual([]);

  await edit(root, { "own.ucd-pipeline.ts": "const = ;" });
  await eventually(() => expect(run("/main.js")).rejects.toThrow("own.ucd-pipeline.ts"));
  await server.close();
  expect(typesIn(root)).toContain('type Value = "second";');
});

test("it never overwrites a file of the user's", async () => {
  const root = tempDir({ [dts]: "declare const mine: 1;" });
  const message = "The types can't be written to types/ucd.d.ts: it is a file of your own.";
  await expect(bundle("", { dts }, { root })).rejects.toThrow(message);
  const { logs } = await viteDev(root, { dts });
  await eventually(() => expect(logs.warn[0]).toContain(message));
  expect(typesIn(root)).toBe("declare const mine: 1;");
  expect(() => ucdPlugin({ dts: "src/main.ts" })).toThrow('must be a path that ends in ".d.ts", or false');
});

test("the examples of docs/types.md compile, with the client's types and with the written ones", () => {
  const page = readFileSync(join(CHECKOUT, "docs/types.md"), "utf8");
  const [main, config] = [...page.matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code);
  const root = tempProject({ "src/main.ts": main, "vite.config.ts": config });
  expect(tsc(root)).toBe("");
  runNode(root, "node_modules/vite/bin/vite.js", "build", "--ssr", "src/main.ts");
  expect(tsc(root, {}, { "src/main.ts": main.replace(/^\/\/\/.*/, "") })).toBe("");
});
