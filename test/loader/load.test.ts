import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, realpathSync, symlinkSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import {
  BundleError,
  BundleResolveError,
  BundleTransformError,
  loadPipelineFile,
  loadPipelinesFromPaths,
  mapErrorStack,
} from "../../src/entries/loader.ts";
import { tempDir, writeFiles } from "../helpers/files.ts";
import { MAIN, npmPackage, pipelineFile } from "./support.ts";

async function idIn(root, options) {
  const { pipelines, issues } = await loadPipelineFile(join(root, MAIN), options);
  expect(issues).toEqual([]);
  return pipelines[0].id;
}

async function failure(files) {
  const root = tempDir(files);
  const { pipelines, issues, watchFiles } = await loadPipelineFile(join(root, MAIN));
  expect(pipelines).toEqual([]);
  expect(issues).toMatchObject([{ filePath: join(root, MAIN) }]);
  expect(watchFiles).toContain(join(root, MAIN));
  expect(issues[0].message + issues[0].cause.cause?.stack).not.toMatch(/data:text|ucd-pipeline-[\da-f]/);
  return { ...issues[0], root, watchFiles };
}

test("gives the named pipelines of each file, and goes on past a failure", async () => {
  const root = tempDir({
    "a.ts": `${pipelineFile('"a"')} export const again = pipeline, other = 1; export default { ...pipeline };`,
    "b.ts": "export const = ;",
    "c.ts": `${pipelineFile('"c"')} export * from "node:os"; export { sep as "a b" } from "node:path";`,
  });
  const result = await loadPipelinesFromPaths(["c.ts", "b.ts", "a.ts", "./a.ts"], { root });
  expect(result.pipelines.map(({ id }) => id)).toEqual(["c", "a"]);
  expect(result.files.map(({ exportNames }) => exportNames)).toEqual([["pipeline"], ["again"]]);
  expect(result.issues).toMatchObject([{ filePath: join(root, "b.ts") }]);
  expect(result.watchFiles.filter((path) => path.endsWith(".ts"))).toHaveLength(3);
});

test("imports TypeScript, JSON, CommonJS, built-ins, packages and zod", async () => {
  const head = `#!/usr/bin/env node
    import { Kind } from "./lib/kind.js"; import data from "./data.json" with { type: "json" }; import old from "./old.cjs";
    import { basename } from "path"; import esm from "esm"; import { cjs } from "cjs"; import { z } from "zod";
    import "./effect"; import aliased from "@/aliased";
    const lazy = [(await import("./lazy.ts")).default, (await import("esm")).default];`;
  const root = tempDir({
    [MAIN]: pipelineFile(
      '[Kind.A, data.n, old, basename("x/y"), esm, cjs, z.string().parse("z"), data.seen, aliased, lazy].join()',
      head,
    ),
    "package.json": '{ "sideEffects": false }',
    "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./lib/*"] } } }',
    "lib/kind.ts": 'export enum Kind { A = "enum" }',
    "lib/aliased.ts": 'export default "aliased"',
    "effect.ts": 'import data from "./data.json"; data.seen = "effect";',
    "lazy.ts": 'export default "lazy"',
    "data.json": '{ "n": 1 }',
    "old.cjs":
      'try { require("absent") } catch {}\nmodule.exports = require("path").basename(__filename) + require("cjs").cjs;',
    ...npmPackage("node_modules/esm", 'export default "esm"', { exports: { import: "./index.js" } }),
    ...npmPackage("node_modules/cjs", 'exports.cjs = "cjs"', { type: "commonjs" }),
  });
  expect(await idIn(root)).toBe("enum,1,old.cjscjs,y,esm,cjs,z,effect,aliased,lazy,esm");
});

test("a package is as Node would give it, though it is bundled", async () => {
  const head = `import compiled, { named } from "compiled"; import finder from "finder";`;
  const commonjs = { type: "commonjs" };
  const root = tempDir({
    [MAIN]: pipelineFile("[compiled.default, named, finder].join()", head),
    ...npmPackage(
      "node_modules/compiled",
      'exports.__esModule = true; exports.default = "d"; exports.named = "n";',
      commonjs,
    ),
    ...npmPackage(
      "node_modules/finder",
      'const name = "./part"; module.exports = [require(name), require.resolve(name).startsWith(__dirname)];',
      commonjs,
    ),
    "node_modules/finder/part.js": 'module.exports = "part";',
  });
  expect(await idIn(root)).toBe("d,n,part,true");
});

test("finds packages as pnpm lays them out, and in the project's root", async () => {
  const store = "node_modules/.pnpm/a@1/node_modules";
  const root = tempDir({
    ...npmPackage(`${store}/a`, 'export { default } from "b"'),
    ...npmPackage(`${store}/b`, 'export default "b"'),
  });
  symlinkSync(join(root, store, "a"), join(root, "node_modules/a"));
  const files = { [MAIN]: pipelineFile("a", 'import a from "a";') };
  writeFiles(root, files);
  expect(await idIn(root)).toBe("b");
  expect(await idIn(tempDir(files), { root })).toBe("b");
});

test("takes the project's zod, but always the running vite-plugin-ucd", async () => {
  const root = tempDir({
    [MAIN]: pipelineFile("z", 'import z from "zod";'),
    ...npmPackage("node_modules/zod", 'export default "theirs"'),
    ...npmPackage("node_modules/vite-plugin-ucd", "throw 1", { exports: { "./pipeline": "./index.js" } }),
  });
  expect(await idIn(root)).toBe("theirs");
});

test("passes over a tsconfig.json that extends a missing package", async () => {
  expect(await idIn(tempDir({ [MAIN]: pipelineFile(), "tsconfig.json": '{ "extends": "absent/base" }' }))).toBe(
    "plain",
  );
});

test("import.meta and computed imports are those of each source file", async () => {
  const root = join(
    tempDir({
      [`a %2F#b/${MAIN}`]: pipelineFile(
        "JSON.stringify([import.meta.filename, ...inner])",
        'import inner from "./lib/inner.ts";',
      ),
      "a %2F#b/lib/inner.ts": `const { url, dirname } = import.meta, name: string = "x";
        export default [url, dirname, __dirname, "import.meta.url", (await import(\`./\${name}.mjs\`)).default];`,
      "a %2F#b/lib/x.mjs": 'export default "x"',
    }),
    "a %2F#b",
  );
  const lib = join(root, "lib");
  const url = pathToFileURL(join(lib, "inner.ts")).href;
  expect(JSON.parse(await idIn(root))).toEqual([join(root, MAIN), url, lib, lib, "import.meta.url", "x"]);
});

test("runs a file anew after an edit to it, to an import or to what it reads", async () => {
  const head = 'import { readFileSync } from "node:fs"; import a from "./a.ts";';
  const read = 'readFileSync(new URL("t.txt", import.meta.url), "utf8")';
  const root = tempDir({ [MAIN]: pipelineFile(`a + ${read}`, head), "a.ts": 'export default "a"', "t.txt": "1" });
  expect(await idIn(root)).toBe("a1");
  writeFiles(root, { "t.txt": "2" });
  expect(await idIn(root)).toBe("a2");
  writeFiles(root, { "a.ts": 'export default "b"' });
  expect(await idIn(root)).toBe("b2");
  expect((await loadPipelineFile(join(root, MAIN))).watchFiles).toEqual(
    ["a.ts", MAIN, "package.json", "tsconfig.json"].map((name) => join(root, name)),
  );
});

test("takes its arguments as one object too", async () => {
  const root = tempDir({ [MAIN]: pipelineFile() });
  const expected = { pipelines: [{ id: "plain" }], issues: [] };
  expect(await loadPipelineFile({ filePath: join(root, MAIN) })).toMatchObject(expected);
  expect(await loadPipelinesFromPaths({ filePaths: [MAIN], root })).toMatchObject(expected);
  await expect(loadPipelineFile({ path: MAIN })).rejects.toThrow("takes a path, or { filePath }");
  await expect(loadPipelinesFromPaths(MAIN)).rejects.toThrow("takes an array of paths");
  await expect(loadPipelineFile({ filePath: MAIN, bundleOptions: {} })).rejects.toThrow("no option bundleOptions");
});

test("a definition that is plain data loads and runs, and is checked as any other", async () => {
  const plain = (fields) => ({ [MAIN]: `export const a = { _type: "pipeline-definition", id: "a", ${fields} };` });
  const root = tempDir(plain('versions: ["16.0.0"], inputs: [], routes: []'));
  const { pipelines, issues } = await loadPipelineFile(join(root, MAIN));
  expect([issues, (await pipelines[0].run()).summary.versions]).toEqual([[], ["16.0.0"]]);
  expect(await failure(plain("versions: []"))).toMatchObject({
    code: "INVALID_EXPORT",
    message: expect.stringContaining("routes must be an array"),
  });
});

test.each([
  ["using", 'let id = ""; { using a = { [Symbol.dispose]: () => (id += "b") }; id += "a"; }'],
  ["await using", 'let id = "a"; { await using a = { [Symbol.asyncDispose]: async () => (id += "b") }; }'],
  [
    "a decorator",
    'const add = (f, { name }) => () => f() + name; class A { @add b() { return "a" } } const id = new A().b();',
  ],
  ["an accessor", 'class A { accessor id = "ab" } const { id } = new A();'],
  [
    "an experimental decorator",
    'const add = (_, name) => ({ value: () => "a" + name }); class A { @add b() {} } const id = new A().b();',
    { "tsconfig.json": '{ "compilerOptions": { "experimentalDecorators": true } }' },
  ],
  [
    "a computed import of a package that has only an import condition",
    'const name = ["esm"].join(), id = (await import(name)).default + import.meta.resolve(name).at(-4);',
    {
      ...npmPackage("node_modules/esm", "", { exports: { import: "./b.js" } }),
      "node_modules/esm/b.js": 'export default "a"',
    },
  ],
])("a file with %s runs", async (_, head, files = {}) => {
  expect(await idIn(tempDir({ [MAIN]: pipelineFile("id", head), ...files }))).toBe("ab");
});

test("an error in a file with decorators has its line", async () => {
  const head = 'const d = () => {};\n@d class A {}\nthrow new Error("boom");';
  expect((await failure({ [MAIN]: pipelineFile('"a"', head) })).location).toMatchObject({ line: 3, column: 7 });
});

test("a syntax error is BUNDLE_TRANSFORM_FAILED, at its line", async () => {
  const issue = await failure({ [MAIN]: pipelineFile("a", 'import a from "./a.ts";'), "a.ts": "\n\nconst b = ;" });
  expect(issue).toMatchObject({
    code: "BUNDLE_TRANSFORM_FAILED",
    scope: "bundle",
    cause: expect.any(BundleTransformError),
  });
  expect(issue.message).toContain(`${issue.root}/a.ts:3:11: Unexpected token`);
  expect(issue.message).toContain(`while loading ${issue.filePath}`);
  expect(issue.watchFiles).toContain(join(issue.root, "a.ts"));
});

test.each([
  ["./gone", "no such file", ["gone.ts", "gone/index.ts"]],
  ["./gone.js", "no such file", ["gone.js", "gone.ts"]],
  ["absent", "installed", []],
  ["vite-plugin-ucd/absent", "no such entry", []],
  ["virtual:ucd/16.0.0/Script", "depends", []],
])("an import of %s is BUNDLE_RESOLVE_FAILED", async (specifier, advice, candidates) => {
  const issue = await failure({ [MAIN]: pipelineFile("a", `// from "${specifier}"\nimport a from "${specifier}";`) });
  expect(issue).toMatchObject({ code: "BUNDLE_RESOLVE_FAILED", cause: expect.any(BundleResolveError) });
  expect(issue.message).toContain(`${issue.filePath}:2:15: cannot resolve the import "${specifier}"`);
  expect(issue.message).toContain(advice);
  expect(issue.watchFiles).toEqual(expect.arrayContaining(candidates.map((name) => join(issue.root, name))));
});

test("a missing pipeline file is BUNDLE_RESOLVE_FAILED", async () => {
  expect(await failure({})).toMatchObject({
    code: "BUNDLE_RESOLVE_FAILED",
    message: expect.stringContaining("no such"),
  });
});

test.each([
  ['type A = 1;\n\nthrow new Error("boom");', ":3:7: boom"],
  ['throw "boom";', ": boom"],
  [
    'import { nope } from "vite-plugin-ucd/pipeline"; nope();',
    ":1:22: The requested module 'vite-plugin-ucd/pipeline' does not",
  ],
  ["\ndefinePipeline({ versions: 16, routes: [] });", ":2:1: Invalid pipeline"],
])("%j is IMPORT_FAILED", async (head, message) => {
  const issue = await failure({ [MAIN]: pipelineFile('"a"', head) });
  expect(issue).toMatchObject({ code: "IMPORT_FAILED", scope: "import", cause: expect.any(BundleError) });
  expect(issue.message).toContain(issue.filePath + message);
});

test.each([
  ["export const a = 1;", "exports no pipeline"],
  [pipelineFile().replace("const pipeline =", "default"), "default export"],
  ["", "pipeline"],
])("a file with no named pipeline is INVALID_EXPORT", async (code, message) => {
  expect(await failure({ [MAIN]: code })).toMatchObject({
    code: "INVALID_EXPORT",
    message: expect.stringContaining(message),
  });
});

const THROWING = {
  [MAIN]: `import { always, definePipeline, standardParser } from "vite-plugin-ucd/pipeline";
    import { fail } from "./fail.ts";
    const file = { version: "16.0.0", path: "ucd/A.txt", name: "A.txt", dir: "ucd", ext: ".txt" };
    const inputs = [{ id: "memory", backend: { listFiles: () => [file], readFile: () => "0041; A" } }];
    export const pipeline = definePipeline({ versions: ["16.0.0"], inputs, routes: [
      { id: "a", filter: always(), parser: standardParser, resolver: () => fail() },
    ] });`,
  "fail.ts":
    'interface A {}\n\nexport function fail(): A {\n  throw new Error("outer", { cause: new Error("inner") });\n}',
};

test("errors of a run, and errors given to mapErrorStack, point into the sources", async () => {
  const root = tempDir(THROWING);
  const [pipeline] = (await loadPipelineFile(join(root, MAIN))).pipelines;
  const direct = await Promise.resolve()
    .then(pipeline.routes[0].resolver)
    .catch((error) => error);
  mapErrorStack(direct);
  mapErrorStack(direct);
  for (const error of [(await pipeline.run()).errors[0].error, direct]) {
    expect(error.stack).toContain(`${root}/fail.ts:4:9`);
    expect(error.stack).toContain(`${root}/${MAIN}:6:76`);
    expect(error.cause.stack).toContain(`${root}/fail.ts:4:37`);
    expect(error.stack).not.toContain("data:");
  }
});

/** Runs the built loader in a project whose only packages are `links` to ours, by where they go. */
function runInstalled(links, flags = []) {
  const root = tempDir({
    ...THROWING,
    "run.mjs": `import { loadPipelineFile } from "vite-plugin-ucd/loader";
      const { pipelines: [pipeline], issues } = await loadPipelineFile("${MAIN}");
      console.log(issues[0]?.message ?? (await pipeline.run()).errors[0].error.stack);`,
  });
  for (const name of ["dist", "package.json"])
    cpSync(name, join(root, "node_modules/vite-plugin-ucd", name), { recursive: true });
  if (links["vite/node_modules/rolldown"]) writeFiles(root, { "node_modules/vite/package.json": "{}" });
  const needed = Object.fromEntries(["magic-string", "picomatch", "zod"].map((name) => [name, name]));
  for (const [place, name] of Object.entries({ ...needed, ...links })) {
    mkdirSync(dirname(join(root, "node_modules", place)), { recursive: true });
    symlinkSync(realpathSync(resolve("node_modules", name)), join(root, "node_modules", place));
  }
  const env = { ...process.env, NODE_PATH: "" };
  const { stdout, stderr } = spawnSync(process.execPath, [...flags, "run.mjs"], { cwd: root, env, encoding: "utf8" });
  expect(stderr).toBe("");
  return stdout.replaceAll(root, "");
}

test("installed, it takes Rolldown from the project or from Vite, and else says what to install", () => {
  expect(runInstalled({ rolldown: "rolldown" }, ["--enable-source-maps"])).toContain("at fail (/fail.ts:4:9)");
  expect(runInstalled({ "vite/node_modules/rolldown": "rolldown" })).toContain("at fail (/fail.ts:4:9)");
  expect(runInstalled({})).toContain("npm install --save-dev rolldown");
});
