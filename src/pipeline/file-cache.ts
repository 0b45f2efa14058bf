import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { statSync, utimesSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { Deserializer, Serializer } from "node:v8";
import { removePath, retryIfBusy } from "../fs/atomic.ts";
import { digestKey, ENTRIES_PER_SLOT } from "./cache.ts";
import type { CacheEntry, CacheStore } from "./cache.ts";
import { isPlainData, sha256 } from "../support/hash.ts";
import { isMarkedAsJson, jsonText, markAsJson } from "../support/json-text.ts";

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

// The disk is used synchronously: for files this small, the trips through the thread pool cost more than the work.
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function readIfThere(path: string): Buffer | undefined {
  return existsSync(path) ? attempt(() => readFileSync(path)) : undefined;
}

/** An entry as it is serialised. Outputs that are JSON go as their text, which is several times as fast. */
type StoredEntry = CacheEntry & { outputIsText?: true };

function toStored(entry: CacheEntry): StoredEntry {
  return entry.output.every(isMarkedAsJson)
    ? { ...entry, output: entry.output.map(jsonText), outputIsText: true }
    : entry;
}

function fromStored({ outputIsText, ...entry }: StoredEntry): CacheEntry {
  if (!outputIsText) return entry;
  return { ...entry, output: (entry.output as string[]).map((text) => markAsJson(JSON.parse(text) as object, text)) };
}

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
  const ownFiles = (): string[] =>
    (attempt(() => readdirSync(dir)) ?? []).filter((name) => OWN_FILE.test(name)).map((name) => join(dir, name));

  function read(digest: string): CacheEntry | undefined {
    const bytes = readIfThere(entryPath(digest));
    const body = bytes?.subarray(DIGEST_LENGTH);
    if (!body || bytes!.toString("latin1", 0, DIGEST_LENGTH) !== sha256(body)) return undefined;
    return attempt(() => {
      const reader = new Deserializer(body);
      reader.readHeader();
      const entry = fromStored(reader.readValue() as StoredEntry);
      return digestKey(entry.key) === digest ? entry : undefined;
    });
  }

  async function write(digest: string, entry: CacheEntry): Promise<void> {
    // Not `v8.serialize`: its typed arrays come back as views into the whole file.
    const writer = new Serializer();
    writer.writeHeader();
    writer.writeValue(entry);
    const body = writer.releaseBuffer();
    const temporary = `${entryPath(digest)}.${randomUUID()}.tmp`;
    if (!existsSync(dir)) mkdirSync(dir, { recursive: true });
    writeFileSync(temporary, Buffer.concat([Buffer.from(sha256(body)), body]));
    await retryIfBusy(() => renameSync(temporary, entryPath(digest)));
    if (entry.slot !== undefined) await takeSlot(entry.slot, digest);
    writtenSincePrune += body.length;
    if (writtenSincePrune > maxBytes / 8) await prune();
  }

  /** A race here can only leave an old entry behind, for `prune` to find. */
  async function takeSlot(slot: string, digest: string): Promise<void> {
    const path = join(dir, `${sha256(slot)}.slot`);
    const known =
      readIfThere(path)
        ?.toString()
        .match(/[0-9a-f]{64}/g) ?? [];
    const digests = [...new Set([digest, ...known])];
    writeFileSync(path, digests.slice(0, ENTRIES_PER_SLOT).join("\n"));
    for (const old of digests.slice(ENTRIES_PER_SLOT)) await removePath(entryPath(old));
  }

  async function prune(): Promise<void> {
    writtenSincePrune = 0;
    const files = ownFiles().flatMap((path) => attempt(() => ({ path, info: statSync(path) })) ?? []);
    let total = 0;
    for (const { path, info } of files.toSorted((a, b) => b.info.mtimeMs - a.info.mtimeMs)) {
      total += info.size;
      const abandoned = path.endsWith(".tmp") && Date.now() - info.mtimeMs > 3_600_000;
      if (total > maxBytes || abandoned) await removePath(path);
    }
  }

  return {
    async get(key) {
      const digest = digestKey(key);
      const entry = read(digest);
      counts[entry ? "hits" : "misses"]++;
      if (entry) attempt(() => utimesSync(entryPath(digest), new Date(), new Date()));
      return entry;
    },
    async set(entry) {
      await attempt(() => {
        const stored = toStored(entry);
        return isPlainData(stored) ? write(digestKey(entry.key), stored).catch(() => {}) : undefined;
      });
    },
    has: async (key) => read(digestKey(key)) !== undefined,
    delete: (key) =>
      retryIfBusy(() => rmSync(entryPath(digestKey(key)))).then(
        () => true,
        () => false,
      ),
    async clear() {
      for (const path of ownFiles()) await removePath(path);
      counts.hits = counts.misses = 0;
    },
    stats: async () => ({ entries: ownFiles().filter((path) => path.endsWith(".entry")).length, ...counts }),
  };
}
