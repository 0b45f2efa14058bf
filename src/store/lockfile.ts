import { asBackend, dataFor } from "../fs/bridge.ts";
import type { AnyFileSystem } from "../fs/bridge.ts";
import { hasFeature } from "../fs/define-backend.ts";
import { messageOf } from "../support/errors.ts";
import {
  LOCKFILE,
  LockfileInvalidError,
  parseLockfile,
  parseSnapshot,
  parseSnapshotOf,
  renderJson,
  withDates,
} from "./lock-format.ts";
import type { Lockfile, Snapshot } from "./lock-format.ts";
import { getSnapshotPath, LOCKFILE_NAME } from "./paths.ts";
import type { Problem } from "./shape.ts";

/** Whether lockfiles and snapshots can be written to `fs`. If not, writing them does nothing. */
export function canUseLockfile(fs: AnyFileSystem): boolean {
  return hasFeature(asBackend(fs), ["write", "mkdir"]);
}

/** Where the lockfile is, from the store's root. */
export function getLockfilePath(): string {
  return LOCKFILE_NAME;
}

/** `errors` has the `path` of each wrong field, like `versions.16.0.0.fileCount`. */
export type ValidateLockfileResult =
  | { valid: true; data: Lockfile; errors?: undefined }
  | { valid: false; data?: undefined; errors: { path: string; message: string; code: string }[] };

/** Checks a lockfile's content, whose dates may be `Date`s or ISO strings. */
export function validateLockfile(data: unknown): ValidateLockfileResult {
  const problems: Problem[] = [];
  const lockfile = LOCKFILE(data, [], problems);
  if (problems.length === 0) return { valid: true, data: withDates(lockfile) };
  const errors = problems.map(({ path, message, code }) => ({ path: path.join("."), message, code }));
  return { valid: false, errors };
}

export async function readLockfile(fs: AnyFileSystem, path: string = LOCKFILE_NAME): Promise<Lockfile> {
  return parseLockfile(await readText(fs, path), path);
}

export async function readSnapshot(fs: AnyFileSystem, version: string): Promise<Snapshot> {
  const path = getSnapshotPath(version);
  return parseSnapshotOf(version, await readText(fs, path), path);
}

/** Refuses, with `LockfileInvalidError`, data that could not be read back. */
export async function writeLockfile(fs: AnyFileSystem, path: string, data: Lockfile<Date | string>): Promise<void> {
  if (!canUseLockfile(fs)) return;
  await writeWithFolder(fs, path, renderJson(parseLockfile(JSON.stringify(data) ?? "", path)));
}

/** Writes paths like `emoji/emoji-data.txt`, however `data` spells them. */
export async function writeSnapshot(fs: AnyFileSystem, version: string, data: Snapshot): Promise<void> {
  if (!canUseLockfile(fs)) return;
  const path = getSnapshotPath(version);
  await writeWithFolder(fs, path, renderJson(parseSnapshotOf(version, JSON.stringify(data) ?? "", path)));
}

export function readLockfileOrUndefined(fs: AnyFileSystem, path?: string): Promise<Lockfile | undefined> {
  return readLockfile(fs, path).catch(ifInvalid);
}

export function readSnapshotOrUndefined(fs: AnyFileSystem, version: string): Promise<Snapshot | undefined> {
  return readSnapshot(fs, version).catch(ifInvalid);
}

export function parseLockfileOrUndefined(text: string): Lockfile | undefined {
  try {
    return parseLockfile(text);
  } catch (error) {
    return ifInvalid(error);
  }
}

export function parseSnapshotOrUndefined(text: string): Snapshot | undefined {
  try {
    return parseSnapshot(text);
  } catch (error) {
    return ifInvalid(error);
  }
}

/** A bridge, or a backend of the user's, may not make a file's folders itself. */
export async function writeWithFolder(fs: AnyFileSystem, path: string, data: string | Uint8Array): Promise<void> {
  const backend = asBackend(fs);
  const folder = path.slice(0, Math.max(path.lastIndexOf("/"), 0));
  if (folder && !(await backend.exists(folder))) await backend.mkdir(folder);
  await backend.write(path, dataFor(backend, data));
}

async function readText(fs: AnyFileSystem, path: string): Promise<string> {
  try {
    return await asBackend(fs).read(path);
  } catch (cause) {
    throw new LockfileInvalidError(path, `can't be read (${messageOf(cause)})`, { cause });
  }
}

function ifInvalid(error: unknown): undefined {
  if (error instanceof LockfileInvalidError) return undefined;
  throw error;
}
