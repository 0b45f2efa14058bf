import { readFileSync } from "node:fs";
import { brotliDecompressSync } from "node:zlib";

/** The version whose data ships in the package. */
export const EMBEDDED_VERSION = "16.0.0";

// This file runs from dist, and in tests from src/ucd.
const FOLDER = new URL(import.meta.url.endsWith(".ts") ? "../../data/" : "../data/", import.meta.url);

let hashes: ReadonlyMap<string, string> | undefined;

/** The SHA-256 of each file, by its path as a store has it: `emoji/emoji-data.txt`. */
export function embeddedHashes(): ReadonlyMap<string, string> {
  if (hashes) return hashes;
  const lines = readFileSync(new URL("SHA256SUMS", FOLDER), "utf8").trimEnd().split("\n");
  return (hashes = new Map(lines.map((line) => [line.slice(66), line.slice(0, 64)])));
}

export function readEmbedded(path: string): Buffer {
  if (!embeddedHashes().has(path)) throw new Error(`The embedded data has no file ${path}`);
  const packed = readFileSync(new URL(`${EMBEDDED_VERSION}/${path}.br`, FOLDER));
  // A file that fits in one chunk is not copied again, and the large ones are packed to more than a sixteenth.
  return brotliDecompressSync(packed, { chunkSize: Math.max(64, packed.length * 16) });
}
