import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { unicodeOrgSource } from "vite-plugin-ucd";
import { MemoryFileSystemBackend } from "vite-plugin-ucd/fs";
import * as ucd from "vite-plugin-ucd/pipeline";
import { bundle, CHECKOUT, importing } from "../helpers/build.ts";
import { serveFiles } from "../helpers/server.ts";
import { dataFile, publicFiles } from "../helpers/upstream.ts";
import { pipeline, recordingLogger, route, traced } from "./support.ts";

const VERSION = "16.0.0";
const sourceOf = (paths, id) =>
  ucd.createMemorySource({ id, files: { [VERSION]: paths.map((path) => ({ path, content: "0041; A\n" })) } });

async function selected(filter, source) {
  const { data, errors } = await pipeline([route("r", (ctx) => ctx.file.path, { filter })], { inputs: [source] }).run();
  expect(errors).toEqual([]);
  return data;
}

test("dependencies are made, and told apart", () => {
  const both = [ucd.createRouteDependency("a"), ucd.createArtifactDependency("a", "n")];
  expect(both).toEqual(["route:a", "artifact:a:n"]);
  expect(both.map(ucd.isRouteDependency)).toEqual([true, false]);
  expect(both.map(ucd.isArtifactDependency)).toEqual([false, true]);
});

test("artifacts tell their scope", () => {
  const all = [undefined, "version", "global"].map((scope) => ucd.artifact(z.string(), scope));
  expect(all.map(ucd.isVersionArtifact)).toEqual([true, true, false]);
  expect(all.map(ucd.isGlobalArtifact)).toEqual([false, false, true]);
});

test("the files of sources are those that pass their filters, and a later source wins a path", async () => {
  const first = {
    ...sourceOf(["ucd/B.txt", "ucd/A.txt", "ucd/ATest.txt", "ucd/C.md"], "first"),
    includes: ucd.byExt("txt"),
    excludes: ucd.byGlob("**/*Test.txt"),
  };
  const second = { id: "second", backend: MemoryFileSystemBackend({ files: { [`${VERSION}/B.txt`]: "" } }) };
  const file = (name, id) => ({ version: VERSION, path: `ucd/${name}`, name, dir: "ucd", ext: ".txt", source: { id } });
  expect(await ucd.resolveSourceFiles(first, VERSION)).toEqual([file("A.txt", "first"), file("B.txt", "first")]);
  expect(await ucd.resolveMultipleSourceFiles([first, second], VERSION)).toEqual([
    file("A.txt", "first"),
    file("B.txt", "second"),
  ]);
  expect(await ucd.resolveMultipleSourceFiles([], VERSION)).toEqual([]);
});

test("a cache of one's own works by serialized keys", async () => {
  const key = { routeId: "r", version: VERSION, inputHash: "i", artifactHashes: { "b:n": "2", a: "1" } };
  expect(ucd.serializeCacheKey(key)).toBe("r|16.0.0|i|a:1,b:n:2");
  expect(ucd.serializeCacheKey({ ...key, artifactHashes: {} })).toBe("r|16.0.0|i|");

  const entries = new Map();
  const cacheStore = {
    get: async (wanted) => entries.get(ucd.serializeCacheKey(wanted)),
    set: async (entry) => void entries.set(ucd.serializeCacheKey(entry.key), entry),
  };
  const cached = pipeline([route("r", () => "result")], { cacheStore });
  expect(await traced(cached)).toMatchObject({ data: ["result"], ran: ["r"] });
  expect(await traced(cached)).toMatchObject({ data: ["result"], ran: [] });
});

test("hashes are SHA-256, and go by contents", () => {
  expect(ucd.defaultHashFn("ä")).toBe(createHash("sha256").update("ä").digest("hex"));
  const values = [null, undefined, 1, "1", [1], { a: 1 }, new Set([1]), ...[1, 2].map((a) => new Map([["k", { a }]]))];
  const hashes = values.map(ucd.hashArtifact);
  expect(structuredClone(values).map(ucd.hashArtifact)).toEqual(hashes);
  expect(new Set(hashes).size).toBe(values.length);
  for (const hash of hashes) expect(hash).toMatch(/^[\da-f]{64}$/);
  expect(() => ucd.hashArtifact({ run() {} })).toThrow("has no hash");
});

describe("createMemorySource", () => {
  test("lists and reads each version's files, under the paths given", async () => {
    const files = [
      { path: "Top.txt", content: "ä" },
      { path: "data/deep/a.b.csv", content: Uint8Array.of(1) },
      { path: "data/none", content: "", dir: "mine" },
    ];
    const { id, backend } = ucd.createMemorySource({ files: { "1.0.0": files } });
    const listed = await backend.listFiles("1.0.0");
    expect(id).toBe("memory");
    expect(listed).toEqual([
      { version: "1.0.0", path: "Top.txt", name: "Top.txt", dir: "ucd", ext: ".txt" },
      { version: "1.0.0", path: "data/deep/a.b.csv", name: "a.b.csv", dir: "deep", ext: ".csv" },
      { version: "1.0.0", path: "data/none", name: "none", dir: "mine", ext: "" },
    ]);
    expect(await Promise.all(listed.map(backend.readFile))).toEqual(files.map(({ content }) => content));
    expect(await backend.getMetadata(listed[0])).toEqual({ size: 2 });
    expect(await backend.listFiles("constructor")).toEqual([]);
    await expect(backend.readFile({ ...listed[0], version: "2" })).rejects.toThrow("no Top.txt of version 2");
  });

  test.each([
    [{ "A.txt": "text" }, 'files["A.txt"] must be an array of { path, content }'],
    [{ 1: [{ path: "A.txt" }] }, "must be an array of"],
    [{ 1: [{ path: "folder/", content: "" }] }, "must be an array of"],
    [{ 1: ["A.txt", "ucd/A.txt"].map((path) => ({ path, content: "" })) }, "has A.txt twice"],
  ])("refuses %j", (files, message) => {
    expect(() => ucd.createMemorySource({ files })).toThrow(message);
  });

  test("serves a run with a version that Unicode never had", async () => {
    const inputs = [ucd.createMemorySource({ files: { "1.0.0": [{ path: "A.txt", content: "0041; x" }] } })];
    const result = await pipeline([route("r", ucd.propertyJsonResolver)], { versions: ["1.0.0"], inputs }).run();
    expect(result).toMatchObject({ errors: [], data: [{ version: "1.0.0", entries: [{ codePoint: "0041" }] }] });
  });
});

describe("byName with a folder", () => {
  const PATH = "extracted/DerivedGeneralCategory.txt";

  test.each([PATH, `ucd/${PATH}`])("%s selects that file alone", async (name) => {
    const others = ["ucd/DerivedGeneralCategory.txt", `ucd/old/${PATH}`];
    expect(await selected(ucd.byName(name), sourceOf([`ucd/${PATH}`, ...others]))).toEqual([`ucd/${PATH}`]);
    expect(await selected(ucd.byName(name), sourceOf([PATH, ...others]))).toEqual([PATH]);
  });

  test("needs no listing in a build", async () => {
    const server = await serveFiles(publicFiles("17.0.0", { [PATH]: dataFile("17.0.0", PATH, "0041; Lu\n# EOF\n") }));
    const routes = [route("r", (ctx) => ctx.file.path, { filter: ucd.byName(PATH) })];
    const options = { routes, offline: false, sources: [unicodeOrgSource({ baseUrl: server.url })] };
    const { exports } = await bundle(importing({ paths: "17/routes/r" }), options);
    expect(exports.paths).toEqual([`ucd/${PATH}`]);
    expect(server.paths()).toEqual([`/17.0.0/ucd/${PATH}`]);
  });
});

test("a run warns of each field that nothing reads, and goes on", async () => {
  const { logger, lines } = recordingLogger();
  const routes = [route("r", () => 1, { outputs: [{ path: "r.json" }], extra: undefined })];
  const fallback = { parser: ucd.standardParser, resolver: () => [], sink: {} };
  const options = { id: "p", description: "", tags: [], hooks: {}, concurency: 1, fallback };
  expect((await pipeline(routes, options).run({ logger })).data).toEqual([1]);
  expect(lines).toEqual([
    ["warn", 'Pipeline "p" has the unknown field "hooks", which is ignored.'],
    ["warn", 'Pipeline "p" has the unknown field "concurency", which is ignored. Did you mean "concurrency"?'],
    ["warn", 'Route "r" has the unknown field "outputs", which is ignored.'],
    ["warn", 'The fallback has the unknown field "sink", which is ignored.'],
  ]);

  lines.length = 0;
  const derived = ucd.defineProperty({ name: "Any", from: [], value: () => true });
  await pipeline([...ucd.builtinRoutes, derived]).run({ logger });
  expect(lines).toEqual([]);
});

test("the plugin starts without the helpers that only UCD.js's users call", () => {
  const dist = join(CHECKOUT, "dist");
  const core = readFileSync(
    join(
      dist,
      readdirSync(dist).find((name) => /^core-.*\.js$/.test(name)),
    ),
    "utf8",
  );
  const names = "definePipelineSource createMemorySource hashArtifact isHttpBackend validateLockfile computeFileHash";
  expect(names.split(" ").filter((name) => core.includes(`function ${name}(`))).toEqual(["definePipelineSource"]);
});
