import { unlessMissing } from "../fs/backend-errors.ts";
import { fileAt, storePath } from "./file.ts";
import type { FileContext } from "./file.ts";

export interface StreamOptions {
  chunkSize?: number;
  start?: number;
  end?: number;
}

export interface FileMetadata {
  size: number;
  hash?: string;
  lastModified?: string;
}

export interface SourceFileContext extends FileContext {
  source: { id: string };
}

/** A file as routes see it. A backend is only ever given back the object that it listed. */
export function withSource({ file, source }: { file: FileContext; source: { id: string } }): SourceFileContext {
  return { ...file, source: { id: source.id } };
}

/** A file's bytes, which need not be read to know their SHA-256. */
export interface HashedBytes {
  hash: string;
  read(): Uint8Array;
}

export interface SourceBackend {
  /** `wanted` is a hint: files that it rejects may be left out, which can spare a download. */
  listFiles(version: string, wanted?: (file: FileContext) => boolean): Promise<FileContext[]> | FileContext[];
  readFile(file: FileContext): Promise<string | Uint8Array> | string | Uint8Array;
  readFileStream?(file: FileContext, options?: StreamOptions): AsyncIterable<Uint8Array>;
  getMetadata?(file: FileContext): Promise<FileMetadata>;
  /** The file undecoded. Preferred, so that hashes cover the bytes as stored. */
  readBytes?(file: FileContext): Promise<Uint8Array>;
  /**
   * For files that never change. If their results are cached, they are then not read at all.
   * @internal
   */
  readLazily?(file: FileContext): HashedBytes;
  /** Finds a file without a listing; empty if there is none. `ucd/Unihan.zip` stands for the files in it. */
  findFiles?(version: string, path: string): Promise<FileContext[]>;
  /** Drops a cached copy that turned out to be damaged. */
  forget?(file: FileContext): Promise<void>;
  /** The path or URL to show in messages. */
  locate?(file: FileContext): string;
  /** What the source holds, for the message about a file that it lacks. */
  describe?(version: string): Promise<string> | string;
}

interface TreeEntry {
  type: string;
  name: string;
  children?: readonly TreeEntry[];
}

/** What a source needs of a `FileSystemBackend` or a bridge. */
export type FileTree = {
  read(path: string): Promise<string>;
  readBytes?(path: string): Promise<Uint8Array>;
  exists(path: string): Promise<boolean>;
  /** @internal */
  locate?(path: string): string;
} & (
  | { list(path: string, options?: { recursive?: boolean }): Promise<readonly TreeEntry[]> }
  | { listdir(path: string, recursive?: boolean): Promise<readonly TreeEntry[]> }
);

export interface PipelineSourceDefinition<Id extends string = string> {
  id: Id;
  backend: SourceBackend | FileTree;
  /** Selects the files to offer. */
  includes?: (context: { file: FileContext }) => boolean;
  /** Selects files to hold back. */
  excludes?: (context: { file: FileContext }) => boolean;
}

export function definePipelineSource<const Source extends PipelineSourceDefinition>(source: Source): Source {
  if (typeof source?.id !== "string" || !source.id) throw new TypeError("A source needs an id");
  const backend: object = source.backend ?? {};
  if (!("listFiles" in backend && "readFile" in backend) && !("read" in backend)) {
    throw new TypeError(`The backend of source "${source.id}" needs listFiles and readFile`);
  }
  return source;
}

/** Whether the source's `includes` and `excludes` let a file through. */
export function offersFile(source: PipelineSourceDefinition, file: FileContext): boolean {
  const context = { file, source: { id: source.id } };
  return (source.includes?.(context) ?? true) && !source.excludes?.(context);
}

/** The source's backend, with a file system read as `<version>/ucd/…` or `<version>/…`. */
export function backendOf({ backend }: PipelineSourceDefinition): SourceBackend {
  return "listFiles" in backend ? backend : treeBackend(backend);
}

function treeBackend(tree: FileTree): SourceBackend {
  const locations = new Map<string, string>();
  const pathOf = (file: FileContext): string =>
    locations.get(`${file.version}/${file.path}`) ?? `/${file.version}/${storePath(file.path)}`;
  const filesUnder = (version: string, folder: string, entries: readonly TreeEntry[]): FileContext[] =>
    entries.flatMap(({ type, name, children }) => {
      if (name.startsWith(".")) return [];
      if (type === "directory") return filesUnder(version, `${folder}${name}/`, children ?? []);
      if (folder + name === "snapshot.json") return [];
      const file = fileAt(version, folder + name);
      locations.set(`${version}/${file.path}`, `/${version}/${folder}${name}`);
      return [file];
    });
  return {
    locate: (file) => tree.locate?.(pathOf(file)) ?? pathOf(file),
    describe: tree.locate && ((version) => tree.locate!(`/${version}/`)),
    readFile: (file) => tree.readBytes?.(pathOf(file)) ?? tree.read(pathOf(file)),
    async listFiles(version) {
      const folder = `/${version}/`;
      const list = async (): Promise<readonly TreeEntry[]> =>
        "list" in tree ? tree.list(folder, { recursive: true }) : tree.listdir(folder, true);
      return filesUnder(version, "", (await unlessMissing(list())) ?? []);
    },
  };
}
