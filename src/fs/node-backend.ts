import { lstat, mkdir, readdir, readFile, realpath, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, posix, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import * as z from "zod/mini";
import { removePath, writeFileAtomic } from "./atomic.ts";
import { BackendEntryIsDirectory, BackendEntryIsFile, explained } from "./backend-errors.ts";
import type { BackendEntry, FileSystemBackend } from "./backend-types.ts";
import { defineBackend } from "./define-backend.ts";
import type { BackendOperations } from "./define-backend.ts";
import { completeOperations, entryIn, removable, rooted, sortEntries } from "./entries.ts";
import { withFullPaths } from "./full-paths.ts";
import { optionsObject } from "./options.ts";
import { PathTraversalError } from "./path-errors.ts";
import { codeOf, refuseDevice } from "./system.ts";

export interface NodeBackendOptions {
  /** The folder that `/` stands for. It is made by the first write. */
  basePath: string | URL;
}

const isFolder = (value: unknown): boolean =>
  value instanceof URL || (typeof value === "string" && value.trim() !== "");
const folderOf = ({ basePath }: NodeBackendOptions): string =>
  basePath instanceof URL ? resolve(fileURLToPath(basePath)) : resolve(basePath);

const create = defineBackend<NodeBackendOptions>({
  meta: { name: "NodeFileSystemBackend", description: "A folder on disk" },
  optionsSchema: optionsObject({ basePath: z.custom<string | URL>(isFolder, "expected a folder's path") }),
  setup: ({ options }) => withFullPaths(folderOf(options), operationsIn(folderOf(options))),
});

/** A folder on disk. Writes are atomic, and no link is followed out of the folder. */
export function NodeFileSystemBackend(options: NodeBackendOptions): FileSystemBackend {
  const backend = create(options);
  const folder = folderOf(options);
  return { ...backend, folder, locate: (path) => join(folder, path) };
}

function operationsIn(base: string): Required<BackendOperations> {
  /** Where a path from `rooted` leads, once links are followed. */
  async function locate(path: string): Promise<string> {
    refuseDevice(path);
    const [root, target] = await Promise.all([followLinks(base), followLinks(join(base, path))]);
    const way = relative(root, target);
    if (way.split(sep)[0] === ".." || isAbsolute(way)) throw new PathTraversalError(base, path);
    return target;
  }

  async function list(folder: string, recursive: boolean): Promise<BackendEntry[]> {
    const entries: BackendEntry[] = [];
    for (const found of await readdir(await locate(folder), { withFileTypes: true })) {
      const path = posix.join(folder, found.name);
      const target = found.isSymbolicLink() ? await locate(path).then(stat).catch(skip) : found;
      if (target?.isFile()) entries.push(entryIn(folder, found.name));
      // A linked directory is not entered: it may hold itself, and its files belong to another place.
      else if (target?.isDirectory()) {
        entries.push(entryIn(folder, found.name, recursive && target === found ? await list(path, true) : []));
      }
    }
    return sortEntries(entries);
  }

  return completeOperations({
    readBytes: (path) => explained(path, async () => new Uint8Array(await readFile(await locate(rooted(path))))),
    list: (path, { recursive = false } = {}) =>
      explained(path, async () => {
        if (!(await stat(await locate(rooted(path)))).isDirectory()) throw new BackendEntryIsFile(path);
        return list(rooted(path), recursive);
      }),
    stat: (path) =>
      explained(path, async () => {
        const stats = await stat(await locate(rooted(path)));
        return { type: stats.isDirectory() ? "directory" : "file", size: stats.size, mtime: stats.mtime };
      }),
    async write(path, data) {
      if (rooted(path) === "/" || path.endsWith("/")) throw new BackendEntryIsDirectory(path);
      await explained(path, async () => writeFileAtomic(await locate(rooted(path)), data), BackendEntryIsFile);
    },
    async mkdir(path) {
      await explained(path, async () => mkdir(await locate(rooted(path)), { recursive: true }), BackendEntryIsFile);
    },
    remove: (path, { recursive, force } = {}) =>
      explained(path, async () => {
        // A link is removed itself, so only its folder is followed.
        const own = removable(path);
        const target = join(await locate(posix.dirname(own)), posix.basename(own));
        const stats = await lstat(target).catch((error: unknown) => {
          if (!force || !isAbsence(error)) throw error;
        });
        if (stats?.isDirectory() && !recursive) throw new BackendEntryIsDirectory(path);
        if (stats) await removePath(target);
      }),
  });
}

const skip = (): undefined => undefined;
const isAbsence = (error: unknown): boolean => codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR";

/** `realpath` for a path whose end may not exist yet. */
async function followLinks(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if (!isAbsence(error) || dirname(path) === path) throw error;
    return join(await followLinks(dirname(path)), basename(path));
  }
}
