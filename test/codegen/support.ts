import { sharedImport } from "../../src/codegen/inner-import.ts";
import { propertyModule } from "../../src/codegen/module.ts";
import { shippedFiles } from "../../src/modules/shipped.ts";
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

const urlOf = (code) => `data:text/javascript;base64,${Buffer.from(code).toString("base64")}`;
const DECODER = /virtual:ucd\/internal\/shared\/([\w/-]+)@inner/g;
const linked = (code) => code.replace(DECODER, (_, path) => urlOf(linked(shippedFiles()[path].code)));

/** Runs a generated module as it stands. */
export function run(code) {
  return import(/* @vite-ignore */ urlOf(linked(code)));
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

/** A bundler plugin that serves `code` as "table", with the decoders. */
export function serving(code) {
  const modules = { table: code };
  for (const [path, file] of Object.entries(shippedFiles())) modules[sharedImport(path)] = file.code;
  return {
    name: "serving",
    resolveId: (id) => (id in modules ? `\0${id}` : null),
    load: (id) => (id.startsWith("\0") ? modules[id.slice(1)] : null),
  };
}
