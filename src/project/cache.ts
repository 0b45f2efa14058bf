import { join } from "node:path";
import { createMemoryCacheStore } from "../pipeline/cache.ts";
import type { CacheStore } from "../pipeline/cache.ts";
import { createFileCacheStore } from "../pipeline/file-cache.ts";

export type ResultCache = Pick<CacheStore, "get" | "set">;

/** The folder of route results, in the cache folder. */
export function resultsFolder(cacheDir: string): string {
  return join(cacheDir, "results");
}

/** Memory in front of the disk. */
export function createProjectCache(cacheDir: string | false): ResultCache {
  const memory = createMemoryCacheStore();
  if (cacheDir === false) return memory;
  const disk = createFileCacheStore({ dir: resultsFolder(cacheDir) });
  return {
    async get(key) {
      const kept = await memory.get(key);
      const entry = kept ?? (await disk.get(key));
      if (entry && !kept) await memory.set(entry);
      return entry;
    },
    async set(entry) {
      await memory.set(entry);
      if (!entry.processLocal) await disk.set(entry);
    },
  };
}
