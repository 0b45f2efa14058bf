import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { readLockedVersions } from "../store/locked-files.ts";
import { removeVersion } from "../store/remove-version.ts";
import type { Removal } from "../store/remove-version.ts";
import { displayPath } from "../support/paths.ts";
import { fullVersion } from "../support/version.ts";
import type { Action } from "./action.ts";
import { asUsage, plural, UsageError, warn } from "./output.ts";

/** Loads no pipeline and reads no source, so it works where a version's data is gone. */
export const remove: Action = async (options, args) => {
  // A lock may hold a version that Unicode never had.
  const versions = [...new Set(asUsage(() => args.map(fullVersion)))];
  const locks = await locksIn(options.storeDir);
  const locked = new Set([...locks.values()].flat());
  const unknown = versions.find((version) => !locked.has(version));
  if (unknown) {
    const shown = displayPath(options.root, options.storeDir);
    throw new UsageError(`Unicode ${unknown} is not locked in ${shown}, which has ${[...locked].join(", ") || "none"}`);
  }

  const removed: ({ store: string; version: string } & Removal)[] = [];
  for (const version of versions) {
    for (const [dir, listed] of locks) {
      if (!listed.includes(version)) continue;
      removed.push({ store: displayPath(options.root, dir), version, ...(await removeVersion(dir, version)) });
    }
    if (options.versions?.includes(version)) warn(`The option "versions" still has Unicode ${version}.`);
  }
  const lines = removed.flatMap(({ store, version, deleted, kept }) => [
    `Removed Unicode ${version} from ${store}, with ${plural(deleted.length, "vendored file")}`,
    ...kept.map((path) => `  Kept ${store}/${path}, which is not as locked`),
  ]);
  return { data: { removed }, lines };
};

/** The versions of the project's lock, and of those for pipelines' own inputs, by folder. */
async function locksIn(storeDir: string): Promise<Map<string, string[]>> {
  const inputs = join(storeDir, "inputs");
  const entries = await readdir(inputs, { withFileTypes: true }).catch(() => []);
  const folders = entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(inputs, name));
  const locks = new Map<string, string[]>();
  for (const dir of [storeDir, ...folders.toSorted()]) locks.set(dir, await readLockedVersions(dir));
  return locks;
}
