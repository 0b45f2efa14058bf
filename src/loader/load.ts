import { realpath, stat } from "node:fs/promises";
import { resolve } from "node:path";
import { isPipelineDefinition } from "../pipeline/definition.ts";
import type { PipelineDefinition } from "../pipeline/definition.ts";
import { bundleFile } from "./bundle.ts";
import { asLoaderError, BundleResolveError, PipelineLoaderError, toIssue } from "./errors.ts";
import type { PipelineLoaderIssue } from "./errors.ts";
import { evaluateBundle } from "./evaluate.ts";
import { createFingerprinter } from "./fingerprint/index.ts";
import type { ImportLog } from "./imports.ts";
import { mapErrorStack } from "./stack.ts";

export interface LoadPipelinesOptions {
  /** The project's folder: the base of relative paths, and a second place to find packages in. */
  root?: string;
}

interface Loaded {
  pipelines: PipelineDefinition[];
  issues: PipelineLoaderIssue[];
  /** The files whose change, creation or removal calls for loading again. Given after a failure too. */
  watchFiles: string[];
}

export interface LoadedPipelineFile extends Loaded {
  filePath: string;
  /** The export name of each of `pipelines`. */
  exportNames: string[];
}

export interface LoadPipelinesResult extends Loaded {
  /** The files that loaded. */
  files: LoadedPipelineFile[];
}

/** Bundles and runs a pipeline file, anew on each call. A failure is an issue in the result. */
export async function loadPipelineFile(path: string, options: LoadPipelinesOptions = {}): Promise<LoadedPipelineFile> {
  const root = options.root === undefined ? undefined : resolve(options.root);
  const filePath = resolve(root ?? "", path);
  const log: ImportLog = { externals: new Map(), watchFiles: new Set([filePath]), unresolved: [] };
  const issues: PipelineLoaderIssue[] = [];
  let exported = new Map<PipelineDefinition, string>();
  try {
    const entryPath = await findEntry(filePath);
    log.watchFiles.add(entryPath);
    const fingerprinter = createFingerprinter(log.externals);
    const chunk = await bundleFile(entryPath, { root, log, plugins: [fingerprinter.plugin] });
    exported = pipelinesIn(await evaluateBundle(entryPath, chunk, log.externals, fingerprinter.hooks), filePath);
    fingerprinter.sign([...exported.keys()].flatMap((pipeline): readonly object[] => pipeline.routes));
    for (const pipeline of exported.keys()) mapErrorsOfRun(pipeline);
  } catch (error) {
    exported.clear();
    issues.push(toIssue(asLoaderError(error, "IMPORT_FAILED", filePath), { filePath }));
  }
  const watchFiles = [...log.watchFiles].sort();
  return { filePath, pipelines: [...exported.keys()], exportNames: [...exported.values()], issues, watchFiles };
}

/** Loads the files in order. One that fails doesn't stop the others. */
export async function loadPipelinesFromPaths(
  paths: readonly string[],
  options: LoadPipelinesOptions = {},
): Promise<LoadPipelinesResult> {
  const files: LoadedPipelineFile[] = [];
  for (const path of new Set(paths.map((given) => resolve(options.root ?? "", given)))) {
    files.push(await loadPipelineFile(path, options));
  }
  return {
    pipelines: files.flatMap((file) => file.pipelines),
    files: files.filter((file) => file.issues.length === 0),
    issues: files.flatMap((file) => file.issues),
    watchFiles: [...new Set(files.flatMap((file) => file.watchFiles))],
  };
}

async function findEntry(filePath: string): Promise<string> {
  const stats = await stat(filePath).catch(() => undefined);
  if (stats?.isFile()) return realpath(filePath);
  throw new BundleResolveError(filePath, filePath, stats ? "this is not a file" : "there is no such pipeline file");
}

function pipelinesIn(exports: Record<string, unknown>, file: string): Map<PipelineDefinition, string> {
  const found = new Map<PipelineDefinition, string>();
  for (const name of Object.keys(exports).sort()) {
    const value = exports[name];
    if (name !== "default" && isPipelineDefinition(value) && !found.has(value)) found.set(value, name);
  }
  if (found.size > 0) return found;
  const problem = isPipelineDefinition(exports.default)
    ? "its pipeline is the default export, which is skipped"
    : "it exports no pipeline";
  const advice = "Write `export const pipeline = definePipeline({ … })`.";
  throw new PipelineLoaderError("INVALID_EXPORT", `${problem}. ${advice}`, { location: { file } });
}

function mapErrorsOfRun(pipeline: PipelineDefinition): void {
  const run = pipeline.run.bind(pipeline);
  Reflect.set(pipeline, "run", async (...options: Parameters<typeof run>) => {
    try {
      const result = await run(...options);
      for (const error of result.errors) mapErrorStack(error);
      return result;
    } catch (error) {
      mapErrorStack(error);
      throw error;
    }
  });
}
