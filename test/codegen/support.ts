import { propertyModule, RUNTIME_ID } from "../../src/codegen/module.ts";
import { runtimeSource } from "../../src/codegen/runtime-source.ts";
import { canonicalJson, everywhere } from "../../src/ucd/canonical.ts";

export const NO_CODE_POINTS = [
  -1,
  -191,
  1.5,
  65.5,
  NaN,
  undefined,
  Infinity,
  0x110000,
  0x110041,
  2 ** 31,
  2 ** 32 + 65,
];

const runtime = await runtimeSource(RUNTIME_ID);
const urlOf = (code) => `data:text/javascript;base64,${Buffer.from(code).toString("base64")}`;

/** Runs a generated module as it stands. */
export function run(code) {
  return import(/* @vite-ignore */ urlOf(code.replace(RUNTIME_ID, urlOf(runtime))));
}

/** A canonical property from `[first, last, value]` rows. */
export function property(rows, fallback, more = {}) {
  const runs = rows.map(([first, last, value]) => ({ first, last, value }));
  const defaults = fallback === undefined ? [] : [everywhere(fallback)];
  return canonicalJson({ version: "16.0.0", property: "Test", file: "Test.txt", runs, defaults, ...more });
}

export function load(json, kind, extras) {
  return run(propertyModule(json, kind, extras));
}

/** A bundler plugin that serves `code` as "table", with the runtime. */
export function serving(code) {
  const modules = { table: code, [RUNTIME_ID]: runtime };
  return {
    name: "serving",
    resolveId: (id) => (id in modules ? `\0${id}` : null),
    load: (id) => (id.startsWith("\0") ? modules[id.slice(1)] : null),
  };
}
