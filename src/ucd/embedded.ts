import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliDecompressSync } from "node:zlib";

/** The version whose data ships in the package. */
export const EMBEDDED_VERSION = "16.0.0";

const SUFFIX = ".br";
// This file runs from dist, and in tests from src/ucd.
const FOLDER = fileURLToPath(
  new URL(`${import.meta.url.endsWith(".ts") ? "../.." : ".."}/data/${EMBEDDED_VERSION}`, import.meta.url),
);

/** As a store has them: `emoji/emoji-data.txt`. */
export function listEmbedded(): string[] {
  return readdirSync(FOLDER, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(SUFFIX))
    .map((path) => path.slice(0, -SUFFIX.length).replaceAll(sep, "/"))
    .toSorted();
}

export function isEmbedded(path: string): boolean {
  return existsSync(join(FOLDER, path + SUFFIX));
}

export function readEmbedded(path: string): Buffer {
  return brotliDecompressSync(readFileSync(join(FOLDER, path + SUFFIX)), { chunkSize: 256 * 1024 });
}
