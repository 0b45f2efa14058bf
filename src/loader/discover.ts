import { readdirSync, statSync } from "node:fs";
import type { Dirent } from "node:fs";
import { basename, isAbsolute, join, posix, relative, resolve, sep } from "node:path";
import { asLoaderError, toIssue } from "./errors.ts";
import type { PipelineLoaderIssue } from "./errors.ts";
import type { RemoteOrigin } from "./types.ts";

// Editors keep locks and backups in dot files (.#a.ucd-pipeline.ts).
const PIPELINE_NAME = /^[^.].*\.ucd-pipeline\.m?[jt]s$/s;
const SKIPPED_FOLDERS = ["node_modules", "dist", "build"];

export interface DiscoverPipelineFilesOptions {
  repositoryPath: string;
  /** Globs, relative to `repositoryPath`. By default, every `*.ucd-pipeline.ts`, `.mts`, `.js` and `.mjs`. */
  patterns?: string | readonly string[];
  /** Where `repositoryPath` came from, as `materializePipelineLocator` gives it. Each file gets it, with its own path. */
  origin?: RemoteOrigin;
}

export interface DiscoverPipelineFilesResult {
  /** Sorted by `relativePath`, which has forward slashes. */
  files: { filePath: string; relativePath: string; origin?: RemoteOrigin }[];
  issues: PipelineLoaderIssue[];
}

export async function discoverPipelineFiles({
  repositoryPath,
  patterns,
  origin,
}: DiscoverPipelineFilesOptions): Promise<DiscoverPipelineFilesResult> {
  try {
    const root = resolve(repositoryPath);
    if (!statSync(root).isDirectory()) throw new Error("it is not a folder");
    const paths = patterns === undefined ? withoutCompiled(walk(root, "", [])) : await match(root, patterns);
    return {
      files: paths.sort().map((relativePath) => ({
        filePath: resolve(root, relativePath),
        relativePath,
        ...(origin && { origin: { ...origin, path: posix.join(origin.path ?? "", relativePath) } }),
      })),
      issues: [],
    };
  } catch (cause) {
    const error = asLoaderError(cause, "DISCOVERY_FAILED", `Cannot look for pipeline files in ${repositoryPath}`);
    return { files: [], issues: [toIssue(error, { repositoryPath })] };
  }
}

/** Whether a file at `path`, which need not exist, can change what discovery under `root` finds with no patterns. */
export function isPipelineFile(root: string, path: string): boolean {
  if (!PIPELINE_NAME.test(basename(path))) return false;
  const inner = relative(root, resolve(root, path));
  return !isAbsolute(inner) && !inner.split(sep).some(isSkipped);
}

/** Leaves out each file that may be the output of another: one of the same base name, in any folder, as tsc's `outDir` is. */
function withoutCompiled(paths: string[]): string[] {
  const names = new Set(paths.map((path) => posix.basename(path)));
  return paths.filter((path) => {
    const { name, ext } = posix.parse(path);
    return ext === ".ts" || !(names.has(`${name}.ts`) || (ext !== ".mts" && names.has(`${name}.mts`)));
  });
}

function isSkipped(folder: string): boolean {
  return folder.startsWith(".") || SKIPPED_FOLDERS.includes(folder);
}

// Synchronous, because a trip through the thread pool costs more than reading a folder. Linked folders are not entered.
function walk(folder: string, prefix: string, found: string[]): string[] {
  for (const entry of entriesOf(folder, prefix === "")) {
    const { name } = entry;
    if (entry.isDirectory()) {
      if (!isSkipped(name)) walk(folder + sep + name, `${prefix}${name}/`, found);
    } else if (PIPELINE_NAME.test(name) && (entry.isFile() || isFile(join(folder, name)))) {
      found.push(prefix + name);
    }
  }
  return found;
}

function entriesOf(folder: string, required: boolean): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    // Another user's folder, such as a database volume, or one that just went must not fail the build.
    const passable = ["EACCES", "EPERM", "ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code!);
    if (required || !passable) throw error;
    return [];
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

async function match(root: string, patterns: string | readonly string[]): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  return glob(patterns, {
    cwd: root,
    ignore: SKIPPED_FOLDERS.map((name) => `**/${name}/**`),
    expandDirectories: false,
    followSymbolicLinks: false,
  });
}
