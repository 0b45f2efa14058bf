import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { artifact, byExt, createFileCacheStore, createMemoryCacheStore } from "vite-plugin-ucd/pipeline";
import { z } from "zod";
import { tempDir } from "../helpers/files.ts";
import { collect, memorySource } from "../helpers/samples.ts";
import { pipeline, route, traced } from "./support.ts";

const keyOf = (inputHash) => ({ routeId: "r", version: "16.0.0", inputHash, artifactHashes: {} });
const entryOf = (name, output = [name], slot) => ({
  key: keyOf(name),
  output,
  producedArtifacts: {},
  createdAt: "now",
  slot,
});
const values = async (_ctx, rows) => (await collect(rows)).map(({ value }) => value);

describe.each([
  ["memory", () => createMemoryCacheStore()],
  ["file", () => createFileCacheStore({ dir: tempDir() })],
])("the %s store", (_name, create) => {
  test("keeps, counts and forgets", async () => {
    const store = create();
    const output = [new Map([["a", new Set([1n])]]), Uint16Array.of(1, 2), undefined];
    await store.set(entryOf("a", output));
    await store.set(entryOf("b"));
    expect((await store.get(keyOf("a"))).output).toEqual(output);
    expect([await store.get(keyOf("c")), await store.has(keyOf("b"))]).toEqual([undefined, true]);
    expect([await store.delete(keyOf("b")), await store.delete(keyOf("b"))]).toEqual([true, false]);
    expect(await store.stats()).toEqual({ entries: 1, hits: 1, misses: 1 });
    await store.clear();
    expect((await store.stats()).entries).toBe(0);
  });

  test("a second run runs nothing, also where a route reads an artifact", async () => {
    const files = { "A.txt": "0041; x\n" };
    const table = route(
      "table",
      async (ctx, rows) => ctx.emitArtifact("map", new Map([["v", (await values(ctx, rows))[0]]])),
      {
        emits: { map: artifact(z.map(z.string(), z.string())) },
      },
    );
    const reader = route("reader", (ctx) => ctx.getArtifact("table:map").get("v"), {
      depends: ["artifact:table:map"],
      filter: byExt("md"),
    });
    const definition = pipeline([table, reader], {
      cacheStore: create(),
      inputs: [memorySource(files), memorySource({ "C.md": "x" })],
    });
    expect(await traced(definition)).toMatchObject({ data: ["x"], ran: ["table", "reader"] });
    expect(await traced(definition)).toMatchObject({ data: ["x"], ran: [] });
    expect((await traced(definition, { cache: false })).ran).toEqual(["table", "reader"]);
    files["A.txt"] += "# the same artifact comes of this\n";
    expect((await traced(definition)).ran).toEqual(["table"]);
    files["A.txt"] = "0041; y\n";
    expect(await traced(definition)).toMatchObject({ data: ["y"], ran: ["table", "reader"] });
  });

  test("what a route or the caller does to a value reaches neither another route nor the cache", async () => {
    const routes = [
      route("list", (ctx) => (ctx.emitArtifact("v", ["z", "y"]), [["out"]]), { emits: { v: artifact(z.any()) } }),
      route("sorts", (ctx) => ctx.getArtifact("list:v").sort().join(), { depends: ["artifact:list:v"] }),
      route("reads", (ctx) => ctx.getArtifact("list:v").join(), { depends: ["route:sorts"], cache: false }),
    ];
    const definition = pipeline(routes, { cacheStore: create() });
    for (const ran of [["list", "sorts", "reads"], ["reads"], ["reads"]]) {
      const result = await traced(definition);
      expect(result).toMatchObject({ data: [["out"], "y,z", "z,y"], ran });
      result.data[0].push("changed");
    }
  });

  test("a pre-built artifact concerns only the routes that read it", async () => {
    let value = 1;
    const routes = [route("reads", (ctx) => ctx.getArtifact("n")), route("ignores", () => 0)];
    const definition = pipeline(routes, { cacheStore: create(), artifacts: [{ id: "n", build: () => value }] });
    await definition.run();
    expect(await traced(definition)).toMatchObject({ data: [1, 0], ran: [] });
    value = 2;
    expect(await traced(definition)).toMatchObject({ data: [2, 0], ran: ["reads"] });
  });

  test("a key covers the route's code and the file's path", async () => {
    const options = { cacheStore: create(), inputs: [memorySource({ "A.txt": "0041;x", "B.txt": "0041;x" })] };
    const withSuffix = (suffix) =>
      pipeline([route("r", (ctx) => ctx.file.name + suffix, { filter: byExt("txt") })], options).run();
    expect((await withSuffix("1")).data).toEqual(["A.txt1", "B.txt1"]);
    expect((await withSuffix("2")).data).toEqual(["A.txt2", "B.txt2"]);
  });

  test("doesn't grow with edits", async () => {
    const files = {};
    const cacheStore = create();
    const definition = pipeline([route("r", values)], { cacheStore, inputs: [memorySource(files)] });
    for (let edit = 0; edit < 20; edit++) {
      files["A.txt"] = `0041; v${edit}`;
      expect((await definition.run()).data).toEqual([`v${edit}`]);
    }
    expect((await cacheStore.stats()).entries).toBe(4);
  });
});

test("hashes are SHA-256, so texts that collide in 32 bits don't", async () => {
  const files = { "A.txt": "0041; Aa" };
  const store = createMemoryCacheStore();
  const keys = [];
  const cacheStore = { ...store, set: (entry) => (keys.push(entry.key), store.set(entry)) };
  const definition = pipeline([route("r", values)], { cacheStore, inputs: [memorySource(files)] });
  await definition.run();
  files["A.txt"] = "0041; BB";
  expect((await definition.run()).data).toEqual(["BB"]);
  for (const { inputHash } of keys) expect(inputHash).toMatch(/^[0-9a-f]{64}$/);
});

test("a route with cache: false always runs", async () => {
  const definition = pipeline([route("r", values, { cache: false })], { cacheStore: createMemoryCacheStore() });
  await definition.run();
  expect((await traced(definition)).ran).toEqual(["r"]);
});

describe("on disk", () => {
  test.each([
    ["cut short", (bytes) => bytes.subarray(0, -3)],
    ["empty", () => ""],
    ["with one byte changed", (bytes) => Buffer.from(bytes.toString("latin1").replace("payload", "pavload"), "latin1")],
  ])("an entry that is %s is a miss", async (_name, damage) => {
    const dir = tempDir();
    await createFileCacheStore({ dir }).set(entryOf("a", ["payload"]));
    const path = join(dir, readdirSync(dir)[0]);
    writeFileSync(path, damage(readFileSync(path)));
    expect(await createFileCacheStore({ dir }).get(keyOf("a"))).toBeUndefined();
  });

  test("what wouldn't come back as it was isn't kept", async () => {
    const store = createFileCacheStore({ dir: tempDir() });
    for (const output of [
      new URL("file:///a"),
      () => 1,
      new (class Point {
        x = 1;
      })(),
    ])
      await store.set(entryOf("a", [output]));
    expect((await store.stats()).entries).toBe(0);
  });

  test("stays within its size, and deletes only its own files", async () => {
    const dir = tempDir({ "notes.txt": "mine" });
    const store = createFileCacheStore({ dir, maxBytes: 10_000 });
    for (let index = 0; index < 20; index++) await store.set(entryOf(`e${index}`, ["x".repeat(2000)]));
    expect((await store.stats()).entries).toBe(4);
    await store.clear();
    expect(readdirSync(dir)).toEqual(["notes.txt"]);
  });
});
