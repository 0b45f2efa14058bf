import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { ucdPlugin } from "vite-plugin-ucd";
import { byName, definePipelineRoute, standardParser } from "vite-plugin-ucd/pipeline";
import { bundle, runNode, tempProject } from "../helpers/build.ts";
import { writeFiles } from "../helpers/files.ts";
import { edit, eventually, viteBuild, viteDev } from "../helpers/vite.ts";
import { npmPackage } from "../loader/support.ts";
import { buildApart, entryOf, PIPELINE, pipelineOf, route, rowsOf } from "./support.ts";

const OPTIONS = { sources: ["data"] };
const DATA = { "data/a.txt": rowsOf("one"), "data/b.txt": rowsOf("two"), "data/r.txt": rowsOf("first") };

function project(parts, ids, files = {}, fields) {
  const root = tempProject({ ...DATA, [PIPELINE]: pipelineOf(parts, fields), "entry.js": entryOf(ids), ...files });
  const build = async (edits = {}, plugin) => {
    writeFiles(root, edits);
    const { exports, ran, events } = await bundle(undefined, OPTIONS, { root, plugin });
    return { said: { ...exports }, ran, events };
  };
  return { root, build };
}

/** Gives a function that waits until a dev server's modules say what is expected. */
async function serve(root) {
  const { run, ...rest } = await viteDev(root, OPTIONS);
  return { ...rest, says: (said) => eventually(async () => expect({ ...(await run("/entry.js")) }).toEqual(said)) };
}

describe("state in a pipeline file", () => {
  test("starts afresh when the dev server runs a route again, and doesn't reach a later build", async () => {
    const parts = ["const seen = new Set();", route("a", "return values.filter((v) => !seen.has(v) && seen.add(v));")];
    const { root } = project(parts, ["a"]);
    const { says } = await serve(root);
    await says({ a: ["one"] });
    await edit(root, { "data/a.txt": rowsOf("one", "more") });
    await says({ a: ["one", "more"] });
    const { load, ran } = await viteBuild(root, OPTIONS, { build: { ssr: "entry.js" } });
    expect([(await load("entry.js")).a, ran()]).toEqual([["one", "more"], []]);
  });

  test("that one route fills for another is there after an edit to the data of either, and after a revert", async () => {
    const { build } = project(
      [
        "const map = new Map(); const fill = (values, into) => values.forEach((value) => into.set(value, 1));",
        route("a", "fill(values, map);"),
        route("r", "return [...map.keys(), ...values];", 'provides: ["Pr"], depends: ["route:a"],'),
      ],
      ["r"],
    );
    expect((await build()).said.r).toEqual(["one", "first"]);
    expect((await build({ "data/a.txt": rowsOf("uno") })).said.r).toEqual(["uno", "first"]);
    expect((await build({ "data/r.txt": rowsOf("second") })).said.r).toEqual(["uno", "second"]);
    expect(await build(DATA)).toMatchObject({ said: { r: ["one", "first"] }, ran: [] });
  });

  test("doesn't make a table depend on what else is imported", async () => {
    const { build } = project(
      ["let count = 0;", route("a", "return ++count;"), route("b", "return ++count;")],
      ["a", "b"],
    );
    expect((await build()).said).toEqual({ a: 1, b: 1 });
    expect(await build({ "entry.js": entryOf(["b"]) })).toMatchObject({ said: { b: 1 }, ran: [] });
  });

  test("may decide which files a filter takes", async () => {
    const chosen = route("b", "return values;", 'provides: [], depends: ["route:a"],');
    const { build } = project(
      [
        "const wanted = [];",
        route("a", "wanted.push(`${values}.txt`);", "provides: [],"),
        chosen.replace('byName("b.txt")', "({ file }) => wanted.includes(file.name)"),
        route(
          "r",
          'return ctx.getRouteData("b").map(({ meta }) => meta.said);',
          'provides: ["Pr"], depends: ["route:b"],',
        ),
      ],
      ["r"],
    );
    expect((await build()).said.r).toEqual([]);
    expect((await build({ "data/one.txt": rowsOf("found") })).said.r).toEqual([["found"]]);
  });

  test("from the routes that run on the first import is there for the others, and those run once for one", async () => {
    const parts = ["const all = [];", route("r", "return all;"), route("a", "all.push(...values);", "")];
    const { build } = project(parts, ["r"]);
    expect(await build()).toMatchObject({ said: { r: ["one"] }, ran: ["a", "r"] });
    expect((await build({ "data/r.txt": rowsOf("second") })).said.r).toEqual(["one"]);
    expect((await build({ "data/a.txt": rowsOf("uno") })).said.r).toEqual(["uno"]);
  });
});

describe("an artifact", () => {
  const needsList = (id) => `provides: ["P${id}"], depends: ["artifact:a:list"],`;
  const parts = [
    route("a", 'ctx.emitArtifact("list", ["z", "y"]);', "provides: [], emits: { list: artifact(z.any()) },"),
    route("b", 'return ctx.getArtifact("a:list").sort();', needsList("b")),
    route("r", 'return ctx.getArtifact("a:list");', needsList("r").replace('["art', '["route:b", "art')),
  ];

  test("that one reader sorts is as it was for the next, and its route runs once for both", async () => {
    const { build } = project(parts, ["b", "r"]);
    const said = { b: ["y", "z"], r: ["z", "y"] };
    expect(await build()).toMatchObject({ said, ran: ["a", "b", "r"] });
    expect((await build({ "data/r.txt": rowsOf("second") })).said).toEqual(said);
  });

  test("that is a closure doesn't make a table depend on what else is imported", async () => {
    const counter = 'let count = 0; ctx.emitArtifact("list", () => ++count);';
    const { build } = project(
      [
        route("a", counter, "provides: [], emits: { list: artifact(z.any()) },"),
        ...["b", "r"].map((id) => route(id, 'return ctx.getArtifact("a:list")();', needsList(id))),
      ],
      ["b", "r"],
    );
    expect((await build()).said).toEqual({ b: 1, r: 1 });
    expect(await build()).toMatchObject({ said: { b: 1, r: 1 }, ran: [] });
  });

  test("that is pre-built is built again only when its file changes", async () => {
    const fields = `artifacts: [{ id: "n", filter: byName("b.txt"), parser: standardParser,
      async build(_, rows) { for await (const { value } of rows) return value } }]`;
    const { build } = project([route("a", 'return ctx.getArtifact("n");')], ["a"], {}, fields);
    const types = async (edits) => {
      const { said, events } = await build(edits);
      return [said.a, ...events.map(({ type }) => type).filter((type) => /^(?:cache|artifact):(?!end|con)/.test(type))];
    };
    expect(await types()).toEqual(["two", "artifact:start", "cache:miss", "cache:store"]);
    expect(await types()).toEqual(["two", "cache:hit"]);
    expect((await types({ "data/b.txt": rowsOf("dos") }))[0]).toBe("dos");
  });
});

describe("what can't be shown to be pure", () => {
  test("a file that a package's package reads", async () => {
    const manifest = { exports: { import: "./index.js" } };
    const inner = `import { readFileSync } from "node:fs";
      export default readFileSync(new URL("word.txt", import.meta.url), "utf8");`;
    const { root, build } = project(['import word from "outer";', route("a", "return word;")], ["a"], {
      ...npmPackage("node_modules/outer", 'export { default } from "inner";', manifest),
      ...npmPackage("node_modules/inner", inner, manifest),
      "node_modules/inner/word.txt": "old",
    });
    expect([(await buildApart(root)).said.a, (await build()).said.a]).toEqual(["old", "old"]);
    writeFiles(root, { "node_modules/inner/word.txt": "new" });
    expect([(await buildApart(root)).said.a, (await build()).said.a]).toEqual(["new", "new"]);
  });

  test("the locale", async () => {
    const { root } = project([route("a", 'return ["z", "ä"].sort((x, y) => x.localeCompare(y)).join("");')], ["a"]);
    expect((await buildApart(root, {}, { LC_ALL: "en_US.UTF-8" })).said.a).toBe("äz");
    expect((await buildApart(root, {}, { LC_ALL: "sv_SE.UTF-8" })).said.a).toBe("zä");
  });

  test("the clock and an option's route, in a second build with the same plugin", async () => {
    let count = 0;
    const resolver = () => ++count;
    const routes = [definePipelineRoute({ id: "n", filter: byName("a.txt"), parser: standardParser, resolver })];
    const entry = `${entryOf(["a"])} export { default as n } from "virtual:ucd/16.0.0/routes/n";`;
    const { build } = project([route("a", "return Date.now();")], [], { "entry.js": entry });
    const plugin = ucdPlugin({ ...OPTIONS, offline: true, routes });
    const first = (await build({}, plugin)).said;
    await setTimeout(2);
    const second = (await build({}, plugin)).said;
    expect([first.n, second.n, second.a > first.a]).toEqual([[1], [2], true]);
  });

  test.each([
    [
      "node:fs",
      'import { readFileSync } from "node:fs";',
      'JSON.parse(readFileSync(new URL("w.json", import.meta.url)))',
    ],
    ["node:fs/promises", 'import fs from "node:fs/promises";', "JSON.parse(await fs.readFile(`${__dirname}/w.json`))"],
    ["require", 'import { createRequire } from "node:module";', 'createRequire(import.meta.url)("./w.json")'],
    ["a computed import", "", "(await import(`./w.${ctx.version && 'json'}`)).default"],
  ])("in dev, a file that is read by %s is watched, and no older result returns", async (_name, head, read) => {
    const { root } = project([head, route("a", `return values[0] + ${read};`)], ["a"], { "w.json": "1" });
    const { says } = await serve(root);
    await says({ a: "one1" });
    await edit(root, { "w.json": "2" });
    await says({ a: "one2" });
    await edit(root, { "data/a.txt": rowsOf("uno") });
    await says({ a: "uno2" });
    await edit(root, { "data/a.txt": rowsOf("one") });
    await says({ a: "one2" });
  });

  test("in dev, a folder that is listed is watched, but not a file that the route writes", async () => {
    const body = `const log = __dirname + "/log.txt";
      fs.writeFileSync(log, fs.readFileSync(log, "utf8") + "x");
      return fs.readdirSync(__dirname + "/words");`;
    const files = { "log.txt": "", "words/one": "" };
    const { root } = project(['import * as fs from "node:fs";', route("a", body)], ["a"], files);
    const { says } = await serve(root);
    await says({ a: ["one"] });
    await edit(root, { "words/two": "" });
    await says({ a: ["one", "two"] });
    await edit(root, { "data/b.txt": rowsOf("dos") });
    await setTimeout(500);
    expect(readFileSync(join(root, "log.txt"), "utf8")).toBe("xx");
  });
});

test("a dev server frees each evaluation of a pipeline file", () => {
  const script = `import { writeFileSync } from "node:fs";
    import { resolve } from "node:path";
    import { setTimeout } from "node:timers/promises";
    import { createServer } from "vite";
    import { ucdPlugin } from "vite-plugin-ucd";
    const write = (n) => writeFileSync("big.json", JSON.stringify(Array.from({ length: 7000 }, (_, i) => ({ n, name: "w" + i }))));
    write(0);
    const plugins = [ucdPlugin({ offline: true, sources: ["data"] })];
    const server = await createServer({ plugins, logLevel: "silent", server: { middlewareMode: true, ws: false, watch: null } });
    const heaps = [];
    for (let n = 0; n <= 40; n++) {
      write(n);
      server.watcher.emit("change", resolve("big.json"));
      while ((await server.environments.ssr.runner.import("/entry.js")).a !== n) await setTimeout(5);
      if (n % 30 === 10) heaps.push((gc(), await setTimeout(50), gc(), process.memoryUsage().heapUsed));
    }
    await server.close();
    console.log((heaps[1] - heaps[0]) / 30);`;
  const parts = ['import big from "./big.json";', route("a", "return big[values.length].n;")];
  const { root } = project(parts, ["a"], { "run.js": script });
  // One kept evaluation takes more than 500 kB.
  expect(Number(runNode(root, "--expose-gc", "run.js"))).toBeLessThan(100_000);
});
