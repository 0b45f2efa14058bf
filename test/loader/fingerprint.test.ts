import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadPipelineFile } from "../../src/entries/loader.ts";
import { fingerprintOf } from "../../src/pipeline/fingerprint.ts";
import { tempDir } from "../helpers/files.ts";
import { MAIN, npmPackage } from "./support.ts";

const route = (id, body) =>
  `definePipelineRoute({ id: "${id}", filter: always(), parser: standardParser, resolver: async (ctx) => ${body} })`;

/** The fingerprints of a project in a new folder. Each `$N` in its files stands for the number `n`. */
async function fingerprints({ head = "", a = "0", b = "0", routes, tail = "", files = {}, link }, n = 1) {
  const main = `import { always, byName, definePipeline, definePipelineRoute, standardParser } from "vite-plugin-ucd/pipeline";
    ${head}
    ${routes ? "" : `const a = ${route("a", a)}, b = ${route("b", b)};`}
    export const pipeline = definePipeline({ versions: ["16.0.0"], routes: ${routes ?? "[a, b]"}, ${tail} });`;
  const all = Object.entries({ ...files, [MAIN]: main });
  const root = tempDir(Object.fromEntries(all.map(([path, text]) => [path, text.replaceAll("$N", n)])));
  if (link) {
    mkdirSync(join(root, "node_modules"));
    symlinkSync(join(root, link), join(root, "node_modules", link));
  }
  const { pipelines, issues } = await loadPipelineFile(join(root, MAIN));
  expect(issues).toEqual([]);
  return Object.fromEntries(pipelines[0].routes.map((each) => [each.id, fingerprintOf(each)]));
}

/** The routes whose fingerprint changes with `$N`. */
async function changed(project) {
  const [before, after] = [await fingerprints(project, 1), await fingerprints(project, 2)];
  for (const hash of [...Object.values(before), ...Object.values(after)]) expect(hash).toMatch(/^[\da-f]{64}$/);
  expect(new Set(Object.values(before)).size).toBe(Object.keys(before).length);
  return Object.keys(before)
    .filter((id) => before[id] !== after[id])
    .join("");
}

const pkg = (code, manifest) => npmPackage("node_modules/pkg", code, manifest);
const make = `const make = (id, n) => definePipelineRoute({ id, filter: always(), parser: standardParser, resolver: () => n });`;

describe("an edit changes no fingerprint", () => {
  test.each(
    Object.entries({
      "of the folder alone": {
        head: 'import p from "pkg"; import c from "./c.cjs"; import { z } from "zod";',
        a: '[p, c, z.string(), await import("pkg"), await import("./lazy.ts")]',
        files: { ...pkg("export default 1"), "c.cjs": "module.exports = 1", "lazy.ts": "export const l = [1]" },
      },
      "of a comment or a type": { head: "/** $N */ const k: $N | 0 = 0; // $N", a: "k /* $N */" },
      "of the pipeline's own fields": { tail: 'name: "$N" + process.title' },
    }),
  )("%s", async (_name, project) => expect(await changed(project)).toBe(""));
});

describe("an edit changes only the route that it bears on", () => {
  test.each(
    Object.entries({
      "its resolver": { b: "$N" },
      "a helper": { head: "function inner() { return $N } const outer = () => inner();", b: "outer()" },
      "a table built at load": {
        head: "const build = () => new Map([[1, $N]]); const table = build();",
        b: "table.get(1)",
      },
      "an imported file": {
        head: 'import * as h from "./h.ts";',
        a: "h.x",
        b: "h.y",
        files: { "h.ts": "export const x = 0, y = $N" },
      },
      JSON: { head: 'import d from "./d.json";', b: "d", files: { "d.json": "[$N]" } },
      "a package's version": {
        head: 'import p from "pkg";',
        b: "p",
        files: pkg("export default 1", { version: "$N.0.0" }),
      },
      "a package's dependency": {
        head: 'import p from "pkg";',
        b: "p",
        files: {
          ...pkg('export { default } from "dep"', { dependencies: { dep: "*" } }),
          ...npmPackage("node_modules/dep", "export default 1", { version: "$N.0.0" }),
        },
      },
      "a linked package": {
        head: 'import p from "own";',
        b: "p",
        files: npmPackage("own", "export default $N"),
        link: "own",
      },
      "an inline route": { routes: `[${route("a", "0")}, ${route("b", "$N")}]` },
      "a list of routes": { head: `const list = [${route("a", "0")}, ${route("b", "$N")}];`, routes: "list" },
      "a list of named routes": {
        head: `const a = ${route("a", "0")}, b = ${route("b", "$N")}, list = [a, b];`,
        routes: "[...list]",
      },
      "a factory's argument": { head: make, routes: '[make("a", 0), make("b", $N)]' },
      "beside shared helpers and constants": {
        head: `import p from "pkg"; import d from "./d.json"; const hex = (n) => n.toString(16), wide = new Set(["W"]),
          widths = { W: 2 }, filter = byName("A.txt");`,
        a: "[[1].map(hex), wide.has(ctx), widths[ctx], filter, p(), d.k]",
        b: "[[$N].map(hex), wide.has(ctx), widths[ctx], filter, p(), d.k]",
        files: { ...pkg("export default () => 1"), "d.json": '{ "k": "v" }' },
      },
      "beside a package's parser": {
        head: 'import parser from "pkg";',
        routes: `[${route("a", "0")}, ${route("b", "$N")}]`.replaceAll("standardParser", "parser"),
        files: pkg("export default () => []"),
      },
      "beside a local of its name": { a: "{ const b = 1, process = 2; return { b, process }.b }", b: "$N" },
    }),
  )("%s", async (_name, project) => expect(await changed(project)).toBe("b"));
});

describe("an edit reaches a route that doesn't name the edited code", () => {
  test.each(
    Object.entries({
      "a statement": { head: "const t = []; for (const n of [$N]) t.push(n);", a: "t" },
      "a reassignment": { head: "let n = 0; export const done = (n = $N);", a: "n" },
      "a call of a writer": {
        head: "const t = []; const add = (n) => t.push(n); export const size = add($N);",
        a: "t",
      },
      "an alias": { head: "const t = { n: 0 }, holder = [t]; export const n = (holder[0].n = $N);", a: "t.n" },
      "a nested member": { head: "const t = { list: [] }, { list } = t; export const n = list.push($N);", a: "t.list" },
      "a closure's state": {
        head: "const next = ((n) => (by) => (n += by))(0); export const first = next($N);",
        a: "next(1)",
      },
      "a function's property": { head: "function f() {} export const g = Object.assign(f, { n: $N });", a: "f.n" },
      "a hoisted var": { head: "if (always()) { var v = $N }", a: "v" },
      "a default parameter": { head: "const k = $N; function f(x = k) { var k; return x }", a: "f()" },
      "a class": { head: "const k = $N; class A { [k] = 1 } class B extends A {}", a: "new B()" },
      "a package's settings": {
        head: 'import { get, configure } from "pkg"; export const done = configure($N);',
        a: "get()",
        files: pkg("let n; export const get = () => n, configure = (to) => (n = to);"),
      },
      "a package's settings, through a helper": {
        head: 'import { get, configure } from "pkg"; const setUp = (n) => configure(n); export const done = setUp($N);',
        a: "get()",
        files: pkg("let n; export const get = () => n, configure = (to) => (n = to);"),
      },
      "a function's property, through a helper": {
        head: "function f() {} const tag = (g) => (g.n = $N); export const n = tag(f);",
        a: "f.n",
      },
      "a patched pipeline": {
        head: `const a = ${route("a", "0")}, first = definePipeline({ versions: [], routes: [a] });
          export const x = first.routes.map((r) => (r.resolver = () => $N));`,
        routes: "[a]",
      },
      "an import for effect": { head: 'import "pkg";', files: pkg("", { version: "$N.0.0" }) },
      "a lazy import": { a: 'import("./lazy.ts")', files: { "lazy.ts": "export const l = [$N]" } },
      "a patched route": {
        head: `const a = ${route("a", "0")}; export const x = [a].map((r) => (r.resolver = () => $N));`,
        routes: "[a]",
      },
      "a copied route": { head: `const base = ${route("base", "$N")};`, routes: '[{ ...base, id: "a" }]' },
      "routes made in a loop": { head: make, routes: '["a", "b"].map((id) => make(id, $N))' },
      "routes pushed to a list": {
        head: `${make} const list = []; list.push(make("a", $N), make("b", 0));`,
        routes: "list",
      },
    }),
  )("%s", async (_name, project) => expect(await changed(project)).toContain("a"));
});

describe("a route that may depend on what no hash sees has no fingerprint", () => {
  test.each(
    Object.entries({
      "a file": { head: 'import { readFileSync } from "node:fs";', b: 'readFileSync("x")' },
      "a file read at load": { head: 'import fs from "fs"; const here = fs.existsSync("x");', b: "here" },
      "a process": { b: 'import("node:child_process")' },
      "the network": { b: "fetch(ctx.file.path)" },
      "the environment": { head: "const { env } = process;", b: "env.X" },
      "a global": { b: "globalThis.x" },
      "the clock": { b: "Date.now()" },
      chance: { b: "Math.random()" },
      "its folder": { b: "import.meta.dirname" },
      "a computed import": { b: "import(ctx.version)" },
      "a package that reads files": {
        head: 'import p from "pkg";',
        b: "p()",
        files: pkg('export { readFileSync as default } from "fs"'),
      },
    }),
  )("%s", async (_name, project) => {
    const hashes = await fingerprints({ ...project, a: "Math.max(1, 2)" });
    expect(hashes).toEqual({ a: expect.any(String), b: undefined });
  });

  test("a variable that another route fills as it runs", async () => {
    const hashes = await fingerprints({ head: "const seen = new Set();", a: "seen.size", b: "seen.add(1)" });
    expect(hashes).toEqual({ a: undefined, b: undefined });
  });
});

test("a route that has a fingerprint keeps it", async () => {
  const head = `const a = ${route("a", "0")}; Object.defineProperty(a, Symbol.for("vite-plugin-ucd.fingerprint"), { value: "own" });`;
  expect(await fingerprints({ head, routes: "[a]" })).toEqual({ a: "own" });
});
