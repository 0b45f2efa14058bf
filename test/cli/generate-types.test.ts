import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { tempProject } from "../helpers/build.ts";
import { readFiles, tempDir } from "../helpers/files.ts";
import { exactly, tsc } from "../helpers/types.ts";
import { cli, complaint, output } from "./support.ts";

const WIDTH = '"A" | "F" | "H" | "N" | "Na" | "W"';

const STRICTEST = { erasableSyntaxOnly: true, noUnusedLocals: true, isolatedModules: true, declaration: true };

/**
 * Generates a module with declarations, and a TypeScript one. For each, tsc compares types in a folder that holds only
 * the output. `t` is the module.
 */
async function expectTypes(files, line, pairs, more = "") {
  const root = tempProject(files);
  await output(root, `generate ${line} --out out/js/t.js --offline`);
  await output(root, `generate ${line} --out out/ts/t.ts --offline`);
  const generated = readFiles(join(root, "out"));
  expect(generated["js/t.d.ts"]).not.toMatch(/\bimport\b|\bfrom "|<reference|ucd-test-/);
  const check = `import * as t from "./t.js";\n${exactly(pairs)}\n${more}`;
  const folder = tempDir({ ...generated, "js/check.ts": check, "ts/check.ts": check });
  expect(tsc(folder, { ...STRICTEST, noEmit: false, outDir: "dist" })).toBe("");
  // What tsc declares for the TypeScript module has no `@ts-nocheck`.
  expect(tsc(tempDir(), {}, { "t.d.ts": readFiles(folder)["dist/ts/t.d.ts"], "check.ts": check })).toBe("");

  const load = (code) => import(`data:text/javascript,${encodeURIComponent(code)}`);
  const [t, typed] = [
    await load(generated["js/t.js"]),
    await load(transformSync(generated["ts/t.ts"], { loader: "ts" }).code),
  ];
  expect(Object.keys(typed)).toEqual(Object.keys(t));
  return typed;
}

test("re-exports, namespaces and wrappers in TypeScript", () =>
  expectTypes(
    {
      "entry.ts": `import { regex } from "virtual:ucd/16";
        import * as ea from "virtual:ucd/16/ea";
        import type { get as joining } from "virtual:ucd/16/jt?values=long";
        export { version } from "virtual:ucd/16";
        export { get as ccc } from "virtual:ucd/16/ccc";
        export { default as table } from "virtual:ucd/16/East_Asian_Width";
        export * from "virtual:ucd/16/Script/Greek";
        export * as hangul from "virtual:ucd/16/hst";
        export type Joining = ReturnType<typeof joining>;
        export const { values } = ea;
        export const whole = ea;
        export const lazy = () => import("virtual:ucd/16/Bidi_Mirroring_Glyph");
        export const hex = regex\`\\p{AHex}\`;
        export const widths = (text: string) => [...text].map((each) => ea.get(each.codePointAt(0)));
        export default function (point: number) { return ea.get(point) === "W" ? 2 : 1; }`,
    },
    "entry.ts",
    [
      [
        "keyof typeof t",
        '"version" | "ccc" | "table" | "has" | "ranges" | "regex" | "hangul" | "values" | "whole" | "lazy" | "hex" | "widths" | "default"',
      ],
      ["typeof t.version", '"16.0.0"'],
      ["ReturnType<typeof t.ccc>", "number"],
      ["ReturnType<typeof t.table.get>", WIDTH],
      ["ReturnType<typeof t.whole.default.get>", WIDTH],
      ["typeof t.values", `readonly (${WIDTH})[]`],
      ["ReturnType<typeof t.hangul.get>", '"L" | "LV" | "LVT" | "NA" | "T" | "V"'],
      ["Extract<t.Joining, `T${string}`>", '"Transparent"'],
      ['ReturnType<Awaited<ReturnType<typeof t.lazy>>["get"]>', "number | undefined"],
      ["typeof t.hex", "RegExp"],
      ["typeof t.widths", `(text: string) => (${WIDTH})[]`],
      ["typeof t.default", "(point: number) => 1 | 2"],
    ],
  ));

test("types of other files and packages are copied in, and keep their meaning where names clash", () =>
  expectTypes(
    {
      "tsconfig.json": '{ "compilerOptions": { "noUncheckedIndexedAccess": true, "paths": { "~/*": ["./lib/*"] } } }',
      "node_modules/typed/index.js": "export const make = (held) => ({ held });",
      "node_modules/typed/index.d.ts": "export interface Box<T> { held: T }\nexport function make<T>(held: T): Box<T>;",
      "node_modules/untyped/index.js": "export const loose = 1;",
      "lib/a.ts": `export interface Map { a: 1 }
        export enum Kind { A, B }
        export function pick(x: string): string;
        export function pick(x: number): Kind.B;
        export function pick(x: unknown) { return x; }
        export default class { kind = Kind.A; }
        export class OnlyType { a = 1; }
        export namespace Space { export type Inner = Map; }`,
      "lib/b.ts": "export interface Map { b: 2 }\nexport const b = (): Map => ({ b: 2 });",
      "lib/data.json": '{ "list": [1] }',
      "entry.ts": `import { make } from "typed";
        import type { Unknown } from "untyped";
        import Base, { type Map as A, type Space } from "~/a";
        import { b } from "./lib/b.js";
        export { pick, Kind, type OnlyType } from "~/a";
        export { loose } from "untyped";
        export { default as data } from "./lib/data.json";
        export class Derived extends Base { inner?: Space.Inner; }
        export const boxed = make(b());
        export const global = new Map([[1, "a"]]);
        export const first = (list: number[]) => list[0];
        export const opaque = (value: Unknown<1>) => [value].length;
        export const both = <Map>(one: Map, other: A) => [one, other] as const;`,
    },
    "entry.ts",
    [
      [
        "keyof typeof t",
        '"pick" | "Kind" | "loose" | "data" | "Derived" | "boxed" | "global" | "first" | "opaque" | "both"',
      ],
      ["typeof t.boxed.held.b", "2"],
      ["typeof t.global", "Map<number, string>"],
      ["typeof t.data", "{ list: number[] }"],
      ["ReturnType<typeof t.first>", "number | undefined"],
      ["ReturnType<typeof t.pick>", "t.Kind.B"],
      ['t.Derived["kind"]', "t.Kind"],
      ['NonNullable<t.Derived["inner"]>["a"]', "1"],
      ['t.OnlyType["a"]', "number"],
      ["typeof t.loose", "any"],
      ["typeof t.opaque", "(value: any) => number"],
    ],
    't.pick("a").length; t.both("x", { a: 1 })[0].length;',
  ));

test("JavaScript, with and without JSDoc", () =>
  expectTypes(
    {
      "lib.cjs": "exports.half = (/** @type {number} */ n) => n / 2;",
      "entry.js": `import { get } from "virtual:ucd/16/ea";
        export { half } from "./lib.cjs";
        /** @typedef {{ wide: boolean }} Info */
        /** @param {number} point @returns {Info} */
        export const info = (point) => ({ wide: get(point) === "W" });
        export const plain = (point) => get(point);
        export default { get, size: 1 };`,
    },
    "entry.js",
    [
      ["typeof t.half", "(n: number) => number"],
      ["typeof t.info", "(point: number) => { wide: boolean }"],
      ["t.Info", "{ wide: boolean }"],
      ["typeof t.plain", `(point: any) => ${WIDTH}`],
      ["ReturnType<typeof t.default.get>", WIDTH],
      ["typeof t.default.size", "number"],
    ],
  ));

test("a literal has its declared type, or where that says nothing the type of its value", () =>
  expectTypes(
    {
      "node_modules/untyped/index.js": "module.exports = () => /a/;",
      "entry.js": `import make from "untyped";
        export { values } from "virtual:ucd/16/ea";
        export const pattern = make();
        export const map = new Map(), list = [], object = {};
        map.set("a", [1]); list.push("a"); Object.assign(object, { a: true });`,
    },
    "entry.js --literal",
    [
      ["typeof t.values", `readonly (${WIDTH})[]`],
      ["typeof t.pattern", "RegExp"],
      ["typeof t.map", "Map<string, number[]>"],
      ["typeof t.list", "string[]"],
      ["typeof t.object", "{ a: boolean }"],
    ],
  ));

test("text modules and derived properties", async () => {
  const files = {
    "a.ucd-pipeline.ts": `import { defineProperty } from "vite-plugin-ucd/pipeline";
      const from = ["East_Asian_Width"];
      export const columns = defineProperty({ name: "Columns", from, value: (p) => (p.East_Asian_Width === "W" ? 2 : 1) });
      export const side = defineProperty({ name: "Side", from: [], value: (_, point) => ({ 40: "open", 41: "close" })[point] });`,
    "entry.js": `export { get as columns } from "virtual:ucd/16/Columns";
      export { get as side } from "virtual:ucd/16/Side";
      export { split } from "virtual:ucd/16/text/graphemes";
      export { segments } from "virtual:ucd/16/text/lines";
      export { width } from "virtual:ucd/16/text/width";`,
  };
  const t = await expectTypes(files, "entry.js", [
    ["ReturnType<typeof t.columns>", "number"],
    ["ReturnType<typeof t.side>", '"close" | "open" | undefined'],
    ["ReturnType<typeof t.split>", "string[]"],
    ["ReturnType<typeof t.width>", "number"],
    [
      'ReturnType<typeof t.segments> extends Iterable<infer S extends { required: unknown }> ? S["required"] : 0',
      "boolean",
    ],
  ]);
  expect([t.columns(0x6f22), t.side(40), t.split("e\u0301🇳🇴"), t.width("a漢")]).toEqual([
    2,
    "open",
    ["e\u0301", "🇳🇴"],
    3,
  ]);
});

test("generic types, a variable that changes, and one value under two names", async () => {
  const entry = `interface Base { base: 1 }
    export interface Box<T extends Base = Base> { held: T }
    export const Side = { Left: 0 } as const;
    export type Side = keyof typeof Side;
    export let calls = 0;
    export function call() { calls++; }
    export { calls as count, call as Types };`;
  const t = await expectTypes({ "entry.ts": entry }, "entry.ts", [
    ['t.Box["held"]["base"]', "1"],
    ["[t.Side, typeof t.Side.Left]", '["Left", 0]'],
    ["typeof t.count", "number"],
  ]);
  t.Types();
  expect([t.calls, t.count]).toEqual([1, 1]);
});

test("an import by the `paths` of a tsconfig that is only referenced", () =>
  expectTypes(
    {
      "tsconfig.json": '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
      "tsconfig.app.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } }, "include": ["src"] }',
      "src/a.ts": 'import type { Size } from "@/b"; export const size: Size = 2;',
      "src/b.ts": "export type Size = 1 | 2;",
      "src/entry.ts": 'export { size } from "@/a";',
    },
    "src/entry.ts",
    [["typeof t.size", "1 | 2"]],
  ));

test("a bare id has its types without TypeScript being loaded", async () => {
  await expectTypes({}, "16/ea", [["ReturnType<typeof t.default.get>", WIDTH]]);
  const root = tempDir({
    "entry.js": "export const a = 1;",
    "spy.cjs": 'process.on("exit", () => process.stdout.write(Object.keys(require.cache).join()));',
  });
  const loadsCompiler = async (line) => {
    const { code, stdout } = await cli(root, `generate ${line} --offline`, { env: { NODE_OPTIONS: "-r ./spy.cjs" } });
    expect(code).toBe(0);
    return /node_modules.typescript/.test(stdout);
  };
  const lines = [
    "16/ea --out t.mjs",
    "16/text/graphemes --out t.ts",
    "entry.js --out t.mjs --no-dts",
    "entry.js --out t.mjs",
  ];
  for (const line of lines) expect([line, await loadsCompiler(line)]).toEqual([line, line === lines.at(-1)]);
});

test("a type that can't be declared is an error with its place", async () => {
  const root = tempDir({ "entry.ts": "\nexport const a = new (class { private b = 1; })();" });
  expect(await complaint(root, "generate entry.ts --out t.js --offline")).toMatch(
    /can't be declared.*\n  at entry\.ts:2:14/,
  );
});
