import { promisify } from "node:util";
import { brotliCompress, constants } from "node:zlib";
import { groupOf } from "../../project/shipped-cache.ts";
import type { Entry, Index, Part } from "../../project/shipped-cache.ts";
import type { FileRecord } from "../../store/hash.ts";
import { memo } from "../../support/memo.ts";

function packPart(entries: Map<string, Entry>): Promise<Buffer> {
  const byBasis = new Map<string, Part[number]>();
  for (const [key, { basis, value }] of entries)
    memo(byBasis, JSON.stringify(basis), (): Part[number] => [basis, {}])[1][key] = value;
  // Quality 11 saves 3% more, and takes three times as long.
  const params = { [constants.BROTLI_PARAM_QUALITY]: 10 };
  return promisify(brotliCompress)(JSON.stringify([...byBasis.values()]), { params });
}

/** The bytes of the shipped cache. Entries that are needed together should be in one part. */
export async function packCache(parts: Map<string, Entry>[], records: FileRecord[]): Promise<Buffer> {
  const index: Index = { groups: {}, records };
  const packed = await Promise.all(parts.map(packPart));
  let start = 0;
  for (const [at, { length }] of packed.entries()) {
    for (const key of parts[at]!.keys()) index.groups[groupOf(key)] = [start, start + length];
    start += length;
  }
  return Buffer.concat([Buffer.from(`${JSON.stringify(index)}\n`), ...packed]);
}
