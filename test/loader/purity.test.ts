import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bundlePipelineFile } from "../../src/loader/load.ts";
import { tempDir } from "../helpers/files.ts";
import { MAIN, npmPackage } from "./support.ts";

/** The bundle of a project in a new folder. Each `$N` in its files stands for the number `n`. */
async function bundleOf({ head = "", body = "0", fields = "", files = {}, link }, n = 1) {
  const main = `import { always, definePipeline, definePipelineRoute, standardParser } from "vite-plugin-ucd/pipeline";
    ${head}
    const a = definePipelineRoute({ id: "a", filter: always(), parser: standardParser, async resolver(ctx) { return ${body} } });
    export const pipeline = definePipeline({ versions: ["16.0.0"], routes: [a], ${fields} });`;
  const all = Object.entries({ ...files, [MAIN]: main });
  const root = tempDir(Object.fromEntries(all.map(([path, text]) => [path, text.replaceAll("$N", n)])));
  if (link) {
    mkdirSync(join(root, "node_modules"));
    symlinkSync(join(root, link), join(root, "node_modules", link));
  }
  return bundlePipelineFile(join(root, MAIN), root, new Set());
}

async function fingerprintChanges(project) {
  const hashes = [(await bundleOf(project, 1)).fingerprint, (await bundleOf(project, 2)).fingerprint];
  for (const hash of hashes) expect(hash).toMatch(/^[\da-f]{64}$/);
  return hashes[0] !== hashes[1];
}

const each = (cases, check) => test.each(Object.entries(cases))("%s", (_name, project) => check(project));
const pkg = (code, manifest) => npmPackage("node_modules/pkg", code, manifest);
const usingPackage = { head: 'import p from "pkg";', body: "p" };

describe("the fingerprint stays with an edit of", () =>
  each(
    {
      "the folder alone": {
        head: 'import p from "pkg"; import c from "./c.cjs"; import { z } from "zod";',
        body: '[p, c, z.string(), z.coerce.number(), z.iso.date(), await import("pkg"), await import("./lazy.ts")]',
        files: { ...pkg("export default 1"), "c.cjs": "module.exports = 1", "lazy.ts": "export const l = [1]" },
      },
      "a comment or a type": { head: "/** $N */ const k: $N | 0 = 0; // $N", body: "k /* $N */" },
      "a file that is an input": {
        head: 'import { directorySource } from "vite-plugin-ucd";',
        fields: 'inputs: [directorySource("data")]',
        files: { "data/a.txt": "$N" },
      },
    },
    async (project) => expect(await fingerprintChanges(project)).toBe(false),
  ));

describe("the fingerprint changes with an edit of", () =>
  each(
    {
      "a resolver": { body: "$N" },
      "a statement": { head: "const t = []; for (const n of [$N]) t.push(n);", body: "t" },
      JSON: { head: 'import d from "./d.json";', body: "d", files: { "d.json": "[$N]" } },
      "a lazy import": { body: 'import("./lazy.ts")', files: { "lazy.ts": "export const l = [$N]" } },
      "a package that is patched in place": { ...usingPackage, files: pkg("export default $N") },
      "a CommonJS package": { ...usingPackage, files: pkg("module.exports = $N", { type: "commonjs" }) },
      "a package's undeclared dependency": {
        ...usingPackage,
        files: { ...pkg('export { default } from "dep"'), ...npmPackage("node_modules/dep", "export default $N") },
      },
      "a linked package": { ...usingPackage, files: npmPackage("pkg", "export default $N"), link: "pkg" },
      "zod's version": {
        head: 'import z from "zod";',
        body: "z.string()",
        files: npmPackage("node_modules/zod", "export default 0", { version: "$N.0.0" }),
      },
      "the folder, where the code knows it": { body: "import.meta.dirname" },
    },
    async (project) => expect(await fingerprintChanges(project)).toBe(true),
  ));

describe("there is no fingerprint for code that may see", () =>
  each(
    {
      "a file": { head: 'import { readFileSync } from "node:fs";', body: 'readFileSync("x")' },
      "a file, at load": { head: 'import fs from "fs"; const here = fs.existsSync("x");', body: "here" },
      "a file, through a source": {
        head: 'import { directorySource } from "vite-plugin-ucd"; const { backend } = directorySource("data");',
        body: "backend.readFile(ctx.file)",
      },
      "a file, through a package": { ...usingPackage, files: pkg('export { readFileSync as default } from "fs"') },
      "a file, through require": {
        ...usingPackage,
        files: pkg('module.exports = require("fs")', { type: "commonjs" }),
      },
      "a process": { body: 'import("node:child_process")' },
      "the network": { body: "fetch(ctx.file.path)" },
      "the environment": { head: "const { env } = process;", body: "env.X" },
      "the working folder": { head: 'import * as path from "node:path";', body: 'path.resolve("x")' },
      "a global": { body: "globalThis.x" },
      "the clock": { body: "Date.now()" },
      "the time zone, through zod": {
        head: 'import { z } from "zod";',
        body: 'z.coerce.date().parse("2020-01-01T00:00")',
      },
      "the time zone, through a part of zod": { head: 'import { coerce } from "zod/mini";', body: "coerce.date()" },
      "the time zone, through zod under another name": { head: 'import * as z from "zod"; const y = [z];', body: "y" },
      "zod's config": { head: 'import z from "zod";', body: "z.config().locale" },
      chance: { body: "Math.random()" },
      "the locale": { body: "ctx.version.localeCompare('a')" },
      "the locale, by a quoted name": { head: 'const how = ["toLocaleUpperCase"];', body: "ctx.version[how[0]]()" },
      "the locale, through Intl": { body: "new Intl.Collator()" },
      "a computed import": { body: "import(ctx.version)" },
      "a package that can't be resolved": { ...usingPackage, files: pkg('export default () => import("absent")') },
      "a package with a part that can't be loaded": {
        ...usingPackage,
        files: { ...pkg('export default () => import("./part.js")'), "node_modules/pkg/part.js": 'import "absent";' },
      },
      "a package that is too large to bundle": { ...usingPackage, files: pkg(`export default "${"x".repeat(1e6)}"`) },
      "a package that can't be bundled": {
        ...usingPackage,
        files: pkg('export { nope as default } from "./index.js"'),
      },
    },
    async (project) => expect((await bundleOf(project)).fingerprint).toBeUndefined(),
  ));

describe("routes run on evaluations of their own where they could share", () =>
  each(
    {
      "a variable": { head: "let n = 0;", body: "n++" },
      "an object": { head: "const seen = new Set();", body: "seen.add(1)" },
      "a regular expression's position": { head: "const word = /a/g;", body: "word.test(ctx.version)" },
      "a function's property": { head: "function f() {}", body: "(f.n = ctx.version)" },
      "a closure": { head: "const next = ((n) => () => n++)(0);", body: "next()" },
      "a closure that no variable holds": { fields: "artifacts: [0].map((n) => ({ id: 'x', build: () => n++ }))" },
      "a class": { head: "class A { static n = 0; static next() { return A.n++ } }", body: "A.next()" },
      "the route itself": { body: "(this.n = 1)" },
      "a package's variable": { ...usingPackage, body: "p()", files: pkg("let n = 0; export default () => n++") },
    },
    async (project) => expect((await bundleOf(project)).isStateless).toBe(false),
  ));

test("routes that only call helpers and read constants share one evaluation", async () => {
  const head = `import { z } from "zod"; const BASE = 16, hex = (n) => n.toString(BASE);
    function pad(n) { const parts = []; parts.push(hex(n)); return parts }`;
  const project = { head, body: "pad(z.number().parse(1))", fields: "name: z.string().optional().parse('x')" };
  expect(await bundleOf(project)).toMatchObject({ isStateless: true, fingerprint: expect.any(String) });
});
