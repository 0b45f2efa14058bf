import { unlessMissing } from "../fs/backend-errors.ts";
import { walkEntries } from "../fs/entries.ts";
import { storePath } from "../pipeline/file.ts";
import type { StoreContext } from "./context.ts";
import { loadSnapshot } from "./lock-update.ts";
import { isDataPath } from "./paths.ts";

// A file lies in its version's folder, or else in that folder's `ucd/`, as on unicode.org. Its path has no `ucd/`.

const placesOf = (version: string, path: string): string[] => [`${version}/${path}`, `${version}/ucd/${path}`];

export interface StoredFile {
  bytes: Uint8Array;
  /** From the store's root. */
  place: string;
}

export async function readStored({ fs }: StoreContext, version: string, path: string): Promise<StoredFile | undefined> {
  for (const place of placesOf(version, path)) {
    const bytes = await unlessMissing(fs.readBytes(place));
    if (bytes) return { bytes, place };
  }
  return undefined;
}

/** The data files of a version, sorted. The snapshot, dot files and writes in progress are none. */
export async function storedPaths(context: StoreContext, version: string): Promise<string[]> {
  const paths = (await filesInFolder(context, version)) ?? (await filesInSnapshot(context, version));
  return [...new Set(paths.map(storePath))].filter(isDataPath).toSorted();
}

/** Every file in a version's folder, by its path from there; `undefined` if the folder can't be found. */
export async function filesInFolder({ fs }: StoreContext, version: string): Promise<string[] | undefined> {
  const entries = await unlessMissing(fs.list(`${version}/`, { recursive: true }));
  return entries && [...walkEntries(entries)].flatMap(([path, { type }]) => (type === "file" ? path : []));
}

/** A static server has no folders, and only the snapshot tells what to ask it for. */
async function filesInSnapshot({ fs, storage }: StoreContext, version: string): Promise<string[]> {
  const found: string[] = [];
  for (const path of Object.keys((await loadSnapshot(storage, version)) ?? {})) {
    const [plain, nested] = placesOf(version, path) as [string, string];
    if ((await unlessMissing(fs.stat(plain))) ?? (await unlessMissing(fs.stat(nested)))) found.push(path);
  }
  return found;
}
