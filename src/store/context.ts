import { unlessMissing } from "../fs/backend-errors.ts";
import type { BackendFeature, FileSystemBackend } from "../fs/backend-types.ts";
import { hasFeature } from "../fs/define-backend.ts";
import { walkEntries } from "../fs/entries.ts";
import { createLimiter } from "../support/limit.ts";
import { UCDStoreBridgeUnsupportedOperation, UCDStoreVersionNotFoundError } from "./errors.ts";
import type { FileRecords, PathFilters } from "./lock-format.ts";
import { loadLockfile, loadRecords } from "./lock-update.ts";
import type { LockStorage } from "./lock-update.ts";
import { folderStorage } from "./locked-files.ts";
import { writeWithFolder } from "./lockfile.ts";
import { isDataPath } from "./paths.ts";
import type { Upstream } from "./upstream.ts";
import { compareVersions, fullVersion, normalizeVersion } from "../support/version.ts";

/** What a store's operations share. */
export interface StoreContext {
  fs: FileSystemBackend;
  storage: LockStorage;
  versions: Set<string>;
  filters: PathFilters | undefined;
  openUpstream(): Upstream;
}

/** A file in a report. */
export interface ReportFile {
  /** Like `emoji/emoji-data.txt`. */
  name: string;
  /** From the store's root, like `/16.0.0/emoji/emoji-data.txt`. */
  filePath: string;
}

export function reportFile(version: string, path: string): ReportFile {
  return { name: path, filePath: `/${version}/${path}` };
}

export function backendStorage(fs: FileSystemBackend): LockStorage {
  const onDisk = fs.folder ? folderStorage(fs.folder) : undefined;
  return {
    read: (path) => unlessMissing(fs.read(path)),
    write: (path, text) => writeWithFolder(fs, path, text),
    locate: (path) => fs.locate?.(path) ?? path,
    exclusive: onDisk?.exclusive ?? createLimiter(1),
    tidy: onDisk?.tidy,
  };
}

export function sortedVersions(versions: Iterable<string>): string[] {
  return [...new Set([...versions].map(fullVersion))].toSorted(compareVersions);
}

/** The full spelling of one of the store's versions. */
export function knownVersion({ versions }: StoreContext, text: string): string {
  const version = normalizeVersion(text);
  if (version && versions.has(version)) return version;
  const known = sortedVersions(versions).join(", ") || "none";
  throw new UCDStoreVersionNotFoundError(text, `The store has no Unicode ${text}; it has ${known}`);
}

export function requireWritable({ fs }: StoreContext, operation: string, more: BackendFeature[] = []): void {
  const required: BackendFeature[] = ["write", "mkdir", ...more];
  if (hasFeature(fs, required)) return;
  throw new UCDStoreBridgeUnsupportedOperation(operation, required, [...fs.features], fs.meta.name);
}

/** What is locked now: another process may have added to it since the store was opened. */
export async function lockedFiles({ storage }: StoreContext, version: string): Promise<FileRecords> {
  return loadRecords(storage, await loadLockfile(storage), version);
}

/** The data files in a version's folder, sorted. The snapshot, dot files and writes in progress are none. */
export async function storedPaths({ fs }: StoreContext, version: string): Promise<string[]> {
  const entries = (await unlessMissing(fs.list(`${version}/`, { recursive: true }))) ?? [];
  const files = [...walkEntries(entries)].filter(([path, { type }]) => type === "file" && isDataPath(path));
  return files.map(([path]) => path).toSorted();
}

export function readStored({ fs }: StoreContext, version: string, path: string): Promise<Uint8Array | undefined> {
  return unlessMissing(fs.readBytes(`${version}/${path}`));
}
