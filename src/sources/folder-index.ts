import { closeSync, openSync, readdirSync, readSync, realpathSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { decodeText } from "../pipeline/decode.ts";
import { isBesideUcd, storePath } from "../pipeline/file.ts";
import { compareVersions } from "../support/version.ts";
import { isUnihanFile, officialPath } from "../ucd/files.ts";
import { headerFits, headerVersion } from "../ucd/header.ts";
import { foldersApart } from "./public-layout.ts";

/** What a folder holds for one version. */
export interface FolderIndex {
  /** The path on disk, by the path that a store would use. */
  files: Map<string, string>;
  /** Those of the files that come from a folder outside the version's, such as `security/16.0.0`. */
  apart?: Set<string>;
  /** The folders that were read. */
  folders: string[];
  /** The versions that it holds, where it tells. */
  versions: string[];
}

const VERSION = /^\d+\.\d+\.\d+$/;

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** The path of one of the UCD's own files. Any other keeps the path that it has in the folder, and in users' locks. */
function ucdPath(name: string): string | undefined {
  const path = officialPath(name);
  return path && !isBesideUcd(path) ? path : undefined;
}

/** Where a well-known file belongs, however it is spelt and also if it lies at the top. */
function canonicalPath(found: string): string {
  const path = storePath(found);
  const name = posix.basename(path);
  const folder = posix.dirname(path).toLowerCase();
  if (isUnihanFile(name) && folder === "unihan") return name;
  const official = ucdPath(name);
  return official && [".", posix.dirname(storePath(official))].includes(folder) ? storePath(official) : path;
}

function addFiles(index: FolderIndex, folder: string, prefix: string, seen = new Set<string>()): void {
  if (!isFolder(folder) || seen.has(realpathSync(folder))) return;
  seen.add(realpathSync(folder));
  index.folders.push(folder);
  for (const entry of readdirSync(folder, { withFileTypes: true }).toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
    const { name } = entry;
    if (name.startsWith(".") || name === "node_modules" || prefix + name === "snapshot.json") continue;
    const path = join(folder, name);
    const kind = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry;
    if (kind?.isDirectory()) addFiles(index, path, `${prefix}${name}/`, seen);
    if (!kind?.isFile()) continue;
    const key = canonicalPath(prefix + name);
    if (!index.files.has(key) || key === storePath(prefix + name)) index.files.set(key, path);
  }
}

function versionInHeader(path: string): string | undefined {
  const head = Buffer.alloc(1024);
  try {
    const handle = openSync(path, "r");
    const size = readSync(handle, head);
    closeSync(handle);
    return headerVersion(decodeText(head.subarray(0, size), path));
  } catch {
    // The fault is reported if the file is ever needed.
    return undefined;
  }
}

/** Reads a folder laid out as unicode.org or a store is, or, unless `versionedOnly`, one that has one version's files. */
export function indexFolder(root: string, version: string, versionedOnly: boolean): FolderIndex {
  const versions = readdirSync(root).filter((name) => VERSION.test(name) && isFolder(join(root, name)));
  const index: FolderIndex = { files: new Map(), folders: [root], versions: versions.toSorted(compareVersions) };
  if (versions.length > 0 || versionedOnly) {
    for (const [name, folder] of foldersApart(version)) addFiles(index, join(root, folder), `${name}/`);
    const outside = new Map(index.files);
    if (versions.includes(version)) addFiles(index, join(root, version), "");
    return { ...index, apart: new Set([...outside.keys()].filter((key) => index.files.get(key) === outside.get(key))) };
  }

  addFiles(index, root, "");
  const stated = new Set<string>();
  for (const [key, path] of index.files) {
    const name = posix.basename(key);
    const found = ucdPath(name) || isUnihanFile(name) ? versionInHeader(path) : undefined;
    // One header is enough: a file whose own header differs is refused when it is read.
    if (found && headerFits(name, found, version)) return { ...index, versions: [version] };
    if (found) stated.add(VERSION.test(found) ? found : `${found}.0`);
  }
  return stated.size > 0 ? { ...index, files: new Map(), versions: [...stated].toSorted(compareVersions) } : index;
}
