import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, sep } from "node:path";
import { brotliDecompressSync } from "node:zlib";

/** The version whose data ships in the package. */
export const EMBEDDED_VERSION = "16.0.0";

const SUFFIX = ".br";
let folder: string | undefined;

function dataFolder(): string {
  folder ??= join(
    dirname(createRequire(import.meta.url).resolve("vite-plugin-ucd/package.json")),
    "data",
    EMBEDDED_VERSION,
  );
  return folder;
}

/** As a store has them: `emoji/emoji-data.txt`. */
export function listEmbedded(): string[] {
  return readdirSync(dataFolder(), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(SUFFIX))
    .map((path) => path.slice(0, -SUFFIX.length).replaceAll(sep, "/"))
    .toSorted();
}

export function readEmbedded(path: string): Buffer {
  return brotliDecompressSync(readFileSync(join(dataFolder(), path + SUFFIX)));
}
