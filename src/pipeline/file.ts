/** One data file of one Unicode version. */
export interface FileContext {
  version: string;
  /** The same for every layout on disk: `ucd/auxiliary/WordBreakProperty.txt`. */
  path: string;
  name: string;
  /** The innermost folder: `ucd`, `auxiliary`, `extracted`, `emoji`. */
  dir: string;
  /** With its dot. */
  ext: string;
}

/** Describes the file at `path`, which counts from a version's folder, with or without the `ucd/` segment. */
export function fileAt(version: string, path: string): FileContext {
  const segments = ["ucd", ...storePath(path).split("/")];
  const name = segments.at(-1)!;
  const dot = name.lastIndexOf(".");
  return { version, path: segments.join("/"), name, dir: segments.at(-2)!, ext: dot > 0 ? name.slice(dot) : "" };
}

/** The path that stores and snapshots use: `emoji/emoji-data.txt`. */
export function storePath(path: string): string {
  return path.replace(/^\/*(?:ucd\/)?/, "");
}

/** Whether a path is in the data of UTS #39 or #46, which is published beside the UCD. */
export function isBesideUcd(path: string): boolean {
  return /^(?:security|idna)\//.test(storePath(path));
}

const namedOnly = new WeakSet<FileContext>();

/**
 * Keeps a file from the routes that don't ask for it by name. A route that takes whatever a source lists would
 * otherwise read more as sources learn of more places, and fail a frozen lock.
 */
export function onlyByName(file: FileContext): FileContext {
  namedOnly.add(file);
  return file;
}

export function isOnlyByName(file: FileContext): boolean {
  return namedOnly.has(file);
}
