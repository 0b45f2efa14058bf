import { sha256 } from "../support/hash.ts";

export interface CacheKey {
  routeId: string;
  version: string;
  /** Covers the file's path and content, the route's code and this package's version. */
  inputHash: string;
  /** Of each artifact, and of the outputs of each route, that the result rests on. */
  artifactHashes: Record<string, string>;
}

export interface CacheEntry {
  key: CacheKey;
  output: unknown[];
  producedArtifacts: Record<string, unknown>;
  createdAt: string;
  /** Entries with one slot are results of the same work on other inputs, so a store may keep just the latest. */
  slot?: string;
  /** No other process can make this key. */
  processLocal?: boolean;
}

export interface CacheStats {
  entries: number;
  hits: number;
  misses: number;
}

export interface CacheStore {
  get(key: CacheKey): Promise<CacheEntry | undefined>;
  set(entry: CacheEntry): Promise<void>;
  has(key: CacheKey): Promise<boolean>;
  delete(key: CacheKey): Promise<boolean>;
  clear(): Promise<void>;
  stats(): Promise<CacheStats>;
}

/** Enough to switch between a few branches without running routes again. */
export const ENTRIES_PER_SLOT = 4;

/** A key as one string, for a store of your own: `route|version|inputHash|id:hash,id:hash`. */
export function serializeCacheKey({ routeId, version, inputHash, artifactHashes }: CacheKey): string {
  const artifacts = Object.keys(artifactHashes)
    .toSorted()
    .map((id) => `${id}:${artifactHashes[id]}`);
  return [routeId, version, inputHash, artifacts.join(",")].join("|");
}

/** An entry with no artifacts, made now. */
export function entryOf(key: CacheKey, output: unknown[], fields?: Partial<CacheEntry>): CacheEntry {
  return { key, output, producedArtifacts: {}, createdAt: new Date().toISOString(), ...fields };
}

export function digestKey(key: CacheKey): string {
  return sha256(serializeCacheKey(key));
}

/** Keeps results for the life of the store. Past `maxEntries`, the least recently used go. */
export function createMemoryCacheStore({ maxEntries = 10_000 }: { maxEntries?: number } = {}): CacheStore {
  const entries = new Map<string, CacheEntry>();
  const counts = { hits: 0, misses: 0 };
  const touch = (digest: string, entry: CacheEntry): void => {
    entries.delete(digest);
    entries.set(digest, entry);
  };
  return {
    async get(key) {
      const digest = digestKey(key);
      const entry = entries.get(digest);
      counts[entry ? "hits" : "misses"]++;
      if (entry) touch(digest, entry);
      return entry;
    },
    async set(entry) {
      touch(digestKey(entry.key), entry);
      const rivals = entry.slot === undefined ? [] : [...entries].filter(([, { slot }]) => slot === entry.slot);
      for (const [digest] of rivals.slice(0, -ENTRIES_PER_SLOT)) entries.delete(digest);
      if (entries.size > maxEntries) entries.delete(entries.keys().next().value!);
    },
    has: async (key) => entries.has(digestKey(key)),
    delete: async (key) => entries.delete(digestKey(key)),
    async clear() {
      entries.clear();
      counts.hits = counts.misses = 0;
    },
    stats: async () => ({ entries: entries.size, ...counts }),
  };
}
