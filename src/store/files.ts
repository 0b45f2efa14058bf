import { isUtf8 } from "node:buffer";
import type { BackendEntry } from "../fs/backend-types.ts";
import { entryIn, sortEntries } from "../fs/entries.ts";
import { knownVersion } from "./context.ts";
import type { StoreContext } from "./context.ts";
import {
  UCDStoreApiFallbackError,
  UCDStoreFileNotFoundError,
  UCDStoreFilterError,
  UCDStoreGenericError,
} from "./errors.ts";
import { createFilter } from "./filters.ts";
import type { PathFilters } from "./lock-format.ts";
import { isDataPath, isUnihanPath, pathInVersion } from "./paths.ts";
import { readStored, storedPaths } from "./stored-files.ts";
import type { Upstream } from "./upstream.ts";

export interface ReadOptions {
  /** Narrow the store's own. */
  filters?: PathFilters;
  /** Lets upstream answer where the store has nothing. What it gives is not kept. */
  allowApi?: boolean;
}

export async function getFile(
  context: StoreContext,
  asked: string,
  file: string,
  options: ReadOptions,
): Promise<string> {
  const version = knownVersion(context, asked);
  const path = pathInVersion(version, String(file));
  if (!isDataPath(path)) throw new UCDStoreGenericError(`${JSON.stringify(file)} is not the path of a data file`);
  const filter = createFilter(context.filters, options.filters);
  if (!filter(path)) throw new UCDStoreFilterError(path, filter.include, filter.exclude);
  let bytes = (await readStored(context, version, path))?.bytes;
  if (!bytes && !options.allowApi) throw new UCDStoreFileNotFoundError(path, version);
  bytes ??= await readUpstream(context.openUpstream(), version, path);
  return Buffer.from(bytes).toString(isUtf8(bytes) ? "utf8" : "latin1");
}

export async function listFiles(context: StoreContext, asked: string, options: ReadOptions): Promise<string[]> {
  const version = knownVersion(context, asked);
  const filter = createFilter(context.filters, options.filters);
  const stored = await storedPaths(context, version);
  const paths =
    stored.length > 0 || !options.allowApi ? stored : await listUpstream(context.openUpstream(), version, filter);
  return paths.filter(filter).map((path) => `/${version}/${path}`);
}

export async function getTree(context: StoreContext, asked: string, options: ReadOptions): Promise<BackendEntry[]> {
  const paths = await listFiles(context, asked, options);
  return treeOf(`/${knownVersion(context, asked)}/`, paths);
}

function treeOf(folder: string, paths: string[]): BackendEntry[] {
  const names = new Set(paths.map((path) => path.slice(folder.length).split("/")[0]!));
  return sortEntries(
    [...names].map((name) => {
      const inner = `${folder}${name}/`;
      const below = paths.filter((path) => path.startsWith(inner));
      return entryIn(folder, name, below.length > 0 ? treeOf(inner, below) : undefined);
    }),
  );
}

/** The files that a mirror of the version would hold. */
export async function listUpstream(
  upstream: Upstream,
  version: string,
  filter: (path: string) => boolean,
): Promise<string[]> {
  const wanted = (path: string): boolean => isDataPath(path) && !isUnihanPath(path) && filter(path);
  try {
    return [...new Set(await upstream.list(version, wanted))].filter(wanted).toSorted();
  } catch (cause) {
    throw new UCDStoreApiFallbackError(version, "file-tree", cause);
  }
}

export function readUpstream(upstream: Upstream, version: string, path: string): Promise<Uint8Array> {
  return upstream.read(version, path).catch((cause: unknown) => {
    throw new UCDStoreApiFallbackError(version, path, cause);
  });
}
