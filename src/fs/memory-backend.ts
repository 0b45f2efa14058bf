import { posix } from "node:path";
import * as z from "zod/mini";
import { BackendEntryIsDirectory, BackendEntryIsFile, BackendFileNotFound } from "./backend-errors.ts";
import type { BackendEntry } from "./backend-types.ts";
import { defineBackend } from "./define-backend.ts";
import type { BackendFactory } from "./define-backend.ts";
import { completeOperations, entryIn, removable, rooted, sortEntries } from "./entries.ts";
import { optionsObject } from "./options.ts";

export interface MemoryBackendOptions {
  /** The first contents, by path. */
  files?: Record<string, string | Uint8Array>;
}

/** A directory has no `bytes`. */
interface Item {
  bytes?: Uint8Array;
  mtime: Date;
}

const content = z.union([z.string(), z.instanceof(Uint8Array)], "expected a string or a Uint8Array");

/** Files in memory. */
export const MemoryFileSystemBackend: BackendFactory<MemoryBackendOptions> = defineBackend<MemoryBackendOptions>({
  meta: { name: "MemoryFileSystemBackend", description: "Files in memory" },
  optionsSchema: optionsObject({ files: z.optional(z.record(z.string(), content, "expected contents by path")) }),
  setup({ options }) {
    const items = new Map<string, Item>([["/", { mtime: new Date() }]]);

    function find(path: string): Item {
      const item = items.get(rooted(path));
      if (!item) throw new BackendFileNotFound(path);
      return item;
    }

    function mkdir(folder: string, asked: string): void {
      if (items.get(folder)?.bytes) throw new BackendEntryIsFile(asked);
      if (items.has(folder)) return;
      mkdir(posix.dirname(folder), asked);
      items.set(folder, { mtime: new Date() });
    }

    function write(path: string, data: string | Uint8Array): void {
      const key = rooted(path);
      if (path.endsWith("/") || (items.has(key) && !find(path).bytes)) throw new BackendEntryIsDirectory(path);
      const bytes = new Uint8Array(Buffer.from(data));
      mkdir(posix.dirname(key), path);
      items.set(key, { bytes, mtime: new Date() });
    }

    function list(folder: string, recursive: boolean): BackendEntry[] {
      const inside = [...items].filter(([path]) => path !== "/" && posix.dirname(path) === folder);
      const children = (path: string): BackendEntry[] => (recursive ? list(path, true) : []);
      return sortEntries(
        inside.map(([path, { bytes }]) => entryIn(folder, posix.basename(path), bytes ? undefined : children(path))),
      );
    }

    for (const [path, data] of Object.entries(options.files ?? {})) write(path, data);

    return completeOperations({
      write,
      mkdir: (path) => mkdir(rooted(path), path),
      readBytes(path) {
        const { bytes } = find(path);
        if (!bytes) throw new BackendEntryIsDirectory(path);
        return bytes.slice();
      },
      list(path, { recursive = false } = {}) {
        if (find(path).bytes) throw new BackendEntryIsFile(path);
        return list(rooted(path), recursive);
      },
      stat(path) {
        const { bytes, mtime } = find(path);
        return { type: bytes ? "file" : "directory", size: bytes?.length ?? 0, mtime: new Date(mtime) };
      },
      remove(path, { recursive, force } = {}) {
        const key = removable(path);
        if (force && !items.has(key)) return;
        if (!find(path).bytes && !recursive) throw new BackendEntryIsDirectory(path);
        for (const other of items.keys()) if (other === key || other.startsWith(`${key}/`)) items.delete(other);
      },
    });
  },
});
