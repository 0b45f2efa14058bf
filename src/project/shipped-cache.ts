// The cache of answers that ships in the package, filled for the embedded version. It is one file: a line of JSON that
// says where each group of keys is, and then the parts, each compressed by itself.
import { existsSync, readFileSync } from "node:fs";
import type { FileRecord } from "../store/hash.ts";
import { memo } from "../support/memo.ts";
import { builtFile } from "../support/paths.ts";
import type { Basis } from "./basis.ts";
import { packPart, unpackPart } from "./cache-part.ts";

export interface Entry {
  basis: Basis;
  /** Plain JSON. */
  value: unknown;
}

interface Index {
  groups: Record<string, [start: number, end: number]>;
  /** What the lock holds of each embedded file, which spares a build the unpacking of it. */
  records: FileRecord[];
}

/** Values by key, for each basis. */
type Part = [Basis, Record<string, unknown>][];

export const SHIPPED_CACHE: URL = builtFile("cache.bin");

/** Keys that differ only after their first name, as those of a property's sets and spellings do, are in one part. */
export const groupOf = (key: string): string => /^[^/]*(?:\/[^/@]*)?/.exec(key)![0];

// The file never changes, so what was read of it may outlive a build.
let opened: { index: Index; body: Buffer; parts: Map<number, Part> } | undefined;

function open(): typeof opened {
  // Run from src, the file may be one that other code made.
  if (opened || import.meta.url.endsWith(".ts") || !existsSync(SHIPPED_CACHE)) return opened;
  const bytes = readFileSync(SHIPPED_CACHE);
  const end = bytes.indexOf("\n");
  const index = JSON.parse(bytes.toString("latin1", 0, end)) as Index;
  return (opened = { index, body: bytes.subarray(end + 1), parts: new Map() });
}

export function shippedEntry(key: string): Entry | undefined {
  const file = open();
  const place = file?.index.groups[groupOf(key)];
  if (!place) return undefined;
  const unpack = (): Part => unpackPart(file.body.subarray(...place)) as Part;
  const found = memo(file.parts, place[0], unpack).find(([, values]) => key in values);
  return found && { basis: found[0], value: found[1][key] };
}

/** The record of an embedded file, by its SHA-256. */
export function shippedRecord(hash: string): FileRecord | undefined {
  return open()?.index.records.find(({ fileHash }) => fileHash === `sha256:${hash}`);
}

/** The bytes of the file. Entries that are needed together should be in one part. */
export function packCache(parts: Iterable<Map<string, Entry>>, records: FileRecord[]): Buffer {
  const index: Index = { groups: {}, records };
  const packed: Buffer[] = [];
  let start = 0;
  for (const entries of parts) {
    const byBasis = new Map<string, Part[number]>();
    for (const [key, { basis, value }] of entries)
      memo(byBasis, JSON.stringify(basis), (): Part[number] => [basis, {}])[1][key] = value;
    const bytes = packPart([...byBasis.values()]);
    for (const key of entries.keys()) index.groups[groupOf(key)] = [start, start + bytes.length];
    packed.push(bytes);
    start += bytes.length;
  }
  return Buffer.concat([Buffer.from(`${JSON.stringify(index)}\n`), ...packed]);
}
