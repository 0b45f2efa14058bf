// The cache of answers that ships in the package, filled for the embedded version. It is one file: a line of JSON that
// says where each group of keys is, and then the parts, each compressed by itself. A part is lines of JSON: its
// `Head`, and then a value for each key of that, in order.
import { existsSync, readFileSync } from "node:fs";
import { brotliDecompressSync } from "node:zlib";
import type { FileRecord } from "../store/hash.ts";
import { memo } from "../support/memo.ts";
import { builtFile } from "../support/paths.ts";
import type { Basis } from "./basis.ts";

export interface Entry {
  basis: Basis;
  /** Plain JSON. */
  value: unknown;
}

export interface Index {
  groups: Record<string, [start: number, end: number]>;
  /** What the lock holds of each embedded file, which spares a build the unpacking of it. */
  records: FileRecord[];
}

export type Head = [Basis, keys: string[]][];

/** A build needs few of a part's values, so they stay bytes until they are asked for. */
type Part = Map<string, { basis: Basis; json: Buffer }>;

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

function unpack(packed: Buffer): Part {
  // What fits in one chunk is not copied again.
  const lines = brotliDecompressSync(packed, { chunkSize: 64 + packed.length * 16 });
  let end = -1;
  const nextLine = (): Buffer => lines.subarray(end + 1, (end = lines.indexOf(0x0a, end + 1)));
  const part: Part = new Map();
  for (const [basis, keys] of JSON.parse(nextLine().toString()) as Head)
    for (const key of keys) part.set(key, { basis, json: nextLine() });
  return part;
}

export function shippedEntry(key: string): Entry | undefined {
  const file = open();
  const place = file?.index.groups[groupOf(key)];
  if (!place) return undefined;
  const found = memo(file.parts, place[0], () => unpack(file.body.subarray(...place))).get(key);
  return found && { basis: found.basis, value: JSON.parse(found.json.toString()) };
}

/** The record of an embedded file, by its SHA-256. */
export function shippedRecord(hash: string): FileRecord | undefined {
  return open()?.index.records.find(({ fileHash }) => fileHash === `sha256:${hash}`);
}
