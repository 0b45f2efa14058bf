import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { CHECKOUT } from "./build.ts";
import { writeFiles } from "./files.ts";

export const CLIENT = "vite-plugin-ucd/client";

/** Runs `tsc` on a project, declaration files included, and gives what it printed. */
export function tsc(root, options = {}, files = {}) {
  const strict = {
    strict: true,
    noEmit: true,
    skipLibCheck: false,
    skipDefaultLibCheck: true,
    verbatimModuleSyntax: true,
  };
  const compilerOptions = { ...strict, module: "preserve", target: "es2022", lib: ["es2022"], types: [], ...options };
  const exclude = ["**/*.ucd-pipeline.ts", "*.config.ts", "dist", "node_modules"];
  writeFiles(root, { "tsconfig.json": JSON.stringify({ compilerOptions, exclude }), ...files });
  const bin = join(CHECKOUT, "node_modules/typescript/bin/tsc");
  const { stdout, stderr, status } = spawnSync(process.execPath, [bin], { cwd: root, encoding: "utf8" });
  return stdout + stderr || (status === 0 ? "" : `exit ${status}`);
}

const SAME = `type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function holds<_ extends true>(): void;`;

/** Code that compiles only if `get` of each id returns exactly that type. */
export function results(types) {
  return exactly(Object.entries(types).map(([id, type]) => [`ReturnType<${moduleType(id)}["get"]>`, type]));
}

export const moduleType = (id) => `(typeof import(${JSON.stringify(`virtual:ucd/${id}`)}))`;

/** Code that compiles only if the types of each pair are the same. */
export function exactly(pairs) {
  return [SAME, ...pairs.map(([actual, expected]) => `holds<Same<${actual}, ${expected}>>();`), "export {};"].join(
    "\n",
  );
}

/** Code that compiles only if none of the ids has a type. */
export function refused(ids) {
  return ids.map((id, at) => `// @ts-expect-error\nexport * as _${at} from "virtual:ucd/${id}";`).join("\n");
}

const union = (values) => values.map((value) => JSON.stringify(value)).join(" | ") || "never";

const POINTS = [0, 0x28, 0x41, 0xbd, 0xdf, 0x301, 0x30fc, 0x4e00, 0xac00, 0xd800, 0x10ffff, -1];

/** Code that compiles only if the declarations of `ids` describe the modules that were built from them. */
export function matching(ids, modules) {
  const pairs = [];
  const samples = [];
  for (const [at, id] of ids.entries()) {
    const [type, module] = [moduleType(id), modules[`_${at}`]];
    pairs.push([`keyof ${type}`, union(Object.keys(module))]);
    if (!module.default) continue;
    const fields = Object.getOwnPropertyNames(module.default).filter((name) => name !== "defaults" && name !== "meta");
    pairs.push([`Exclude<keyof ${type}["default"], "defaults" | "meta">`, union(fields)]);
    if (typeof module.values?.[0] === "string") pairs.push([`${type}["values"][number]`, union(module.values)]);
    if (!module.get) continue;
    const { entries } = module.default;
    const first = entries.find(({ sequence }) => sequence)?.sequence.map((hex) => parseInt(hex, 16));
    const inputs = first ? [String.fromCodePoint(...first), "x"] : POINTS;
    const given = inputs.map((input) => JSON.stringify(module.get(input)) ?? "undefined");
    samples.push(`[${given}] satisfies ReturnType<${type}["get"]>[];`);
    samples.push(`${JSON.stringify(inputs[0])} satisfies Parameters<${type}["get"]>[0];`);
    samples.push(`${JSON.stringify(entries.slice(0, 2))} satisfies ${type}["default"]["entries"];`);
  }
  return [exactly(pairs), ...samples].join("\n");
}

/** An entry that exports each id's module, for `matching`. */
export const namespaces = (ids) =>
  ids.map((id, at) => `export * as _${at} from ${JSON.stringify(`virtual:ucd/${id}`)};`).join("\n");
