import { readdir, readFile } from "node:fs/promises";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { removePath } from "../../fs/atomic.ts";
import { PipelineLoaderError } from "../errors.ts";
import { checkRemoteLocator } from "../locator.ts";
import type { RemoteRepository } from "../types.ts";

export const MARKER = ".ucd-cache.json";
// No Git ref starts with a dot.
const COMMITS = ".commits";

export interface CacheMarker {
  source: RemoteRepository["provider"];
  owner: string;
  repo: string;
  ref: string;
  commitSha: string;
  /** An ISO date. */
  syncedAt: string;
}

export interface CachedSource extends CacheMarker {
  cacheDir: string;
}

export function isCommitSha(value: unknown): value is string {
  return typeof value === "string" && /^[\da-f]{7,64}$/i.test(value);
}

/** A pinned commit comes from a file in the project, and becomes a folder name. */
export function checkPin(commitSha: string | undefined): string | undefined {
  if (commitSha === undefined || isCommitSha(commitSha)) return commitSha;
  throw new PipelineLoaderError("INVALID_LOCATOR", `The pinned commit ${JSON.stringify(commitSha)} is no commit hash`);
}

function cacheRoot(): string {
  const configured = process.env.XDG_CONFIG_HOME;
  // The XDG Base Directory specification has relative paths ignored.
  return join(configured && isAbsolute(configured) ? configured : join(homedir(), ".config"), "ucd", "cache", "repos");
}

export function repositoryDir({ provider, owner, repo }: RemoteRepository): string {
  return join(cacheRoot(), provider, encodeURIComponent(owner), repo);
}

/** The folder of one commit, which never changes, or else that of the ref, which follows it. */
export function cacheDirOf(repository: RemoteRepository, commitSha?: string): string {
  const names = commitSha ? [COMMITS, commitSha] : [encodeURIComponent(repository.ref ?? "HEAD")];
  return join(repositoryDir(repository), ...names);
}

/** The marker of a whole copy. A damaged one counts as no copy. */
export async function findCached(repository: RemoteRepository, commitSha?: string): Promise<CachedSource | undefined> {
  const found = await readMarker(cacheDirOf(repository, commitSha));
  // Two refs that differ in case share a folder on some file systems.
  return found?.ref === (commitSha ?? repository.ref ?? "HEAD") ? found : undefined;
}

/** A copy to read: for a commit, its own folder, else the ref's if that is at the commit. */
export async function findCopy(repository: RemoteRepository, commitSha?: string): Promise<CachedSource | undefined> {
  const found = (commitSha && (await findCached(repository, commitSha))) || (await findCached(repository));
  return !commitSha || found?.commitSha === commitSha ? found : undefined;
}

export interface RemoteCacheStatus extends Required<RemoteRepository> {
  cached: boolean;
  /** Empty if the ref is not cached. */
  commitSha: string;
  syncedAt: string | null;
  cacheDir: string;
  markerPath: string;
}

/** What the cache has of a ref, and where. Makes no request. */
export async function getRemoteSourceCacheStatus(repository: RemoteRepository): Promise<RemoteCacheStatus> {
  checkRemoteLocator(repository);
  const { provider, owner, repo, ref = "HEAD" } = repository;
  const found = await findCached(repository);
  const { commitSha = "", syncedAt = null, cacheDir = cacheDirOf(repository) } = found ?? {};
  return {
    provider,
    owner,
    repo,
    ref,
    cached: !!found,
    commitSha,
    syncedAt,
    cacheDir,
    markerPath: join(cacheDir, MARKER),
  };
}

async function readMarker(cacheDir: string): Promise<CachedSource | undefined> {
  try {
    const { source, owner, repo, ref, commitSha, syncedAt } = JSON.parse(
      await readFile(join(cacheDir, MARKER), "utf8"),
    );
    const whole = [source, owner, repo, ref, syncedAt].every((field) => typeof field === "string");
    return whole && isCommitSha(commitSha) ? { source, owner, repo, ref, commitSha, syncedAt, cacheDir } : undefined;
  } catch {
    return undefined;
  }
}

async function foldersIn(parent: string): Promise<string[]> {
  const entries = await readdir(parent, { withFileTypes: true }).catch(() => []);
  const names = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  return names.sort().map((name) => join(parent, name));
}

async function markersIn(parent: string): Promise<CachedSource[]> {
  const folders = (await foldersIn(parent)).filter((folder) => !folder.startsWith(join(parent, ".ucd-")));
  return (await Promise.all(folders.map(readMarker))).filter((marker) => marker !== undefined);
}

async function repositoryDirs(): Promise<string[]> {
  const below = async (parents: string[]): Promise<string[]> => (await Promise.all(parents.map(foldersIn))).flat();
  return below(await below(["github", "gitlab"].map((provider) => join(cacheRoot(), provider))));
}

/** Every cached ref, and every cached commit that no cached ref names, with its hash as `ref`. */
export async function listCachedSources(): Promise<CachedSource[]> {
  const sources: CachedSource[] = [];
  for (const folder of await repositoryDirs()) {
    const refs = await markersIn(folder);
    const commits = await markersIn(join(folder, COMMITS));
    sources.push(...refs, ...commits.filter(({ commitSha }) => !refs.some((ref) => ref.commitSha === commitSha)));
  }
  return sources;
}

/** Deletes one ref with its commit; without `ref`, one repository; with no argument, all. Says whether any was cached. */
export async function clearRemoteSourceCache(repository?: RemoteRepository): Promise<boolean> {
  if (repository) checkRemoteLocator(repository);
  const existing = await repositoryDirs();
  const folders = repository ? existing.filter((folder) => folder === repositoryDir(repository)) : existing;
  const doomed = repository?.ref === undefined ? folders : await foldersOfRef(repository);
  for (const folder of doomed) {
    // The marker goes first, so that a half-deleted copy is never taken for a whole one.
    const copies = [folder, ...(await foldersIn(folder)), ...(await foldersIn(join(folder, COMMITS)))];
    for (const copy of copies) await removePath(join(copy, MARKER));
    await removePath(folder);
  }
  return doomed.length > 0;
}

async function foldersOfRef(repository: RemoteRepository): Promise<string[]> {
  const ref = await findCached(repository);
  const sha = ref?.commitSha ?? repository.ref;
  const others = (await markersIn(repositoryDir(repository))).filter(({ cacheDir }) => cacheDir !== ref?.cacheDir);
  const unshared = isCommitSha(sha) && !others.some(({ commitSha }) => commitSha === sha);
  const commit = unshared ? await findCached(repository, sha) : undefined;
  return [ref, commit].flatMap((source) => source?.cacheDir ?? []);
}
