import { storePath } from "../pipeline/file.ts";
import { normalizeVersion } from "../support/version.ts";

export const LOCKFILE_NAME = ".ucd-store.lock";
export const SNAPSHOT_NAME = "snapshot.json";

/** Refuses a version that is not spelt in full, before it becomes part of a path. */
export function checkVersion(version: string): void {
  if (normalizeVersion(version) !== version) {
    throw new TypeError(`${JSON.stringify(version)} is no Unicode version; write it like "16.0.0"`);
  }
}

/** Where a version's snapshot is, from the store's root. */
export function getSnapshotPath(version: string): string {
  checkVersion(version);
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
  // The first class is the control characters, spelt out because compiling \p{Cc} takes a millisecond.
  if (/[^ -~\u00A0-\uFFFF]|[\\:*?"<>|]|%[\da-f]{2}|^ucd\//.test(path.toLowerCase()) || path === "__proto__")
    return false;
  const segments = path.split("/");
  return segments[0]!.toLowerCase() !== SNAPSHOT_NAME && segments.every((name) => !/^$|^\.|[. ]$/.test(name));
}

/** Whether unicode.org has this file only inside Unihan.zip. */
export function isUnihanPath(path: string): boolean {
  return /^Unihan(?:_\w+)?\.txt$/.test(path);
}
