import { readdirSync, statSync } from "node:fs";
import type { Dirent } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { asLoaderError, toIssue } from "./errors.ts";
import type { PipelineLoaderIssue } from "./errors.ts";

const SUFFIX = ".ucd-pipeline.ts";
const SKIPPED_FOLDERS = ["node_modules", "dist", "build"];

export interface DiscoverPipelineFilesOptions {
  repositoryPath: string;
  /** Globs, relative to `repositoryPath`. By default, every file that ends in `.ucd-pipeline.ts`. */
  patterns?: string | readonly string[];
}

export interface DiscoverPipelineFilesResult {
  /** Sorted by `relativePath`, which has forward slashes. */
  files: { filePath: string; relativePath: string }[];
  issues: PipelineLoaderIssue[];
}

export async function discoverPipelineFiles({
  repositoryPath,
  patterns,
}: DiscoverPipelineFilesOptions): Promise<DiscoverPipelineFilesResult> {
  try {
    const root = resolve(repositoryPath);
    if (!statSync(root).isDirectory()) throw new Error("it is not a folder");
    const paths = patterns === undefined ? walk(root, "", []) : await match(root, patterns);
    return {
      files: paths.sort().map((relativePath) => ({ filePath: resolve(root, relativePath), relativePath })),
      issues: [],
    };
  } catch (cause) {
    const error = asLoaderError(cause, "DISCOVERY_FAILED", `Cannot look for pipeline files in ${repositoryPath}`);
    return { files: [], issues: [toIssue(error, { repositoryPath })] };
  }
}

/** Whether discovery under `root`, with no patterns, finds a file at `path`. The file need not exist. */
export function isPipelineFile(root: string, path: string): boolean {
  if (!path.endsWith(SUFFIX)) return false;
  const inner = relative(root, resolve(root, path));
  const folders = inner.split(sep);
  return !isAbsolute(inner) && isPipelineName(folders.pop()!) && !folders.some(isSkipped);
}

// Editors keep locks and backups in dot files (.#a.ucd-pipeline.ts).
function isPipelineName(name: string): boolean {
  return name.endsWith(SUFFIX) && !name.startsWith(".");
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
    } else if (isPipelineName(name) && (entry.isFile() || isFile(join(folder, name)))) {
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
