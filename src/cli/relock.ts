import { posix } from "node:path";
import { storePath } from "../pipeline/file.ts";
import { createFilter } from "../pipeline/filters.ts";
import type { InputFile } from "../pipeline/inputs.ts";
import type { BoundSource, Data } from "../project/data.ts";
import type { FileRecords } from "../store/lock-format.ts";
import { readLockedFiles, readLockedVersions } from "../store/locked-files.ts";
import { isOffline } from "../support/offline.ts";
import { isUnihanFile, UNIHAN_ARCHIVE } from "../ucd/files.ts";
import { problemOf } from "./output.ts";

export interface FileName {
  version: string;
  path: string;
}

/** What came of reading a file anew. */
export type Reading = FileName &
  ({ state: "read"; input: InputFile } | { state: "absent" } | { state: "offline" | "failed"; reason: string });

/** A store's records, by `<version>/<path>`. */
export async function readAllRecords(storeDir: string): Promise<FileRecords> {
  const records: FileRecords = {};
  for (const version of await readLockedVersions(storeDir)) {
    for (const [path, record] of Object.entries(await readLockedFiles(storeDir, version)))
      records[`${version}/${path}`] = record;
  }
  return records;
}

export function splitName(name: string): FileName {
  const [version = "", ...segments] = name.split("/");
  return { version, path: segments.join("/") };
}

/** Reads a file from where a build would, and marks it to be locked as it is now. */
export async function relock({ inputs, lock }: Data, { version, path }: FileName, offline: boolean): Promise<Reading> {
  const name = posix.basename(path);
  const filter = createFilter({
    decide: ({ file }) => storePath(file.path) === path,
    readsRows: false,
    names: [isUnihanFile(name) ? UNIHAN_ARCHIVE : name],
    single: true,
  });
  try {
    const [input] = await inputs.select(version, filter);
    if (!input) return { version, path, state: "absent" };
    // A cached download may be older than the lock.
    if (offline && originOf(input) === "download" && (await lock.lockedRecord({ version, path }))) {
      return { version, path, state: "offline", reason: `${input.location} can't be downloaded again offline` };
    }
    await inputs.read(input);
    lock.use([input]);
    return { version, path, state: "read", input };
  } catch (error) {
    return {
      version,
      path,
      state: isOffline(error) ? "offline" : "failed",
      reason: problemOf(error),
    };
  }
}

export function originOf({ source }: InputFile): BoundSource["origin"] {
  return (source as BoundSource).origin;
}
