import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { embeddedSource } from "vite-plugin-ucd";
import * as ucd from "vite-plugin-ucd/pipeline";
import { z } from "zod";
import { collect, memorySource } from "../helpers/samples.ts";
import { FILES, pipeline, route } from "./support.ts";

const { artifact, byName } = ucd;
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const emitting = (id, value, scope) =>
  route(id, (ctx) => ctx.emitArtifact("n", value(ctx)), { emits: { n: artifact(z.number(), scope) } });

describe("definitions", () => {
  test("a pipeline is recognised by its shape, and has defaults", () => {
    const definition = pipeline([], { id: "mine" });
    expect(definition).toMatchObject({ _type: "pipeline-definition", id: "mine", strict: false, concurrency: 4 });
    expect([definition, { ...definition }, {}, null].map(ucd.isPipelineDefinition)).toEqual([true, true, false, false]);
  });

  test.each([
    [
      "cycle",
      [
        ["a", "route:b"],
        ["b", "route:c"],
        ["c", "route:b"],
      ],
      "b -> c -> b",
    ],
    ["cycle", [["a", "route:a"]], "a -> a"],
    ["missing-route", [["a", "route:Line_Brake"]], 'missing route "Line_Brake". Did you mean "Line_Break"?'],
    ["missing-artifact", [["a"], ["b", "artifact:a:table"]], 'missing artifact "a:table"'],
    ["duplicate-route", [["a"], ["a"]], 'Duplicate route id "a"'],
  ])("%s: %j", (type, shapes, message) => {
    const routes = shapes.map(([id, ...depends]) => route(id, () => [], { depends }));
    expect(ucd.buildDAG(routes)).toMatchObject({ valid: false, errors: [{ type }] });
    expect(() => pipeline(routes)).toThrow(message);
  });

  test("layers and dependencies", () => {
    const { dag } = ucd.buildDAG([
      route("c", () => [], { depends: ["artifact:a:n", "route:b"] }),
      emitting("a", () => 1),
      route("b", () => []),
    ]);
    expect(ucd.getExecutionLayers(dag)).toEqual([["a", "b"], ["c"]]);
    expect(ucd.parseDependency("artifact:a:n")).toEqual({ type: "artifact", routeId: "a", artifactName: "n" });
    expect(() => ucd.parseDependency("artifact:a")).toThrow('Invalid dependency "artifact:a"');
  });

  test("a malformed definition is refused", () => {
    expect(() => route("a", undefined)).toThrow('Route "a": resolver must be a function');
    expect(() => route("a", () => [], { depend: [] })).toThrow('Did you mean "depends"?');
    expect(() => pipeline([], { concurrency: 0 })).toThrow("concurrency");
    expect(() => ucd.definePipelineSource({ id: "s", backend: {} })).toThrow("needs listFiles and readFile");
  });
});

describe("filters and sources", () => {
  const matched = async (filter, options) =>
    (await pipeline([route("r", (ctx) => ctx.file.name, { filter })], options).run()).data;

  test.each([
    [ucd.byDir("extracted"), ["B.txt"]],
    [ucd.byExt("md"), ["C.md"]],
    [ucd.byExt(".md"), ["C.md"]],
    [ucd.byGlob("ucd/**/*.txt"), ["A.txt", "B.txt"]],
    [ucd.byPath("ucd/A.txt"), ["A.txt"]],
    [ucd.byPath(/\.txt$/g), ["A.txt", "B.txt"]],
    [ucd.and(ucd.byExt("txt"), ucd.not(byName("A.txt"))), ["B.txt"]],
    [ucd.or(byName("A.txt"), byName("C.md")), ["A.txt", "C.md"]],
    [ucd.always(), ["A.txt", "C.md", "B.txt"]],
    [ucd.never(), []],
  ])("%#", async (filter, names) => {
    expect(await matched(filter)).toEqual(names);
  });

  test("a later source wins, within its includes and excludes", async () => {
    const later = {
      ...memorySource({ "A.txt": "0001;new", "extracted/B.txt": "0001;new" }, "later"),
      excludes: byName("B.txt"),
    };
    const values = route("r", async (_ctx, rows) => (await collect(rows))[0].value, { filter: ucd.byExt("txt") });
    expect((await pipeline([values], { inputs: [memorySource(FILES), later] }).run()).data).toEqual(["new", "b"]);
  });

  test("a backend's stream is decoded like any file", async () => {
    const bytes = Buffer.from("\uFEFF0041;é\r\n", "utf16le");
    const { backend } = memorySource({ "A.txt": "unused" });
    backend.readFileStream = async function* () {
      for (const byte of bytes) yield Uint8Array.of(byte);
    };
    const { data } = await pipeline([route("r", (_ctx, rows) => collect(rows))], {
      inputs: [{ id: "s", backend }],
    }).run();
    expect(data).toEqual([{ sourceFile: "ucd/A.txt", kind: "point", codePoint: "0041", value: "é" }]);
  });
});

describe("running", () => {
  test("result, graph and events", async () => {
    const events = [];
    const reader = route("reader", (ctx) => ({ property: "P", n: ctx.getArtifact("source:n") }), {
      depends: ["artifact:source:n"],
    });
    const { data, errors, summary, graph } = await pipeline([reader, emitting("source", () => 7)]).run({
      onEvent: (event) => events.push(event),
    });
    expect([data, errors]).toEqual([[{ property: "P", n: 7 }], []]);
    expect(summary).toMatchObject({
      versions: ["16.0.0"],
      totalFiles: 3,
      matchedFiles: 1,
      skippedFiles: 2,
      fallbackFiles: 0,
      totalOutputs: 1,
    });
    expect(new Set(graph.nodes.map(({ type }) => type))).toEqual(
      new Set(["source", "file", "route", "artifact", "output"]),
    );
    expect(new Set(graph.edges.map(({ type }) => type))).toEqual(
      new Set(["provides", "matched", "parsed", "resolved", "uses-artifact"]),
    );
    const step = (middle) => ["file:matched", "parse:start", "resolve:start", middle, "parse:end", "resolve:end"];
    expect(events.map(({ type }) => type)).toEqual([
      "pipeline:start",
      "version:start",
      ...step("artifact:produced"),
      ...step("artifact:consumed"),
      "file:skipped",
      "file:skipped",
      "version:end",
      "pipeline:end",
    ]);
    for (const { type, timestamp, durationMs } of events)
      expect([typeof timestamp, durationMs >= 0]).toEqual(["number", type.endsWith(":end")]);
  });

  test("transforms stream", async () => {
    const log = [];
    const noting = ucd.definePipelineTransform({
      id: "noting",
      async *fn(_ctx, rows) {
        for await (const row of rows) yield (log.push(`in ${row.value}`), row.value);
      },
    });
    const resolver = async (_ctx, rows) => {
      for await (const value of rows) log.push(`out ${value}`);
    };
    await pipeline([route("r", resolver, { transforms: [noting] })]).run();
    expect(log).toEqual(["in x", "out x", "in y", "out y"]);
  });

  test("pre-built artifacts are built once per version", async () => {
    let builds = 0;
    const count = ucd.definePipelineArtifact({
      id: "count",
      filter: byName("A.txt"),
      parser: ucd.standardParser,
      build: async ({ version }, rows) => (builds++, `${version}: ${(await collect(rows)).length}`),
    });
    const routes = ["a", "b"].map((id) => route(id, (ctx) => ctx.getArtifact("count")));
    const { data } = await pipeline(routes, { artifacts: [count], versions: ["1", "2"] }).run();
    expect([data, builds]).toEqual([["1: 2", "1: 2", "2: 2", "2: 2"], 2]);
  });

  test.each([
    ["global", [1, 1]],
    ["version", [1, "none"]],
  ])("an artifact of scope %s", async (scope, expected) => {
    const first = {
      ...emitting("first", () => 1, scope),
      filter: ({ file }) => file.version === "1" && file.name === "A.txt",
    };
    const reader = route("reader", (ctx) => (ctx.hasArtifact("first:n") ? ctx.getArtifact("first:n") : "none"), {
      depends: ["artifact:first:n"],
    });
    expect((await pipeline([first, reader], { versions: ["1", "2"] }).run()).data).toEqual(expected);
  });

  test.each([
    [emitting("r", () => "seven"), /Artifact "n" doesn't fit its schema/],
    [route("r", (ctx) => ctx.emitArtifact("n", 1)), /not declared in the route's emits/],
    [route("r", (ctx) => ctx.getArtifact("other:n")), /add "artifact:other:n" to depends/],
    [route("r", (ctx) => ctx.getRouteData("other")), /add "route:other" to depends/],
  ])("a misused artifact %#", async (misuser, message) => {
    const { errors } = await pipeline([emitting("other", () => 1), misuser]).run();
    expect(errors).toMatchObject([{ scope: "route", routeId: "r", message: expect.stringMatching(message) }]);
  });

  test("a failing route stops its dependents, which say why, and no other", async () => {
    const routes = [
      route("bad", () => Promise.reject(new Error("boom"))),
      route("after", () => 1, { depends: ["route:bad"] }),
      route("free", () => 2),
    ];
    const { data, errors } = await pipeline(routes).run();
    expect(data).toEqual([2]);
    expect(errors).toMatchObject([
      { scope: "route", routeId: "bad", message: "boom", version: "16.0.0", file: { name: "A.txt" } },
      { scope: "route", routeId: "after", message: expect.stringMatching(/not run.*"bad" failed: boom/) },
    ]);
  });

  test("failures of an artifact, a source and a listener have their own scopes", async () => {
    const fail = () => Promise.reject(new Error("boom"));
    const scopes = async (options) =>
      (await pipeline([route("r", () => 1)], options).run()).errors.map(({ scope }) => scope);
    expect(await scopes({ artifacts: [{ id: "x", build: fail }] })).toEqual(["artifact"]);
    expect(await scopes({ inputs: [{ id: "s", backend: { listFiles: fail, readFile: fail } }] })).toEqual(["version"]);
    expect(await scopes({ onEvent: fail })).toEqual(["pipeline"]);
    expect(await scopes({ inputs: undefined })).toEqual(["pipeline"]);
  });

  test("fallback, include and strict", async () => {
    const fallback = {
      filter: ucd.byExt("txt"),
      parser: ucd.standardParser,
      resolver: (ctx) => `fell ${ctx.file.name}`,
    };
    const loose = await pipeline([route("r", () => "own")], { fallback }).run();
    expect([loose.data, loose.errors]).toEqual([["own", "fell B.txt"], []]);
    expect(loose.summary).toMatchObject({ matchedFiles: 1, fallbackFiles: 1, skippedFiles: 1 });
    const strict = await pipeline([route("r", () => "own")], { strict: true, include: ucd.byExt("txt") }).run();
    expect(strict.errors).toMatchObject([
      { scope: "file", message: "No matching route for file: ucd/extracted/B.txt" },
    ]);
  });

  test("a route starts when its own dependencies end", async () => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const routes = [
      route("slow", () => held),
      route("a", () => "a"),
      route("b", () => (release("slow"), "b"), { depends: ["route:a"] }),
    ];
    expect((await pipeline(routes).run()).data).toEqual(["slow", "a", "b"]);
  });

  test("cancelling rejects at once, and starts nothing more", async () => {
    const controller = new AbortController();
    let release;
    const started = [];
    const stuck = route(
      "stuck",
      () => new Promise((resolve) => ((release = resolve), controller.abort(new Error("enough")))),
    );
    const running = pipeline([stuck, route("next", () => started.push("next"))], { concurrency: 1 }).run({
      signal: controller.signal,
    });
    await expect(running).rejects.toThrow("enough");
    release();
    await sleep(10);
    expect(started).toEqual([]);
  });

  test("built-in routes run with no bundler, listed or depended on", async () => {
    const first = route("first", (ctx) => ctx.getRouteData("Script")[0].entries[0], {
      filter: byName("Blocks.txt"),
      depends: ["route:Script"],
    });
    const { data, errors } = await pipeline([first, ucd.builtinRoute("Dash")], { inputs: [embeddedSource()] }).run();
    expect(errors).toEqual([]);
    expect(data).toMatchObject([{ range: "0000..0040", value: "Common" }, { property: "Dash" }]);
  });

  test("on random graphs, order respects dependencies and output doesn't depend on concurrency", async () => {
    const graphs = fc.array(
      fc.record({ delay: fc.nat(3), parents: fc.uniqueArray(fc.nat(11), { maxLength: 3 }), rank: fc.nat() }),
      { minLength: 1, maxLength: 12 },
    );
    const property = fc.asyncProperty(graphs, fc.integer({ min: 2, max: 8 }), async (nodes, concurrency) => {
      const runAt = async (limit) => {
        const ended = new Set();
        let [active, peak] = [0, 0];
        const routes = nodes.map(({ delay, parents, rank }, index) => {
          const ids = parents.filter((parent) => parent < index).map((parent) => `r${parent}`);
          const resolver = async (ctx) => {
            expect(ids.filter((id) => !ended.has(id))).toEqual([]);
            peak = Math.max(peak, ++active);
            await sleep(delay);
            active--;
            ended.add(`r${index}`);
            return `r${index}(${ids.flatMap((id) => ctx.getRouteData(id))})`;
          };
          return { rank, route: route(`r${index}`, resolver, { depends: ids.map((id) => `route:${id}`) }) };
        });
        const { data, errors, graph } = await pipeline(
          routes.toSorted((a, b) => a.rank - b.rank).map((item) => item.route),
          { concurrency: limit },
        ).run();
        expect([errors, data.length, peak <= limit]).toEqual([[], nodes.length, true]);
        return { data, graph };
      };
      expect(await runAt(concurrency)).toEqual(await runAt(1));
    });
    await fc.assert(property, { seed: 44, numRuns: 60 });
  });
});
