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
