import { execFileSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { transformSync } from "@babel/core";
import presetEnv from "@babel/preset-env";
import { parse } from "acorn";
import { expect, test } from "vitest";
import { CHECKOUT, runNode } from "../helpers/build.ts";
import { blocksIn, pageText, withChecks } from "../helpers/docs.ts";
import { readFiles, tempDir, writeFiles } from "../helpers/files.ts";
import { EMOJI_FILES } from "../helpers/samples.ts";
import { exactly, tsc } from "../helpers/types.ts";
import { output } from "./support.ts";

/** A copy of a fixture after its script `generate`. It has no node_modules, so this package is absent. */
async function generated(name, files) {
  const root = tempDir(files);
  cpSync(join(CHECKOUT, "fixtures", name), root, { recursive: true });
  const { scripts } = JSON.parse(readFiles(root)["package.json"]);
  await output(root, `${scripts.generate.replace("vite-plugin-ucd ", "")} --offline`);
  rmSync(join(root, "node_modules"), { recursive: true, force: true });
  const env = { PATH: [join(CHECKOUT, "node_modules/.bin"), process.env.PATH].join(delimiter) };
  return {
    root,
    run: (script) => execFileSync(scripts[script], { cwd: root, env, shell: true, encoding: "utf8", stdio: "pipe" }),
  };
}

const WIDTH = '"A" | "F" | "H" | "N" | "Na" | "W"';

test("a library that tsc alone builds, and node --test tests", async () => {
  const { root, run } = await generated("generate-tsc");
  run("build");
  expect(run("test")).toMatch(/pass 2\n.*fail 0\n/);
  expect(readFiles(root)["dist/index.d.ts"]).toContain(`classesOf: (text: string) => (${WIDTH})[];`);
});

test("an app that esbuild bundles, without the tables that it doesn't use", async () => {
  const { root, run } = await generated("generate-esbuild");
  run("build");
  expect(run("test")).toBe("Latn Grek Hani\n");
  expect(
    ["unicode.generated.mjs", "dist/main.js"].map((path) => readFiles(root)[path].includes("Basic_Latin")),
  ).toEqual([true, false]);
  const result = 'ReturnType<typeof import("./unicode.generated.mjs").scriptsOf>';
  const check = exactly([[`${result} extends Set<infer S> ? Extract<S, \`Gre\${string}\`> : 0`, '"Grek"']]);
  expect(tsc(root, {}, { "check.ts": check })).toBe("");
});

test("a CommonJS library", async () => {
  const { root, run } = await generated("generate-cjs");
  expect(run("test")).toMatch(/pass 1\n.*fail 0\n/);
  const check = exactly([
    ["keyof typeof greek", '"has" | "ranges" | "regex" | "default"'],
    ["typeof greek.has", "(codePoint: number | undefined) => boolean"],
  ]);
  const options = { module: "nodenext", verbatimModuleSyntax: false };
  expect(tsc(root, options, { "check.cts": `import greek = require("./greek.cjs");\n${check}` })).toBe("");
});

test("a strict library that has the table in src/, as TypeScript", async () => {
  const { root, run } = await generated("generate-ts");
  run("build");
  expect(run("test")).toBe("[ 'Na', 'W' ] 3\n");
  expect(Object.keys(readFiles(join(root, "src")))).toEqual(["index.ts", "unicode.ts"]);
});

test("a CommonJS package that is one ES5 pattern", async () => {
  const { root, run } = await generated("generate-es5");
  expect(run("test")).toMatch(/pass 2\n.*fail 0\n/);
  expect(parse(readFiles(root)["index.js"], { ecmaVersion: 5 }).body).toHaveLength(2);
  const check = `import pattern = require("./index.js");\n${exactly([["typeof pattern", "RegExp"]])}`;
  expect(tsc(root, { module: "nodenext", verbatimModuleSyntax: false }, { "check.cts": check })).toBe("");
});

test("a build through Babel's loose mode gives the same results", async () => {
  const vendored = Object.entries(EMOJI_FILES).map(([path, text]) => [`.ucd/16.0.0/${path}`, text]);
  const { root } = await generated("generate-babel", Object.fromEntries(vendored));
  parse(readFiles(root)["unicode.generated.cjs"], { ecmaVersion: 2015 });
  const presets = [[presetEnv, { loose: true, targets: "ie 11" }]];
  const loose = transformSync(readFiles(root)["unicode.generated.cjs"], { presets, compact: true }).code;
  parse(loose, { ecmaVersion: 5 });
  writeFiles(root, { "loose.cjs": loose });
  const [plain, built] = ["./unicode.generated.cjs", "./loose.cjs"].map((path) =>
    JSON.parse(runNode(root, "show.js", path)),
  );
  expect(built).toEqual(plain);
  expect([built.lineBreak[1], built.name[2], built.emoji[2]]).toEqual([48, 0x3b2, ["🇩🇪", "👨‍👦"]]);
});

const RECIPES = pageText("docs/generate.md")
  .split(/^(?=## )/m)
  .filter((section) => section.includes("npx vite-plugin-ucd generate"))
  .map((section) => [section.split("\n")[0], blocksIn(section)]);

test("docs/generate.md has its recipes", () => expect(RECIPES).toHaveLength(5));

test.each(RECIPES)("the recipe %j", async (_, blocks) => {
  const files = blocks
    .filter(({ name }) => name)
    .map(({ name, code }) => [name, name === "main.js" ? withChecks(code) : code]);
  const root = tempDir({ "package.json": '{ "type": "module" }', ...Object.fromEntries(files) });
  const lines = blocks.filter(({ language }) => language === "sh").flatMap(({ code }) => code.trim().split("\n"));
  for (const line of lines) {
    const printed = await output(root, `${line.replace("npx vite-plugin-ucd ", "")} --offline`);
    expect(printed).toMatch(line.endsWith("--check") ? "is up to date" : /^Wrote /);
  }
  rmSync(join(root, "node_modules"), { recursive: true, force: true });
  for (const { name, code } of blocks.filter((block) => block.name === "main.js")) {
    expect(runNode(root, name)).toBe("holds\n".repeat(code.match(/^(?!import).*; \/\/ /gm).length));
  }
});
