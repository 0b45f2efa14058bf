import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { bundle, CHECKOUT, importing, tempProject } from "../helpers/build.ts";

export const PACKAGE = JSON.parse(readFileSync(join(CHECKOUT, "package.json"), "utf8"));
export const BIN = join(CHECKOUT, PACKAGE.bin["vite-plugin-ucd"]);

/** Runs the built bin. `line` is its arguments, as an array or split at spaces. */
export function cli(cwd, line, { env, onStderr, bin = BIN } = {}) {
  const args = Array.isArray(line) ? line : line.split(" ");
  return new Promise((resolve) => {
    const settings = { cwd, env: { ...process.env, NODE_ENV: "", NO_COLOR: "1", ...env }, maxBuffer: 1 << 28 };
    const child = execFile(process.execPath, [bin, ...args], settings, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
    if (onStderr) child.stderr.on("data", onStderr);
  });
}

/** What a command that must succeed prints. */
export async function output(cwd, line) {
  const { code, stdout, stderr } = await cli(cwd, line);
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  return stdout;
}

/** The `--json` result of a command that must succeed. */
export async function result(cwd, line) {
  return JSON.parse(await output(cwd, `${line} --json`));
}

/** What a command that must fail with `code` prints on stderr. */
export async function complaint(cwd, line, code = 1) {
  const outcome = await cli(cwd, line);
  expect(outcome.code, outcome.stdout + outcome.stderr).toBe(code);
  return outcome.stderr;
}

/** The text of a config that gives the plugin `options`, which are plain data. */
export function configWith(options) {
  return `import { ucdPlugin } from "vite-plugin-ucd";
export default { plugins: [ucdPlugin(${JSON.stringify(options)})] };`;
}

/** A project with these options, and a way to build one property with them, or with some of them changed. */
export function projectWith(options, files = {}) {
  const root = tempProject({ "rolldown.config.js": configWith(options), ...files });
  const build = async (id, changes) =>
    (await bundle(importing({ table: id }), { offline: false, ...options, ...changes }, { root })).exports.table;
  return { root, build };
}

/** A pipeline whose route `id` gives the property `name`, from Mine.txt or another file. */
export function pipelineOf(id, name, { file = "Mine.txt", more = "" } = {}) {
  return `import { directorySource } from "vite-plugin-ucd";
import * as ucd from "vite-plugin-ucd/pipeline";
const route = ucd.definePipelineRoute({
  id: "${id}",
  provides: ["${name}"],
  filter: ucd.byName("${file}"),
  parser: ucd.standardParser,
  resolver: ucd.createPropertyJsonResolver({ property: "${name}" }),
});
export const pipeline = ucd.definePipeline({ id: "${id}-pipeline", versions: ["16.0.0"], routes: [route], ${more} });`;
}
