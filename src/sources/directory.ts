import { existsSync, statSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { isAbsolute, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { checkFileSize, decodeText, MAX_FILE_BYTES } from "../pipeline/decode.ts";
import { fileAt, storePath } from "../pipeline/file.ts";
import type { FileContext } from "../pipeline/file.ts";
import type { SourceBackend } from "../pipeline/source.ts";
import { displayPath } from "../support/paths.ts";
import { isUnihanFile, UNIHAN_ARCHIVE } from "../ucd/files.ts";
import { createSource } from "./context.ts";
import type { SourceContext, UcdSource } from "./context.ts";
import { indexFolder } from "./folder-index.ts";
import type { FolderIndex } from "./folder-index.ts";
import { fileApart } from "./public-layout.ts";

interface Entry {
  location: string;
  read(): Promise<Uint8Array>;
}

/**
 * A folder of UCD files: `<version>/ucd/…` as on unicode.org, `<version>/…` as in a store, or one version's files
 * directly, whose version is read from their headers.
 */
export function directorySource(path: string | URL, { id }: { id?: string } = {}): UcdSource {
  if (!(path instanceof URL) && (typeof path !== "string" || !path))
    throw new TypeError("directorySource() takes the path of a folder");
  const folder = path instanceof URL ? fileURLToPath(path) : path;
  // The id is part of cache keys, which must not differ between two checkouts.
  return createSource(id ?? (isAbsolute(folder) ? "directory" : folder), "folder", (context) =>
    folderBackend(folder, context, false),
  );
}

/** The files vendored in a project's store, which need not exist. */
export function vendoredSource(storeDir: string): UcdSource {
  return createSource("store", "vendored", (context) => folderBackend(storeDir, context, true));
}

function folderBackend(given: string, { root, observe }: SourceContext, isStore: boolean): SourceBackend {
  const folder = resolve(root, given);
  const shown = displayPath(root, folder);
  const versions = new Map<string, Map<string, Entry>>();

  function readIndex(version: string): FolderIndex {
    if (isStore && !existsSync(folder)) return { files: new Map(), folders: [], versions: [] };
    if (!isStore) observe?.(folder);
    const info = statSync(folder, { throwIfNoEntry: false });
    if (!info?.isDirectory()) throw new Error(`The source ${shown} ${info ? "is not a folder" : "doesn't exist"}`);
    const index = indexFolder(folder, version, isStore);
    // Builds write their lock into the store, which must not set off a watcher.
    if (!isStore) for (const path of index.folders) observe?.(path);
    return index;
  }

  function fileEntry(path: string): Entry {
    const location = displayPath(root, path);
    return {
      location,
      async read() {
        observe?.(path);
        checkFileSize((await stat(path)).size, location);
        return readFile(path);
      },
    };
  }

  async function listFiles(version: string): Promise<FileContext[]> {
    const { files, apart } = readIndex(version);
    const entries = new Map([...files].map(([key, path]) => [key, fileEntry(path)]));
    const hasUnihan = [...entries.keys()].some(isUnihanFile);
    const archives = [!entries.has("UnicodeData.txt") && "UCD.zip", !hasUnihan && UNIHAN_ARCHIVE];
    for (const name of archives) {
      const archive = name && entries.get(name);
      for (const [key, entry] of archive ? await membersOf(archive, name) : [])
        if (!entries.has(key)) entries.set(key, entry);
    }
    versions.set(version, entries);
    return [...entries.keys()].toSorted().map((key) => (apart?.has(key) ? fileApart : fileAt)(version, key));
  }

  const entryOf = (file: FileContext): Entry | undefined => versions.get(file.version)?.get(storePath(file.path));
  const locate = (file: FileContext): string =>
    entryOf(file)?.location ?? `${shown}/${file.version}/${storePath(file.path)}`;

  async function readBytes(file: FileContext): Promise<Uint8Array> {
    if (!entryOf(file)) await listFiles(file.version);
    const entry = entryOf(file);
    if (!entry) throw new Error(`${locate(file)} doesn't exist`);
    return entry.read();
  }

  return {
    listFiles,
    locate,
    readBytes,
    readFile: async (file) => decodeText(await readBytes(file), locate(file)),
    describe(version) {
      if (isStore) return `the files vendored in ${shown}`;
      const index = readIndex(version);
      const packed = [...index.files.keys()].some((key) => /^Unihan.*\.bz2$/.test(key));
      const held = index.versions.length > 0 ? `, which holds Unicode ${index.versions.join(", ")}` : "";
      return `the folder ${shown}${held}${packed ? " (its .bz2 files are read only once unpacked, as with bunzip2)" : ""}`;
    },
  };
}

async function membersOf(archive: Entry, name: string): Promise<[string, Entry][]> {
  try {
    const { openZip } = await import("./zip.ts");
    const zip = openZip(await archive.read(), archive.location, MAX_FILE_BYTES);
    return zip.paths.map((path) => [
      storePath(path),
      { location: `${archive.location}/${path}`, read: async () => zip.read(path) },
    ]);
  } catch (error) {
    // A broken Unihan.zip is the concern only of those who import from it.
    if (name !== UNIHAN_ARCHIVE) throw error;
    return [["Unihan.txt", { location: archive.location, read: () => Promise.reject(error) }]];
  }
}
