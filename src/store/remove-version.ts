import { lstat, readdir, readFile, rmdir } from "node:fs/promises";
import { join } from "node:path";
import { removePath } from "../fs/atomic.ts";
import { storePath } from "../pipeline/file.ts";
import { matchesRecord } from "./hash.ts";
import { LockfileInvalidError } from "./lock-format.ts";
import type { FileRecords } from "./lock-format.ts";
import { updateLock } from "./lock-update.ts";
import { folderStorage, readLockedFiles } from "./locked-files.ts";
import { getSnapshotPath } from "./paths.ts";

/** Paths count from the store's root. */
export interface Removal {
  deleted: string[];
  kept: string[];
}

/**
 * Takes a version off the lock, with its snapshot and the vendored files that match it. No link is followed. The lock
 * changes after the files have gone, so a run that is cut short can be repeated.
 */
export async function removeVersion(storeDir: string, version: string): Promise<Removal> {
  const snapshot = getSnapshotPath(version);
  // Without a sound snapshot no file is known to be ours.
  const records = await readLockedFiles(storeDir, version).catch((error: unknown): FileRecords => {
    if (error instanceof LockfileInvalidError) return {};
    throw error;
  });
  const removal: Removal = { deleted: [], kept: [] };
  const folders: string[] = [];

  async function clear(path: string): Promise<void> {
    const place = join(storeDir, path);
    const info = await lstat(place).catch(() => undefined);
    if (!info || path === snapshot) return;
    if (info.isDirectory()) {
      for (const name of (await readdir(place)).toSorted()) await clear(`${path}/${name}`);
      return void folders.push(place);
    }
    const name = storePath(path.slice(version.length));
    const isOurs =
      info.isFile() && Object.hasOwn(records, name) && matchesRecord(await readFile(place), records[name]!);
    if (isOurs) await removePath(place);
    removal[isOurs ? "deleted" : "kept"].push(path);
  }

  await clear(version);
  await updateLock(folderStorage(storeDir), { drop: [version] });
  if (!removal.kept.includes(version)) await removePath(join(storeDir, snapshot));
  for (const folder of folders) await rmdir(folder).catch(() => {});
  return removal;
}
