import { dirname, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { OutputChunk, Plugin, RolldownError } from "rolldown";
import { BundleError, BundleTransformError } from "./errors.ts";
import { EXTENSIONS, importsPlugin } from "./imports.ts";
import type { ImportLog } from "./imports.ts";
import { moduleMetaPlugin } from "./module-meta.ts";
import { loadRolldown } from "./rolldown.ts";

interface BundleOptions {
  root: string | undefined;
  log: ImportLog;
  plugins: Plugin[];
}

/** One ES module, with a source map whose sources are relative to the entry's folder. Throws a `BundleError`. */
export async function bundleFile(entryPath: string, { root, log, plugins }: BundleOptions): Promise<OutputChunk> {
  const rolldown = await loadRolldown(entryPath, root ?? process.cwd());
  const cwd = dirname(entryPath);

  async function attempt(tsconfig: boolean): Promise<OutputChunk> {
    const build = await rolldown({
      input: entryPath,
      cwd,
      platform: "node",
      tsconfig,
      logLevel: "silent",
      resolve: { extensions: EXTENSIONS },
      optimization: { inlineConst: false },
      experimental: { attachDebugInfo: "none" },
      plugins: [importsPlugin(entryPath, root, log), moduleMetaPlugin(), ...plugins],
    });
    try {
      const { output } = await build.generate({
        dir: cwd,
        format: "esm",
        codeSplitting: false,
        comments: false,
        minify: false,
        sourcemap: "hidden",
        sourcemapExcludeSources: true,
      });
      return output[0];
    } finally {
      await build.close();
    }
  }

  let chunk: OutputChunk;
  try {
    // A downloaded repository's tsconfig.json often extends a package that is not installed there.
    chunk = await attempt(true).catch((error) =>
      /tsconfig/i.test(firstOf(error).code ?? "") ? attempt(false) : Promise.reject(error),
    );
  } catch (error) {
    throw log.unresolved[0] ?? explain(error, entryPath);
  }
  if (log.unresolved[0]) throw log.unresolved[0];
  return chunk;
}

function firstOf(error: unknown): RolldownError {
  return (error as { errors?: RolldownError[] }).errors?.[0] ?? (error as RolldownError);
}

function explain(cause: unknown, entryPath: string): BundleError {
  const { message, loc, id } = firstOf(cause);
  const problem = stripVTControlCharacters(message)
    .replace(/^\[\w+\] (?:Error: )?/, "")
    .trimEnd();
  const file = resolve(dirname(entryPath), loc?.file ?? id ?? entryPath);
  const location = loc ? { file, line: loc.line, column: loc.column + 1 } : { file };
  return new BundleTransformError(entryPath, problem, { cause, location });
}
