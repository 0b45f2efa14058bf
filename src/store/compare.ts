import { createLimiter } from "../support/limit.ts";
import { knownVersion } from "./context.ts";
import type { StoreContext } from "./context.ts";
import { UCDStoreFileNotFoundError, UCDStoreGenericError } from "./errors.ts";
import { listUpstream, readUpstream } from "./files.ts";
import type { ReadOptions } from "./files.ts";
import { createFilter } from "./filters.ts";
import { recordOf } from "./hash.ts";
import type { FileRecord } from "./hash.ts";
import { readStored, storedPaths } from "./stored-files.ts";

export interface CompareOptions extends ReadOptions {
  from: string;
  to: string;
}

/** Paths are like `emoji/emoji-data.txt`. */
export interface VersionComparison {
  from: string;
  to: string;
  added: string[];
  removed: string[];
  /** Files that differ below their headers. */
  modified: string[];
  /** How many don't. */
  unchanged: number;
  changes: { file: string; from: FileRecord; to: FileRecord }[];
}

export async function compare(context: StoreContext, options: CompareOptions): Promise<VersionComparison> {
  const [from, to] = [knownVersion(context, options.from), knownVersion(context, options.to)];
  const [older, newer] = [await recordsOf(context, from, options), await recordsOf(context, to, options)];
  const common = [...older.keys()].filter((path) => newer.has(path)).toSorted();
  const changes = common
    .map((file) => ({ file, from: older.get(file)!, to: newer.get(file)! }))
    .filter((change) => change.from.hash !== change.to.hash);
  return {
    from,
    to,
    added: [...newer.keys()].filter((path) => !older.has(path)).toSorted(),
    removed: [...older.keys()].filter((path) => !newer.has(path)).toSorted(),
    modified: changes.map(({ file }) => file),
    unchanged: common.length - changes.length,
    changes,
  };
}

/** The snapshot's records; for a version with none, those of its files. `allowApi` adds the rest from upstream. */
async function recordsOf(
  context: StoreContext,
  version: string,
  options: ReadOptions,
): Promise<Map<string, FileRecord>> {
  const filter = createFilter(context.filters, options.filters);
  const locked = Object.entries(await context.lockedFiles(version));
  const stored = locked.length > 0 ? [] : await storedPaths(context, version);
  if (locked.length + stored.length === 0 && !options.allowApi) {
    throw new UCDStoreGenericError(`The store has no files of Unicode ${version}. Mirror it, or pass allowApi.`);
  }
  const records = new Map(locked.filter(([path]) => filter(path)));
  const limit = createLimiter(5);
  const add = (paths: string[], read: (path: string) => Promise<Uint8Array>): Promise<unknown> => {
    const open = paths.filter((path) => filter(path) && !records.has(path));
    return Promise.all(open.map((path) => limit(async () => records.set(path, recordOf(await read(path))))));
  };
  await add(stored, async (path) => {
    const file = await readStored(context, version, path);
    if (!file) throw new UCDStoreFileNotFoundError(path, version);
    return file.bytes;
  });
  if (options.allowApi) {
    const upstream = context.openUpstream();
    await add(await listUpstream(upstream, version, filter), (path) => readUpstream(upstream, version, path));
  }
  return records;
}
