import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CHECKOUT, runNode, tempProject } from "../../helpers/build.ts";
import { blocksOf } from "../../helpers/docs.ts";
import { readFiles, tempDir } from "../../helpers/files.ts";
import { viteBuild } from "../../helpers/vite.ts";
import { valueOf } from "../support.ts";

const TRACE = /virtual:ucd|vite-plugin-ucd/;
const compilerOptions = { strict: true, module: "nodenext", lib: ["es2022"], types: [] };

/** The library of docs/hosts.md. */
function library(files) {
  const named = blocksOf("docs/hosts.md").filter(({ name }) => name === "tsdown.config.js" || name === "src/index.ts");
  const tsconfig = { compilerOptions: { ...compilerOptions, types: ["vite-plugin-ucd/client"] } };
  return tempProject({
    ...Object.fromEntries(named.map(({ name, code }) => [name, code])),
    "tsconfig.json": JSON.stringify(tsconfig),
    ...files,
  });
}

function tsdown(cwd) {
  const program = join(CHECKOUT, "node_modules/tsdown/dist/run.mjs");
  const { status, stdout, stderr } = spawnSync(process.execPath, [program], { cwd, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  return stdout + stderr;
}

test("a library built by tsdown runs and compiles without the plugin, and doesn't name it", () => {
  const root = library();
  expect(tsdown(root)).not.toContain("can't resolve");
  expect(Object.values(readFiles(join(root, "dist"))).filter((text) => TRACE.test(text))).toEqual([]);

  const consumer = tempDir({
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "app.mts": `import { isWide, widthClass } from "./lib/index.mjs";
      declare const console: { log(...values: unknown[]): void };
      // @ts-expect-error There is no such class.
      console.log(isWide(0x6f22), widthClass(0x41), widthClass(0x41) === "QQ");`,
  });
  cpSync(join(root, "dist"), join(consumer, "lib"), { recursive: true });
  runNode(consumer, join(CHECKOUT, "node_modules/typescript/bin/tsc"));
  expect(runNode(consumer, "app.mjs")).toBe("true Na false\n");
});

test("a re-export, which would stay in the declarations, gets a warning", () => {
  const root = library({ "src/index.ts": 'export { get } from "virtual:ucd/16.0.0/Age";' });
  expect(tsdown(root)).toContain(
    `index.d.mts imports "virtual:ucd/16.0.0/Age", which the library's users can't resolve`,
  );
});

test("Vite's library mode leaves no trace either, in any kind of import", async () => {
  const root = tempProject({
    "main.js": `import { regex } from "virtual:ucd/16.0.0";
      export { default as age } from "virtual:ucd/16.0.0/Age";
      export { default as url } from "virtual:ucd/16.0.0/Block?url";
      export const wide = regex\`\\p{ea=W}\`, load = (name) => import(\`virtual:ucd/16.0.0/gc/\${name}_Number\`);`,
  });
  const { files, load } = await viteBuild(
    root,
    {},
    { build: { minify: false, lib: { entry: "main.js", formats: ["es"], fileName: "main" } } },
  );
  expect((await load("main.js")).age.get(0x41)).toBe("1.1");
  expect(Object.keys(files).filter((name) => TRACE.test(name + files[name]))).toEqual([]);
});

describe("a library whose bare ids are external", () => {
  const isBare = (id) => !/^[./]/.test(id);
  async function buildWith(external, code, manifest = {}) {
    const root = tempProject({ "main.js": code, "package.json": JSON.stringify({ type: "module", ...manifest }) });
    const lib = { entry: "main.js", formats: ["es"], fileName: "main" };
    return viteBuild(root, {}, { build: { lib, rolldownOptions: { external } } });
  }

  test.each([valueOf("Age"), 'export const load = () => import("virtual:ucd/16.0.0/Age");'])(
    "gets a warning, unless it has the plugin as a peer: %s",
    async (code) => {
      expect((await buildWith(isBare, code)).logs.warn).toEqual([
        expect.stringMatching(/main\.js imports "virtual:ucd\/16\.0\.0\/Age", because the option "external"/),
      ]);
      const { logs, files } = await buildWith(isBare, code, { peerDependencies: { "vite-plugin-ucd": "*" } });
      expect(logs.warn).toEqual([]);
      expect(files["main.js"]).toContain("virtual:ucd/16.0.0/Age");
    },
  );

  test.each([(id) => isBare(id) && !id.startsWith("virtual:ucd/"), /^(?![./]|virtual:ucd\/)/])(
    "has all that it needs if it exempts the plugin's prefix: %s",
    async (external) => {
      const { logs, files, load } = await buildWith(external, valueOf("Age"));
      expect(logs.warn).toEqual([]);
      expect(files["main.js"]).not.toMatch(TRACE);
      expect((await load("main.js")).value).toBe("1.1");
    },
  );
});
