import { storePath } from "../pipeline/file.ts";
import { normalizeVersion } from "./version.ts";

export const LOCKFILE_NAME = ".ucd-store.lock";
export const SNAPSHOT_NAME = "snapshot.json";

/** Where a version's snapshot is, from the store's root. */
export function getSnapshotPath(version: string): string {
  if (normalizeVersion(version) !== version) {
    throw new TypeError(`${JSON.stringify(version)} is no Unicode version; write it like "16.0.0"`);
  }
  return `${version}/${SNAPSHOT_NAME}`;
}

/** The path below a version's folder, from any spelling: `/16.0.0/ucd/emoji/a.txt` gives `emoji/a.txt`. */
export function pathInVersion(version: string, path: string): string {
  const relative = path.replace(/^\//, "");
  return storePath(relative.startsWith(`${version}/`) ? relative.slice(version.length + 1) : relative);
}

/**
 * Whether a path from outside names one data file below a version's folder, and the same one on every platform and
 * backend: nothing in it climbs, decodes to something else, or stands for the snapshot.
 */
export function isDataPath(path: string): boolean {
  if (/[\p{Cc}\\:*?"<>|]|%[\da-f]{2}|^ucd\//iu.test(path) || path === "__proto__") return false;
  const segments = path.split("/");
  return segments[0]!.toLowerCase() !== SNAPSHOT_NAME && segments.every((name) => !/^$|^\.|[. ]$/.test(name));
}
