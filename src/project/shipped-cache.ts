// The cache of answers that ships in the package, filled for the embedded version. It is one file: a line of JSON that
// says where each group of keys is, and then the parts, each JSON compressed by itself.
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

/** Values by key, for each basis. */
export type Part = [Basis, Record<string, unknown>][];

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
  const unpack = (): Part => JSON.parse(brotliDecompressSync(file.body.subarray(...place)).toString()) as Part;
  const found = memo(file.parts, place[0], unpack).find(([, values]) => key in values);
  return found && { basis: found[0], value: found[1][key] };
}

/** The record of an embedded file, by its SHA-256. */
export function shippedRecord(hash: string): FileRecord | undefined {
  return open()?.index.records.find(({ fileHash }) => fileHash === `sha256:${hash}`);
}
