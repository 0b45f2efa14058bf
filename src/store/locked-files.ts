import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { removeAbandonedWrites, writeFileAtomic } from "../fs/atomic.ts";
import { withMutex } from "../fs/mutex.ts";
import { readIfPresent } from "../fs/system.ts";
import { entryFor, renderJson } from "./lock-format.ts";
import type { FileRecords, Lockfile } from "./lock-format.ts";
import { loadLockfile, loadRecords, updateLock } from "./lock-update.ts";
import type { LockStorage } from "./lock-update.ts";
import { getSnapshotPath, LOCKFILE_NAME } from "./paths.ts";
import { compareVersions } from "../support/version.ts";

/** The locked files of a version, by paths like `emoji/emoji-data.txt`. Throws `LockfileInvalidError`. */
export async function readLockedFiles(storeDir: string, version: string): Promise<FileRecords> {
  const storage = folderStorage(storeDir);
  return loadRecords(storage, await loadLockfile(storage), version);
}

/** The versions in the lockfile, from old to new. */
export async function readLockedVersions(storeDir: string): Promise<string[]> {
  const lockfile = await loadLockfile(folderStorage(storeDir));
  return Object.keys(lockfile?.versions ?? {}).toSorted(compareVersions);
}

/**
 * Adds or replaces records, by version, and keeps all others, those of builds that run at the same time too.
 * Those of `restore` are added only where a file has none.
 * A version with nothing new costs no write, unless a killed writer or a merge left its totals wrong.
 */
export async function recordFiles(
  storeDir: string,
  changes: Record<string, FileRecords>,
  restore?: Record<string, FileRecords>,
): Promise<void> {
  const record = Object.fromEntries(Object.entries(changes).filter(([, files]) => Object.keys(files).length > 0));
  await updateLock(folderStorage(storeDir), { record, restore });
}

/** The texts of a lockfile and its snapshots, by path from the store's root. */
export function renderLock(versions: Record<string, FileRecords>, date: Date): Record<string, string> {
  const lockfile: Lockfile = { lockfileVersion: 1, createdAt: date, updatedAt: date, versions: {} };
  const snapshots: Record<string, string> = {};
  for (const version of Object.keys(versions).toSorted(compareVersions)) {
    const files = versions[version]!;
    lockfile.versions[version] = entryFor(version, files, date, date);
    snapshots[getSnapshotPath(version)] = renderJson({ unicodeVersion: version, files });
  }
  return { [LOCKFILE_NAME]: renderJson(lockfile), ...snapshots };
}

export function folderStorage(storeDir: string): LockStorage {
  const locate = (path: string): string => join(storeDir, path);
  const mutex = locate(".ucd-store.writing");
  return {
    locate,
    read: async (path) => (await readIfPresent(locate(path)))?.toString(),
    async write(path, text) {
      await removeAbandonedWrites(dirname(locate(path)));
      await writeFileAtomic(locate(path), text);
    },
    exclusive: (task) => withMutex(mutex, task),
    async tidy() {
      if (existsSync(mutex)) await withMutex(mutex, async () => {}).catch(() => {});
    },
  };
}
