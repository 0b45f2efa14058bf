import { messageOf } from "../support/errors.ts";
import {
  entryFor,
  LockfileInvalidError,
  parseLockfile,
  parseSnapshotOf,
  renderJson,
  SnapshotMissingError,
  withPlainPaths,
} from "./lock-format.ts";
import type { FileRecords, Lockfile, PathFilters } from "./lock-format.ts";
import { getSnapshotPath, LOCKFILE_NAME } from "./paths.ts";

/** Where a store's lockfile and snapshots are kept. Paths count from its root. */
export interface LockStorage {
  /** `undefined` if there is no such file. */
  read(path: string): Promise<string | undefined>;
  write(path: string, text: string): Promise<void>;
  /** The path to show in messages. */
  locate(path: string): string;
  /** Runs `task` while no other writer runs. */
  exclusive<T>(task: () => Promise<T>): Promise<T>;
  /** Removes the claim of a writer that was killed after its last write. */
  tidy?(): Promise<void>;
}

export interface LockChange {
  /** Records to add or replace, by version. A version with none is listed all the same. */
  record?: Record<string, FileRecords>;
  /** Records to add where their file has none. */
  restore?: Record<string, FileRecords>;
  /** Paths to take off a listed version's snapshot. */
  unlock?: Record<string, readonly string[]>;
  /** Versions to take off the lockfile. One that is recorded too starts afresh. */
  drop?: readonly string[];
  filters?: PathFilters;
}

async function readText(storage: LockStorage, path: string): Promise<string | undefined> {
  try {
    return await storage.read(path);
  } catch (cause) {
    throw new LockfileInvalidError(storage.locate(path), `can't be read (${messageOf(cause)})`, { cause });
  }
}

export async function loadLockfile(storage: LockStorage): Promise<Lockfile | undefined> {
  const text = await readText(storage, LOCKFILE_NAME);
  return text === undefined ? undefined : parseLockfile(text, storage.locate(LOCKFILE_NAME));
}

/** What a version's snapshot holds, whether or not the lockfile lists it. */
export async function loadSnapshot(storage: LockStorage, version: string): Promise<FileRecords | undefined> {
  const path = getSnapshotPath(version);
  const text = await readText(storage, path);
  return text === undefined ? undefined : parseSnapshotOf(version, text, storage.locate(path)).files;
}

/** A version's locked files. Only what the lockfile lists is locked. */
export async function loadRecords(
  storage: LockStorage,
  lockfile: Lockfile | undefined,
  version: string,
): Promise<FileRecords> {
  const path = getSnapshotPath(version);
  const entry = lockfile?.versions[version];
  if (!entry) return {};
  const files = await loadSnapshot(storage, version);
  // A version has no snapshot until it has a file.
  if (files || entry.fileCount === 0) return files ?? {};
  throw new SnapshotMissingError(storage.locate(path), version);
}

/** Whether any file of a version is locked. A killed writer may have left its count at 0. */
export async function hasRecords(
  storage: LockStorage,
  lockfile: Lockfile | undefined,
  version: string,
): Promise<boolean> {
  const count = lockfile?.versions[version]?.fileCount ?? 0;
  return count > 0 || Object.keys(await loadRecords(storage, lockfile, version)).length > 0;
}

/** Merges `change` into what is stored now. If that changes nothing, the store is not touched, so it may be read-only. */
export async function updateLock(storage: LockStorage, change: LockChange): Promise<void> {
  if ((await plan(storage, change)).size === 0) return storage.tidy?.();
  await storage.exclusive(async () => {
    for (const [path, text] of await plan(storage, change)) await storage.write(path, text);
  });
}

/** The files to write. The lockfile is last, so that it never lists a snapshot that a killed writer didn't get to. */
async function plan(storage: LockStorage, change: LockChange): Promise<Map<string, string>> {
  const now = new Date();
  const writes = new Map<string, string>();
  const before = await loadLockfile(storage);
  const versions = { ...before?.versions };
  for (const version of change.drop ?? []) delete versions[version];

  const reviewed = Object.keys(change.unlock ?? {}).filter((name) => versions[name]);
  for (const version of new Set([...Object.keys({ ...change.record, ...change.restore }), ...reviewed])) {
    const listed = versions[version];
    const path = getSnapshotPath(version);
    // An unlisted snapshot locks nothing and gives way, but a corrupt one is reported like any other.
    if (!listed) await loadSnapshot(storage, version);
    const locked = listed ? await loadRecords(storage, before, version) : {};
    const plain = (records: LockChange["record"]): FileRecords =>
      withPlainPaths(version, records?.[version] ?? {}, path);
    const files = { ...plain(change.restore), ...locked, ...plain(change.record) };
    for (const file of change.unlock?.[version] ?? []) delete files[file];
    const text = renderJson({ unicodeVersion: version, files });
    const changed = text !== renderJson({ unicodeVersion: version, files: locked });
    if (changed || (!listed && (await storage.read(path)) !== undefined)) writes.set(path, text);
    const entry = entryFor(version, files, listed?.createdAt ?? now, now);
    if (changed || entry.fileCount !== listed?.fileCount || entry.totalSize !== listed.totalSize) {
      versions[version] = entry;
    }
  }

  const base = before ?? { lockfileVersion: 1, createdAt: now, updatedAt: now, versions: {} };
  const after = { ...base, versions, filters: change.filters ?? base.filters };
  if (writes.size > 0 || renderJson(after) !== renderJson(base)) {
    writes.set(LOCKFILE_NAME, renderJson({ ...after, updatedAt: now }));
  }
  return writes;
}
