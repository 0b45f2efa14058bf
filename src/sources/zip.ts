import { crc32 } from "node:zlib";
import { unzipSync } from "fflate";
import type { UnzipFileInfo } from "fflate";
import { formatSize } from "../fs/progress.ts";
import { RequestError } from "../fs/request.ts";
import { resolveSafePath } from "../fs/safe-path.ts";
import { asBuffer } from "../support/bytes.ts";
import { messageOf } from "../support/errors.ts";
import { storePath } from "../pipeline/file.ts";
import { isDataPath } from "../store/paths.ts";

export interface Zip {
  /** Like `emoji/emoji-data.txt`. */
  paths: string[];
  /** Inflates one member. */
  read(path: string): Uint8Array;
}

/**
 * Reads the directory of an archive from a URL or a path. `maxBytes` limits each member, and four times as much all of
 * them together.
 */
export function openZip(bytes: Uint8Array, location: URL | string, maxBytes: number): Zip {
  const isRemote = location instanceof URL;
  const refusal = (problem: string, cause?: unknown): Error =>
    isRemote
      ? new RequestError(location, problem, "Try again; if it stays so, have the server's copy replaced.", { cause })
      : new Error(`${location}: ${problem}. Replace it with a good copy, or unpack it.`, { cause });
  const unzip = (filter: (entry: UnzipFileInfo) => boolean): Record<string, Uint8Array> => {
    try {
      return unzipSync(bytes, { filter });
    } catch (cause) {
      throw refusal(`the ${isRemote ? "reply" : "file"} is no whole zip archive (${messageOf(cause)})`, cause);
    }
  };

  const entries: UnzipFileInfo[] = [];
  unzip((entry) => {
    entries.push(entry);
    return false;
  });
  const names = new Map<string, string>();
  let total = 0;
  for (const { name, originalSize } of entries) {
    total += originalSize;
    if (originalSize > maxBytes || total > 4 * maxBytes) {
      throw refusal(`the archive unpacks to more than the limit of ${formatSize(maxBytes)} a file, at ${name}`);
    }
    let path: string;
    try {
      path = storePath(resolveSafePath("/", name));
    } catch (cause) {
      throw refusal(`the archive's entry ${JSON.stringify(name)} leads out of it`, cause);
    }
    if (/[\\/]$/.test(name) || !isDataPath(path)) continue;
    if (names.has(path)) throw refusal(`the archive holds ${path} twice`);
    names.set(path, name);
  }

  return {
    paths: [...names.keys()],
    read(path) {
      const name = names.get(path)!;
      const content = unzip((entry) => entry.name === name)[name]!;
      const expected = checksumOf(bytes, name);
      if (expected !== undefined && crc32(content) !== expected) throw refusal(`${name} is damaged in the archive`);
      return content;
    },
  };
}

/** fflate neither checks nor reports CRCs. A central header has it at byte 16, and the name at 46 (APPNOTE 4.3.12). */
function checksumOf(bytes: Uint8Array, name: string): number | undefined {
  const zip = asBuffer(bytes);
  for (let at = zip.lastIndexOf(name); at >= 46; at = zip.lastIndexOf(name, at - 1)) {
    const header = at - 46;
    if (zip.readUInt32LE(header) === 0x02014b50 && zip.readUInt16LE(header + 28) === Buffer.byteLength(name)) {
      return zip.readUInt32LE(header + 16);
    }
  }
  return undefined;
}
