import { readdir, readFile, rmdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { removeAbandonedWrites, removePath, writeFileAtomic } from "../fs/atomic.ts";
import { sha256 } from "../support/hash.ts";

const NOTE = ".note";
const ABSENT = /^absent until (\d+)$/;

/** A kept file, or the time until which a 404 is believed without asking. */
type Entry = { bytes: Uint8Array } | { absentUntil: number };

/**
 * One server's files on disk. Beside each is a note of its hash, written after it, so that a file which is damaged or
 * has no note is a miss. A cache that can't be read or written only costs downloads.
 */
export class DownloadCache {
  readonly #folder: string;

  constructor(cacheDir: string, base: URL) {
    this.#folder = join(cacheDir, "downloads", sha256(base.origin + base.pathname).slice(0, 16));
  }

  async read(path: string): Promise<Entry | undefined> {
    const file = join(this.#folder, path);
    try {
      const note = await readFile(file + NOTE, "utf8");
      const until = ABSENT.exec(note)?.[1];
      if (until) return { absentUntil: Number(until) };
      const bytes = await readFile(file);
      return sha256(bytes) === note ? { bytes } : undefined;
    } catch {
      return undefined;
    }
  }

  async write(path: string, entry: Entry): Promise<void> {
    const file = join(this.#folder, path);
    try {
      await removeAbandonedWrites(dirname(file));
      await ("bytes" in entry ? writeFileAtomic(file, entry.bytes) : removePath(file));
      await writeFileAtomic(file + NOTE, "bytes" in entry ? sha256(entry.bytes) : `absent until ${entry.absentUntil}`);
    } catch {}
  }

  async remove(path: string): Promise<void> {
    const file = join(this.#folder, path);
    for (const name of [file + NOTE, file]) await removePath(name).catch(() => {});
  }

  /** Whether a file is kept anywhere below `folder`. */
  async holdsAny(folder: string): Promise<boolean> {
    const entries = await readdir(join(this.#folder, folder), { recursive: true, withFileTypes: true }).catch(() => []);
    return entries.some((entry) => entry.isFile() && !entry.name.endsWith(NOTE) && !entry.name.startsWith("."));
  }
}

/** Deletes the downloads of every server, and counts them. A file is ours only if its note is; links are not followed. */
export async function clearDownloads(cacheDir: string): Promise<number> {
  const root = join(cacheDir, "downloads");
  let count = 0;
  for (const entry of await readdir(root, { withFileTypes: true }).catch(() => [])) {
    if (entry.isDirectory() && /^[\da-f]{16}$/.test(entry.name)) count += await clearFolder(join(root, entry.name));
  }
  await rmdir(root).catch(() => {});
  return count;
}

async function clearFolder(folder: string): Promise<number> {
  let count = 0;
  await removeAbandonedWrites(folder);
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) count += await clearFolder(path);
    const note = entry.isFile() && path.endsWith(NOTE) ? await readFile(path, "utf8") : "";
    if (/^[\da-f]{64}$/.test(note)) count++;
    else if (!ABSENT.test(note)) continue;
    for (const name of [path.slice(0, -NOTE.length), path]) await removePath(name);
  }
  await rmdir(folder).catch(() => {});
  return count;
}
