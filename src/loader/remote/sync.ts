import { cp } from "node:fs/promises";
import { asLoaderError, CacheMissError, toIssue } from "../errors.ts";
import type { PipelineLoaderError, PipelineLoaderIssue } from "../errors.ts";
import { formatLocator, toRemoteLocator } from "../locator.ts";
import type { RemoteRepository } from "../types.ts";
import { cacheDirOf, checkPin, findCached, findCopy } from "./cache.ts";
import { installCopy } from "./install.ts";
import { downloadArchive, resolveRef } from "./provider.ts";
import type { ProviderOptions } from "./provider.ts";

export interface EnsureRemoteOptions extends ProviderOptions {
  /** Use this commit, whatever the ref names now. If it is cached, no request is made. */
  commitSha?: string;
  /** Make no request: use what is cached, else report `CACHE_MISS`. */
  offline?: boolean;
  /** Download again what is cached. */
  force?: boolean;
}

export interface SyncResult {
  success: boolean;
  /** Whether `cacheDir` was written. */
  updated: boolean;
  /** The commit that `cacheDir` held before. */
  previousSha: string | null;
  /** The commit in `cacheDir`; empty after a failure. */
  commitSha: string;
  /** `commitSha`, under its name in UCD.js. */
  newSha: string;
  /** The repository's files: the commit's own folder if `commitSha` was given, else the ref's. */
  cacheDir: string;
  issues: PipelineLoaderIssue[];
  error?: PipelineLoaderError;
}

export interface UpdateCheckResult {
  hasUpdate: boolean;
  /** The `commitSha` that was given, else the cached commit of the ref. */
  currentSha: string | null;
  /** Empty after a failure. */
  remoteSha: string;
  issues: PipelineLoaderIssue[];
  error?: PipelineLoaderError;
}

/** Brings a repository into the cache. A failure is an issue in the result, and changes nothing that was cached. */
export async function ensureRemoteLocator(
  input: (RemoteRepository & { force?: boolean }) | string,
  options: EnsureRemoteOptions = {},
): Promise<SyncResult> {
  let cacheDir = "";
  let previousSha: string | null = null;
  try {
    const locator = toRemoteLocator(input);
    const { offline = false } = options;
    const force = !offline && (options.force ?? (typeof input !== "string" && input.force === true));
    const pin = checkPin(options.commitSha);
    cacheDir = cacheDirOf(locator, pin);
    previousSha = (await findCached(locator, pin))?.commitSha ?? null;
    if (offline && !(await findCopy(locator, pin))) throw new CacheMissError(locator, pin);

    // A ref that is itself a cached commit can't have moved.
    const settled = offline || previousSha === locator.ref ? previousSha : null;
    const commitSha = pin ?? settled ?? (await resolveRef(locator, options));
    const updated = force || commitSha !== previousSha;
    await cacheCommit(locator, commitSha, { ...options, force });
    if (updated && !pin) {
      await installCopy(locator, { commitSha, pinned: false, force, fill: copyOf(cacheDirOf(locator, commitSha)) });
    }
    return { success: true, updated, previousSha, commitSha, newSha: commitSha, cacheDir, issues: [] };
  } catch (cause) {
    const error = asLoaderError(cause, "MATERIALIZE_FAILED", `Cannot write ${cacheDir}`);
    const issues = [toIssue(error)];
    return { success: false, updated: false, previousSha, commitSha: "", newSha: "", cacheDir, issues, error };
  }
}

/** Each commit keeps a folder of its own, so that a project that pins it is not disturbed when its ref moves on. */
async function cacheCommit(
  repository: RemoteRepository,
  commitSha: string,
  options: ProviderOptions & { force: boolean },
): Promise<void> {
  const { force } = options;
  if (!force && (await findCached(repository, commitSha))) return;
  const existing = force ? undefined : await findCopy(repository, commitSha);
  const download = async (folder: string): Promise<void> => {
    const archive = await downloadArchive(repository, commitSha, options);
    const { unpackArchive } = await import("./archive.ts");
    await unpackArchive(archive, folder).catch((error) => {
      throw asLoaderError(error, "DOWNLOAD_FAILED", `Cannot unpack the archive of ${formatLocator(repository)}`);
    });
  };
  await installCopy(repository, {
    commitSha,
    pinned: true,
    force,
    fill: existing ? copyOf(existing.cacheDir) : download,
  });
}

function copyOf(source: string): (folder: string) => Promise<void> {
  return (folder) => cp(source, folder, { recursive: true, verbatimSymlinks: true });
}

/** Asks which commit the ref names now, and downloads nothing. */
export async function checkRemoteLocatorUpdates(
  input: RemoteRepository | string,
  options: ProviderOptions & { commitSha?: string } = {},
): Promise<UpdateCheckResult> {
  let currentSha: string | null = null;
  try {
    const locator = toRemoteLocator(input);
    currentSha = checkPin(options.commitSha) ?? (await findCached(locator))?.commitSha ?? null;
    const remoteSha = await resolveRef(locator, options);
    return { hasUpdate: remoteSha !== currentSha, currentSha, remoteSha, issues: [] };
  } catch (cause) {
    const error = asLoaderError(cause, "REF_RESOLUTION_FAILED", "Cannot check for updates");
    return { hasUpdate: false, currentSha, remoteSha: "", issues: [toIssue(error)], error };
  }
}
