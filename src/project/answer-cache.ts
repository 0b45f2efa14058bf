import { entryOf } from "../pipeline/cache.ts";
import type { CacheKey } from "../pipeline/cache.ts";
import { BUILD_ID } from "../support/hash.ts";
import type { ResultCache } from "./cache.ts";
import { shippedEntry } from "./shipped-cache.ts";
import type { Entry } from "./shipped-cache.ts";

/** Where answers are kept. An entry is only a candidate, until its basis is checked. */
export interface AnswerCache {
  candidates(key: string): AsyncIterable<Entry>;
  keep(key: string, entry: Entry): Promise<void>;
}

/** The cache that ships in the package, and then the project's own, which is read only if need be. */
export function createAnswerCache(cache: ResultCache): AnswerCache {
  const keyOf = (key: string): CacheKey => ({ routeId: key, version: "", inputHash: BUILD_ID, artifactHashes: {} });
  return {
    async *candidates(key) {
      const shipped = await shippedEntry(key);
      if (shipped) yield shipped;
      const own = (await cache.get(keyOf(key)))?.output[0] as Entry | undefined;
      if (own) yield own;
    },
    keep: (key, entry) => cache.set(entryOf(keyOf(key), [entry], { slot: key })),
  };
}
