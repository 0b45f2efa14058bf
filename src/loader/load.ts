import { realpath, stat } from "node:fs/promises";
import { resolve } from "node:path";
import { isPipelineDefinition } from "../pipeline/definition.ts";
import type { PipelineDefinition } from "../pipeline/definition.ts";
import { fingerprintOf, setFingerprint } from "../pipeline/fingerprint.ts";
import { messageOf } from "../support/errors.ts";
import { sha256 } from "../support/hash.ts";
import { definePipeline } from "../ucd/define.ts";
import { isDerivedProperty } from "../ucd/derived/define.ts";
import { bundleFile } from "./bundle.ts";
import type { Bundle } from "./bundle.ts";
import { asLoaderError, BundleResolveError, PipelineLoaderError, toIssue } from "./errors.ts";
import type { PipelineLoaderIssue } from "./errors.ts";
import { evaluateBundle } from "./evaluate.ts";
import type { FileListener } from "./host.ts";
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
export async function loadPipelineFile(
  file: string | (LoadPipelinesOptions & { filePath: string }),
  options: LoadPipelinesOptions = {},
): Promise<LoadedPipelineFile> {
  const { filePath: path, ...more } = typeof file === "string" ? { filePath: file } : { ...file };
  if (typeof path !== "string") throw new TypeError("loadPipelineFile takes a path, or { filePath }");
  const root = rootIn({ ...options, ...more });
  const filePath = resolve(root ?? "", path);
  const watched = new Set<string>();
  const issues: PipelineLoaderIssue[] = [];
  let exported: ExportedPipeline[] = [];
  try {
    const bundle = await bundlePipelineFile(filePath, root, watched);
    exported = (await evaluatePipelines(bundle)).map((each) => preparedForRun(each, bundle));
  } catch (error) {
    issues.push(toIssue(asLoaderError(error, "IMPORT_FAILED", filePath), { filePath }));
  }
  const pipelines = exported.map(({ pipeline }) => pipeline);
  return {
    filePath,
    pipelines,
    exportNames: exported.map(({ name }) => name),
    issues,
    watchFiles: [...watched].sort(),
  };
}

/** Loads the files in order. One that fails doesn't stop the others. */
export async function loadPipelinesFromPaths(
  list: readonly string[] | (LoadPipelinesOptions & { filePaths: readonly string[] }),
  options: LoadPipelinesOptions = {},
): Promise<LoadPipelinesResult> {
  const { filePaths: paths, ...more } = Array.isArray(list) ? { filePaths: list } : { filePaths: undefined, ...list };
  if (!Array.isArray(paths)) throw new TypeError("loadPipelinesFromPaths takes an array of paths, or { filePaths }");
  const root = rootIn({ ...options, ...more });
  const files: LoadedPipelineFile[] = [];
  for (const path of new Set(paths.map((given) => resolve(root ?? "", given)))) {
    files.push(await loadPipelineFile(path, { root }));
  }
  return {
    pipelines: files.flatMap((file) => file.pipelines),
    files: files.filter((file) => file.issues.length === 0),
    issues: files.flatMap((file) => file.issues),
    watchFiles: [...new Set(files.flatMap((file) => file.watchFiles))],
  };
}

function rootIn(options: LoadPipelinesOptions & { bundleOptions?: unknown }): string | undefined {
  if (options.bundleOptions)
    throw new TypeError("There is no option bundleOptions. Put aliases in tsconfig.json's `paths`.");
  return options.root === undefined ? undefined : resolve(options.root);
}

/** Adds to `watchFiles` whether or not it succeeds. */
export async function bundlePipelineFile(
  filePath: string,
  root: string | undefined,
  watchFiles: Set<string>,
): Promise<Bundle> {
  watchFiles.add(filePath);
  const stats = await stat(filePath).catch(() => undefined);
  if (!stats?.isFile())
    throw new BundleResolveError(filePath, filePath, stats ? "this is not a file" : "there is no such pipeline file");
  const entryPath = await realpath(filePath);
  return bundleFile(entryPath, root, watchFiles.add(entryPath));
}

export interface ExportedPipeline {
  name: string;
  pipeline: PipelineDefinition;
  /** It stands for a derived property that was exported alone, and so serves every version. */
  isProperty: boolean;
}

/** Runs a pipeline file anew, and gives its named exports that count, in the order of their names. */
export async function evaluatePipelines(bundle: Bundle, listener?: FileListener): Promise<ExportedPipeline[]> {
  const exports = await evaluateBundle(bundle, listener);
  const found = new Map<unknown, ExportedPipeline>();
  for (const name of Object.keys(exports).sort()) {
    const value = exports[name];
    if (name === "default" || found.has(value)) continue;
    if (isPipelineDefinition(value)) found.set(value, { name, pipeline: runnable(value, bundle), isProperty: false });
    else if (isDerivedProperty(value))
      found.set(value, { name, pipeline: definePipeline({ versions: [], routes: [value] }), isProperty: true });
  }
  if (found.size > 0) return [...found.values()];
  const problem =
    isPipelineDefinition(exports.default) || isDerivedProperty(exports.default)
      ? "it has only a default export, which is skipped"
      : "it exports no pipeline or property";
  const advice = "Write `export const name = defineProperty({ … })`, or the same with definePipeline.";
  throw new PipelineLoaderError("INVALID_EXPORT", `${problem}. ${advice}`, { location: { file: bundle.entryPath } });
}

/** A definition may be written as plain data, and then has neither been checked nor got its `run`. */
function runnable(definition: PipelineDefinition, { entryPath }: Bundle): PipelineDefinition {
  try {
    return typeof definition.run === "function" ? definition : definePipeline(definition as never);
  } catch (cause) {
    throw new PipelineLoaderError("INVALID_EXPORT", messageOf(cause), { cause, location: { file: entryPath } });
  }
}

function preparedForRun(exported: ExportedPipeline, { fingerprint, isStateless }: Bundle): ExportedPipeline {
  const { name, pipeline } = exported;
  // `run()` caches route by route, which holds across processes only where no route leaves a trace for another.
  for (const route of fingerprint && isStateless ? pipeline.routes : []) {
    if (!fingerprintOf(route) && Object.isExtensible(route)) setFingerprint(route, sha256(`${fingerprint} ${name}`));
  }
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
  return exported;
}
