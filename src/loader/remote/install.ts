import { mkdir, mkdtemp, readdir, rename, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { removePath, retryIfBusy } from "../../fs/atomic.ts";
import { withMutex } from "../../fs/mutex.ts";
import { codeOf, isRunning } from "../../fs/system.ts";
import type { RemoteRepository } from "../types.ts";
import { cacheDirOf, findCached, MARKER, repositoryDir } from "./cache.ts";
import type { CacheMarker } from "./cache.ts";

interface Copy {
  commitSha: string;
  /** Into the commit's own folder, and not the ref's. */
  pinned: boolean;
  /** Replace a copy of the same commit too. */
  force: boolean;
  fill(folder: string): Promise<void>;
}

/** Fills a folder aside and renames it into place, so that a failure leaves the old copy whole. */
export async function installCopy(
  repository: RemoteRepository,
  { commitSha, pinned, force, fill }: Copy,
): Promise<void> {
  const { provider: source, owner, repo, ref = "HEAD" } = repository;
  const pin = pinned ? commitSha : undefined;
  const target = cacheDirOf(repository, pin);
  const parent = repositoryDir(repository);
  await mkdir(dirname(target), { recursive: true });
  await removeAbandoned(parent);
  const work = await mkdtemp(join(parent, `.ucd-${process.pid}-`));
  try {
    const fresh = await mkdtemp(join(work, "new-"));
    await fill(fresh);
    const marker: CacheMarker = { source, owner, repo, ref: pin ?? ref, commitSha, syncedAt: new Date().toISOString() };
    await writeFile(join(fresh, MARKER), `${JSON.stringify(marker, null, 2)}\n`);
    await withMutex(join(parent, ".lock"), async () => {
      // Another build may have finished first, and be reading its copy.
      if (!force && (await findCached(repository, pin))?.commitSha === commitSha) return;
      await swap(fresh, target, join(work, "old"));
    });
  } finally {
    await removePath(work);
  }
}

async function swap(fresh: string, target: string, old: string): Promise<void> {
  await retryIfBusy(() => rename(target, old)).catch((error) => {
    if (codeOf(error) !== "ENOENT") throw error;
  });
  try {
    await retryIfBusy(() => rename(fresh, target));
  } catch (error) {
    await retryIfBusy(() => rename(old, target)).catch(() => {});
    throw error;
  }
}

async function removeAbandoned(parent: string): Promise<void> {
  for (const name of await readdir(parent)) {
    const pid = /^\.ucd-(\d+)-/.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) await removePath(join(parent, name));
  }
}
