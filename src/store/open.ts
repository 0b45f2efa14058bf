import { unlessMissing } from "../fs/backend-errors.ts";
import type { FileSystemBackend } from "../fs/backend-types.ts";
import { messageOf } from "../support/errors.ts";
import { normalizeVersion } from "../support/version.ts";
import { sortedVersions } from "./context.ts";
import type { StoreContext } from "./context.ts";
import { UCDStoreGenericError } from "./errors.ts";
import type { Lockfile } from "./lock-format.ts";
import { hasRecords, loadLockfile, loadRecords, loadSnapshot, updateLock } from "./lock-update.ts";
import type { LockStorage } from "./lock-update.ts";
import type { UCDStoreOptions } from "./options.ts";
import { LOCKFILE_NAME } from "./paths.ts";

type Opened = Pick<StoreContext, "versions" | "filters" | "lockedFiles">;

/** Settles which versions a store has, and writes them to its lockfile. */
export async function openWritable(storage: LockStorage, options: UCDStoreOptions): Promise<Opened> {
  const { versionStrategy = "strict", globalFilters } = options;
  const lockfile = await loadLockfile(storage);
  if (!lockfile && options.requireExistingStore) {
    throw new UCDStoreGenericError(`There is no ${storage.locate(LOCKFILE_NAME)}, and requireExistingStore is set`);
  }
  const { locked, asked, versions } = versionsOf(lockfile, options);
  const added = asked.filter((version) => !locked.includes(version));
  const drop = locked.filter((version) => !versions.has(version));
  // A version of which nothing is locked, such as a slip of the pen, is no conflict.
  const contested = versionStrategy !== "strict" ? [] : added.length > 0 ? locked : drop;
  for (const version of contested) {
    if (await hasRecords(storage, lockfile, version)) throw conflict(storage, locked, asked);
  }
  const record = Object.fromEntries(added.map((version) => [version, {}]));
  await updateLock(storage, { record, drop, filters: globalFilters });
  return {
    versions,
    filters: globalFilters ?? lockfile?.filters,
    // Another process may add to the lock at any time.
    lockedFiles: async (version) => loadRecords(storage, await loadLockfile(storage), version),
  };
}

/** A read-only store takes any of its versions, and does without a lockfile that it can't get. */
export async function openReadOnly(
  fs: FileSystemBackend,
  storage: LockStorage,
  options: UCDStoreOptions,
): Promise<Opened> {
  let refusal: unknown;
  const read = (path: string) => storage.read(path).catch((error: unknown) => void (refusal = error));
  const lockfile = await loadLockfile({ ...storage, read });
  const { locked, asked, versions } = versionsOf(lockfile, options);
  const isStrict = (options.versionStrategy ?? "strict") === "strict" && locked.length > 0;
  for (const version of isStrict ? asked : []) {
    if (!locked.includes(version) && !(await fs.exists(`${version}/`))) throw conflict(storage, locked, asked);
  }
  if (!lockfile && versions.size === 0) {
    for (const { type, name } of (await unlessMissing(fs.list("/"))) ?? []) {
      if (type === "directory" && normalizeVersion(name) === name) versions.add(name);
    }
    if (versions.size === 0 && (refusal || options.requireExistingStore)) {
      const problem = refusal ? `can't be read (${messageOf(refusal)})` : "doesn't exist";
      const message = `${storage.locate(LOCKFILE_NAME)} ${problem}, and no folder of a version is listed`;
      throw new UCDStoreGenericError(`${message}. Name the store's versions in the option "versions".`, {
        cause: refusal,
      });
    }
  }
  return {
    versions,
    filters: options.globalFilters ?? lockfile?.filters,
    lockedFiles: async (version) =>
      locked.includes(version)
        ? loadRecords(storage, lockfile, version)
        : ((await loadSnapshot(storage, version)) ?? {}),
  };
}

function versionsOf(lockfile: Lockfile | undefined, options: UCDStoreOptions) {
  const locked = sortedVersions(Object.keys(lockfile?.versions ?? {}));
  const asked = sortedVersions(options.versions ?? []);
  const keepsLocked = asked.length === 0 || options.versionStrategy === "merge";
  return { locked, asked, versions: new Set(keepsLocked ? [...locked, ...asked] : asked) };
}

function conflict(storage: LockStorage, locked: string[], asked: string[]): Error {
  return new UCDStoreGenericError(
    `${storage.locate(LOCKFILE_NAME)} has the versions ${locked.join(", ")}, but ${asked.join(", ")} were asked for. ` +
      'Set versionStrategy to "merge" or "overwrite".',
  );
}
