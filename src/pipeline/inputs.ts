import { checkFileSize, decodeText } from "./decode.ts";
import { fileAt, isBesideUcd, isOnlyByName, storePath } from "./file.ts";
import type { FileContext } from "./file.ts";
import { traitsOf } from "./filters.ts";
import type { PipelineFilter } from "./filters.ts";
import { sha256 } from "../support/hash.ts";
import { memo } from "../support/memo.ts";
import { backendOf, offersFile } from "./source.ts";
import type { HashedBytes, PipelineSourceDefinition, SourceBackend } from "./source.ts";

/** A file, with the source that wins it. */
export interface InputFile {
  file: FileContext;
  source: PipelineSourceDefinition;
  backend: SourceBackend;
  location: string;
}

export interface Content {
  hash: string;
  text(): string;
}

export interface InputOptions {
  /** For one path, a later source wins. */
  sources: readonly PipelineSourceDefinition[];
  /** Asked only where a filter matches no file of `sources`. */
  lastResort?: PipelineSourceDefinition;
  /** The path of a well-known file, by which a source can find it without a listing. */
  pathOf?(name: string): string | undefined;
  /** Has `list` give the files that routes get only by name too. */
  listsAll?: boolean;
  /** Sees each file's bytes before anything else does, and may refuse them by throwing. */
  onRead?(input: InputFile, bytes: HashedBytes): Promise<void>;
}

/** Larger files, such as Unihan's, are read again when needed, so that they don't stay in memory. */
const MAX_KEPT_BYTES = 2.5 * 1024 * 1024;

/** The files of a set of sources: which of them a filter selects, and their contents. */
export class Inputs {
  readonly #options: InputOptions;
  readonly #backends = new Map<PipelineSourceDefinition, SourceBackend>();
  readonly #listings = new Map<string, Promise<FileContext[]>>();
  readonly #files = new Map<string, InputFile>();
  readonly #contents = new Map<InputFile, Promise<Content>>();

  constructor(options: InputOptions) {
    this.#options = options;
  }

  /** The files that the filter selects, by path. */
  async select(version: string, filter: PipelineFilter): Promise<InputFile[]> {
    const { sources, lastResort } = this.#options;
    const found = await this.#search(sources, version, filter);
    return found.length > 0 || !lastResort ? found : this.#search([lastResort], version, filter);
  }

  /** Every file, by path. Sources may leave out those that `wanted` rejects. */
  async list(version: string, wanted?: (file: FileContext) => boolean): Promise<InputFile[]> {
    const { sources, lastResort, listsAll } = this.#options;
    const isVisible = (file: FileContext): boolean => listsAll || !isOnlyByName(file);
    const byPath = new Map<string, InputFile>();
    const add = async (source: PipelineSourceDefinition): Promise<void> => {
      const files = await this.#listing(source, version, (file) => isVisible(file) && (wanted?.(file) ?? true));
      for (const input of this.#offered(source, files.filter(isVisible))) byPath.set(storePath(input.file.path), input);
    };
    for (const source of sources) await add(source);
    if (byPath.size === 0 && lastResort) await add(lastResort);
    return sortByPath(byPath.values());
  }

  /** As `list`, for the files of some filters. Those that name well-known files do without a listing that is missing. */
  async listFor(version: string, filters: readonly PipelineFilter[]): Promise<InputFile[]> {
    const { sources } = this.#options;
    try {
      return await this.list(version, (file) =>
        sources.some(({ id }) => filters.some((filter) => filter({ file, source: { id } }))),
      );
    } catch (error) {
      if ((error as { status?: unknown } | undefined)?.status !== 404) throw error;
      const found = (await Promise.all(filters.map((filter) => this.select(version, filter)))).flat();
      if (found.length === 0) throw error;
      return sortByPath(new Set(found));
    }
  }

  /** The file of `sources` at a path like `emoji/emoji-data.txt`. */
  async find(version: string, path: string): Promise<InputFile | undefined> {
    const isThatFile: PipelineFilter = ({ file }) => storePath(file.path) === path;
    return (await this.#scan(this.#options.sources, version, isThatFile, [fileAt(version, path).path], true))[0];
  }

  read(input: InputFile): Promise<Content> {
    return memo(this.#contents, input, async () => {
      const bytes = input.backend.readLazily?.(input.file) ?? (await this.#readNow(input));
      await this.#options.onRead?.(input, bytes);
      let text: string | undefined;
      return { hash: bytes.hash, text: () => (text ??= decodeText(bytes.read(), input.location)) };
    });
  }

  async #readNow(input: InputFile): Promise<HashedBytes> {
    const bytes = await readBytes(input);
    if (bytes.length > MAX_KEPT_BYTES) this.#contents.delete(input);
    return { hash: sha256(bytes), read: () => bytes };
  }

  /** A line about each source, for the message about a file that none has. */
  describe(version: string): Promise<string[]> {
    const { sources, lastResort } = this.#options;
    const all = lastResort ? [...sources.toReversed(), lastResort] : sources;
    return Promise.all(
      all.map(async (source) => (await this.#backend(source).describe?.(version)) ?? `source "${source.id}"`),
    );
  }

  async #search(
    sources: readonly PipelineSourceDefinition[],
    version: string,
    filter: PipelineFilter,
  ): Promise<InputFile[]> {
    const { names, single } = traitsOf(filter);
    const known = names?.map((name) => this.#options.pathOf?.(name));
    const paths = known?.every((path) => path !== undefined) ? known : undefined;
    if (single) return this.#scan(sources, version, filter, paths, true);

    // A source's own file of that name, in whatever folder, must not be joined by the official one.
    const found = await this.#scan(
      sources,
      version,
      filter,
      paths?.filter((path) => !isBesideUcd(path)),
      false,
    );
    for (const [index, name] of names?.entries() ?? []) {
      const path = known![index];
      if (path === undefined || found.some(({ file }) => file.name === name)) continue;
      const isThatFile: PipelineFilter = (context) => context.file.path === path && filter(context);
      found.push(...(await this.#scan(sources, version, isThatFile, [path], true)));
    }
    return sortByPath(new Set(found));
  }

  /** With `single`, one file is asked for by name. `paths` spare a listing where a source can find them. */
  async #scan(
    sources: readonly PipelineSourceDefinition[],
    version: string,
    filter: PipelineFilter,
    paths: readonly string[] | undefined,
    single: boolean,
  ): Promise<InputFile[]> {
    const isVisible = (file: FileContext): boolean => single || !isOnlyByName(file);
    const taken = new Set<string>();
    const matches: InputFile[] = [];
    for (const source of sources.toReversed()) {
      const backend = this.#backend(source);
      const open = paths?.filter((path) => !taken.has(storePath(path)));
      const files =
        open && backend.findFiles
          ? (await Promise.all([...new Set(open)].map((path) => backend.findFiles!(version, path)))).flat()
          : await this.#listing(
              source,
              version,
              (file) => isVisible(file) && filter({ file, source: { id: source.id } }),
            );
      for (const input of this.#offered(source, files.filter(isVisible))) {
        if (taken.has(storePath(input.file.path))) continue;
        taken.add(storePath(input.file.path));
        if (filter({ file: input.file, source: { id: source.id } })) matches.push(input);
      }
      if (single && matches.length > 0)
        return [matches.find(({ file }) => file.path === paths?.[0]) ?? sortByPath(matches)[0]!];
    }
    return sortByPath(matches);
  }

  #backend(source: PipelineSourceDefinition): SourceBackend {
    return memo(this.#backends, source, () => backendOf(source));
  }

  #key(source: PipelineSourceDefinition, ...parts: string[]): string {
    return [this.#options.sources.indexOf(source), ...parts].join("\0");
  }

  async #listing(
    source: PipelineSourceDefinition,
    version: string,
    wanted?: (file: FileContext) => boolean,
  ): Promise<FileContext[]> {
    const backend = this.#backend(source);
    // A backend that can do without a listing is one that pays for it, and gains from the hint.
    if (backend.findFiles) return backend.listFiles(version, wanted);
    return memo(this.#listings, this.#key(source, version), async () => backend.listFiles(version));
  }

  #offered(source: PipelineSourceDefinition, files: FileContext[]): InputFile[] {
    const backend = this.#backend(source);
    return files
      .filter((file) => offersFile(source, file))
      .map((file) =>
        memo(this.#files, this.#key(source, file.version, file.path), () => ({
          file,
          source,
          backend,
          location: backend.locate?.(file) ?? file.path,
        })),
      );
  }
}

function sortByPath(inputs: Iterable<InputFile>): InputFile[] {
  return [...inputs].toSorted((a, b) => (a.file.path < b.file.path ? -1 : 1));
}

/** A file as its source has it, unchecked. */
export async function readBytes({ backend, file, location }: InputFile): Promise<Uint8Array> {
  if (backend.readBytes) return backend.readBytes(file);
  if (!backend.readFileStream) {
    const content = await backend.readFile(file);
    return typeof content === "string" ? Buffer.from(content) : content;
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of backend.readFileStream(file)) {
    checkFileSize((size += chunk.length), location);
    chunks.push(Buffer.from(chunk));
  }
  return Buffer.concat(chunks);
}
