import { randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { Deserializer, Serializer } from "node:v8";
import { digestKey, ENTRIES_PER_SLOT } from "./cache.ts";
import type { CacheEntry, CacheStore } from "./cache.ts";
import { isPlainData, sha256 } from "./hash.ts";

export interface FileCacheOptions {
  dir: string;
  /**
   * Past this, the least recently used entries go.
   * @default 256 MiB
   */
  maxBytes?: number;
}

const DIGEST_LENGTH = 64;
/** Nothing else in the folder is ever deleted. */
const OWN_FILE = /^[0-9a-f]{64}\.(?:entry|slot)(?:\.[0-9a-f-]{36}\.tmp)?$/;
const ignore = (): undefined => undefined;

/**
 * Keeps results on disk, where several processes may share them. An entry is the SHA-256 of its body and the body, in
 * V8's serialisation, so a damaged one is a miss. A folder that can't be written only makes runs slower.
 */
export function createFileCacheStore(options: FileCacheOptions | string): CacheStore {
  const { dir: folder, maxBytes = 256 * 1024 * 1024 } = typeof options === "string" ? { dir: options } : options;
  const dir = resolve(folder);
  const counts = { hits: 0, misses: 0 };
  let writtenSincePrune = Infinity;

  const entryPath = (digest: string): string => join(dir, `${digest}.entry`);
  const ownFiles = async (): Promise<string[]> =>
    ((await readdir(dir).catch(ignore)) ?? []).filter((name) => OWN_FILE.test(name)).map((name) => join(dir, name));

  async function read(digest: string): Promise<CacheEntry | undefined> {
    try {
      const bytes = await readFile(entryPath(digest));
      const body = bytes.subarray(DIGEST_LENGTH);
      if (bytes.toString("latin1", 0, DIGEST_LENGTH) !== sha256(body)) return undefined;
      const reader = new Deserializer(body);
      reader.readHeader();
      const entry = reader.readValue() as CacheEntry;
      return digestKey(entry.key) === digest ? entry : undefined;
    } catch {
      return undefined;
    }
  }

  async function write(digest: string, entry: CacheEntry): Promise<void> {
    // Not `v8.serialize`: its typed arrays come back as views into the whole file.
    const writer = new Serializer();
    writer.writeHeader();
    writer.writeValue(entry);
    const body = writer.releaseBuffer();
    const temporary = `${entryPath(digest)}.${randomUUID()}.tmp`;
    await mkdir(dir, { recursive: true });
    await writeFile(temporary, [sha256(body), body]);
    await rename(temporary, entryPath(digest));
    if (entry.slot !== undefined) await takeSlot(entry.slot, digest);
    writtenSincePrune += body.length;
    if (writtenSincePrune > maxBytes / 8) await prune();
  }

  /** A race here can only leave an old entry behind, for `prune` to find. */
  async function takeSlot(slot: string, digest: string): Promise<void> {
    const path = join(dir, `${sha256(slot)}.slot`);
    const known = (await readFile(path, "latin1").catch(ignore))?.match(/[0-9a-f]{64}/g) ?? [];
    const digests = [...new Set([digest, ...known])];
    await writeFile(path, digests.slice(0, ENTRIES_PER_SLOT).join("\n"));
    await Promise.all(digests.slice(ENTRIES_PER_SLOT).map((old) => rm(entryPath(old), { force: true })));
  }

  async function prune(): Promise<void> {
    writtenSincePrune = 0;
    const stats = await Promise.all(
      (await ownFiles()).map((path) => stat(path).then((info) => ({ path, info }), ignore)),
    );
    const newestFirst = stats.filter((file) => file !== undefined).toSorted((a, b) => b.info.mtimeMs - a.info.mtimeMs);
    let total = 0;
    for (const { path, info } of newestFirst) {
      total += info.size;
      const abandoned = path.endsWith(".tmp") && Date.now() - info.mtimeMs > 3_600_000;
      if (total > maxBytes || abandoned) await rm(path, { force: true });
    }
  }

  return {
    async get(key) {
      const digest = digestKey(key);
      const entry = await read(digest);
      counts[entry ? "hits" : "misses"]++;
      if (entry) await utimes(entryPath(digest), new Date(), new Date()).catch(ignore);
      return entry;
    },
    async set(entry) {
      if (isPlainData(entry)) await write(digestKey(entry.key), entry).catch(ignore);
    },
    has: async (key) => (await read(digestKey(key))) !== undefined,
    delete: (key) =>
      rm(entryPath(digestKey(key))).then(
        () => true,
        () => false,
      ),
    async clear() {
      await Promise.all((await ownFiles()).map((path) => rm(path, { force: true })));
      counts.hits = counts.misses = 0;
    },
    stats: async () => ({ entries: (await ownFiles()).filter((path) => path.endsWith(".entry")).length, ...counts }),
  };
}
