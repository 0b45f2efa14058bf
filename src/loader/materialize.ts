import { realpath, stat } from "node:fs/promises";
import { basename, dirname, join, resolve, sep } from "node:path";
import { asLoaderError, CacheMissError, PipelineLoaderError, toIssue } from "./errors.ts";
import type { PipelineLoaderIssue } from "./errors.ts";
import { formatLocator, parsePipelineLocator, toRemoteLocator } from "./locator.ts";
import { checkPin, findCopy } from "./remote/cache.ts";
import type { PipelineLocator, RemoteOrigin, RemotePipelineLocator } from "./types.ts";

export interface MaterializeOptions {
  /** The base of a relative local path. @default process.cwd() */
  root?: string;
  /** The commit of a remote locator to use, in place of what its ref last named. */
  commitSha?: string;
}

export interface MaterializeResult {
  /** The folder that the locator names, or that holds the file that it names. */
  repositoryPath?: string;
  /** Set if the locator names a file. */
  filePath?: string;
  relativePath?: string;
  origin?: RemoteOrigin;
  commitSha?: string;
  issues: PipelineLoaderIssue[];
}

/** Where a locator is on disk. Never downloads. A failure is an issue in the result. */
export async function materializePipelineLocator(
  input: PipelineLocator | string,
  options: MaterializeOptions = {},
): Promise<MaterializeResult> {
  try {
    const locator = typeof input === "string" ? parsePipelineLocator(input) : input;
    if (locator.kind !== "local") return await findRemote(toRemoteLocator(locator), checkPin(options.commitSha));
    const path = resolve(options.root ?? "", locator.path);
    return await describe(path, `There is no pipeline file or folder at ${path}`);
  } catch (cause) {
    const error = asLoaderError(cause, "MATERIALIZE_FAILED", "Cannot find the pipeline on disk");
    return { issues: [toIssue(error, { locator: input })] };
  }
}

async function findRemote(locator: RemotePipelineLocator, pin: string | undefined): Promise<MaterializeResult> {
  const cached = await findCopy(locator, pin);
  if (!cached) throw new CacheMissError(locator, pin);
  const { provider, owner, repo, ref = "HEAD", path } = locator;
  const { cacheDir, commitSha } = cached;
  const target = join(cacheDir, ...(path ?? "").split(/[\\/]/));
  const found = await describe(target, `${formatLocator(locator)} has no "${path}" at commit ${commitSha}`);
  if (!((await realpath(target)) + sep).startsWith((await realpath(cacheDir)) + sep)) {
    throw new PipelineLoaderError("INVALID_LOCATOR", `"${path}" leads out of ${formatLocator(locator)}`);
  }
  const origin = { provider, owner, repo, ref, ...(path && { path }) };
  return { ...(path && { relativePath: path }), ...found, origin, commitSha };
}

async function describe(path: string, ifMissing: string): Promise<MaterializeResult> {
  const stats = await stat(path).catch((cause) => {
    if (cause.code !== "ENOENT" && cause.code !== "ENOTDIR") throw cause;
    throw new PipelineLoaderError("MATERIALIZE_FAILED", ifMissing, { cause });
  });
  if (stats.isDirectory()) return { repositoryPath: path, issues: [] };
  return { repositoryPath: dirname(path), filePath: path, relativePath: basename(path), issues: [] };
}
