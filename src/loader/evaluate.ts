import { readFileSync } from "node:fs";
import { compileFunction } from "node:vm";
import { thrownAt } from "../support/error-place.ts";
import type { SourceLocation } from "../support/error-place.ts";
import { messageOf } from "../support/errors.ts";
import { bundleFile } from "./bundle.ts";
import type { Bundle } from "./bundle.ts";
import { BundleError } from "./errors.ts";
import { createHost } from "./host.ts";
import type { Exports, FileListener, Host } from "./host.ts";
import { findImport } from "./imports.ts";
import { HOST } from "./script.ts";
import { mapErrorStack } from "./stack.ts";

/** Given as parameters, since a global takes 150 ns to find from a bundle, and a callback may run a million times. */
const HOT_GLOBALS =
  "undefined NaN Infinity Object Array String Number Boolean Math JSON RegExp Map Set Symbol parseInt".split(" ");

/** Runs a bundle from its start, with no state left from another run, and gives its exports. Throws a `BundleError`. */
export async function evaluateBundle(bundle: Bundle, listener: FileListener = () => {}): Promise<Exports> {
  const { entryPath, root, id, body, externals, sources } = bundle;
  const host = hostOf(entryPath, root, listener);
  try {
    // V8's compilation cache would hold on to a script for long, but not to a function with a scope of its own.
    const options = { filename: id, lineOffset: -1, contextExtensions: [Object.create(null)] };
    const code = `"use strict"; return (async () => {\n${body}\n})();`;
    const run = compileFunction(code, [HOST, ...HOT_GLOBALS], options) as (...given: unknown[]) => Promise<Exports>;
    return await run(host, ...HOT_GLOBALS.map((name) => Reflect.get(globalThis, name)));
  } catch (cause) {
    mapErrorStack(cause);
    let problem = messageOf(cause);
    for (const [url, { specifier }] of externals) problem = problem.replaceAll(url, specifier);
    throw new BundleError(entryPath, problem, {
      cause,
      location: badImportAt(problem, sources) ?? thrownAt(cause, (file) => sources.includes(file)),
    });
  }
}

/** Gives a host to a bundle that was made with `moduleMetaPlugin`, and that Node is to run as an ordinary module. */
export function installHost(entryPath: string, root: string): void {
  Object.defineProperty(globalThis, HOST, { value: hostOf(entryPath, root, () => {}), configurable: true });
}

function hostOf(entryPath: string, root: string | undefined, listener: FileListener): Host {
  return createHost(entryPath, listener, async (path) => {
    const watchFiles = new Set<string>();
    const bundling = bundleFile(path, root, watchFiles);
    return evaluateBundle(await bundling.finally(() => watchFiles.forEach((file) => listener("read", file))), listener);
  });
}

/** An import of a name that a module lacks fails before any code of the file runs, and so with no frame in it. */
function badImportAt(problem: string, sources: string[]): SourceLocation | undefined {
  const [, specifier, name] = /module '(.+)' does not provide an export named '(.+)'/.exec(problem) ?? [];
  if (!specifier || !name) return undefined;
  const suspects = sources.filter((file) => name === "default" || readFileSync(file, "utf8").includes(name));
  return suspects.map((file) => findImport(file, specifier)).find(({ line }) => line);
}
