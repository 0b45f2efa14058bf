import { unlessMissing } from "../fs/backend-errors.ts";
import type { BackendFeature, FileSystemBackend } from "../fs/backend-types.ts";
import { hasFeature } from "../fs/define-backend.ts";
import { createLimiter } from "../support/limit.ts";
import { UCDStoreBridgeUnsupportedOperation, UCDStoreVersionNotFoundError } from "./errors.ts";
import type { FileRecords, PathFilters } from "./lock-format.ts";
import type { LockStorage } from "./lock-update.ts";
import { folderStorage } from "./locked-files.ts";
import { writeWithFolder } from "./lockfile.ts";
import type { Upstream } from "./upstream.ts";
import { compareVersions, fullVersion, normalizeVersion } from "../support/version.ts";

/** What a store's operations share. */
export interface StoreContext {
  fs: FileSystemBackend;
  storage: LockStorage;
  versions: Set<string>;
  filters: PathFilters | undefined;
  lockedFiles(version: string): Promise<FileRecords>;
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
