import { displayUrl, RequestError, urlBelow } from "../fs/request.ts";
import type { RequestLimits } from "../fs/request.ts";
import { decodeText, MAX_FILE_BYTES } from "../pipeline/decode.ts";
import { fileAt, isOnlyByName, storePath } from "../pipeline/file.ts";
import type { FileContext } from "../pipeline/file.ts";
import { createLimiter } from "../support/limit.ts";
import { memo } from "../support/memo.ts";
import { isDraft, markAsDraft } from "../store/draft.ts";
import { checkVersion, isDataPath, isUnihanPath } from "../store/paths.ts";
import { OfflineError } from "../support/offline.ts";
import { compareVersions } from "../support/version.ts";
import type { SourceContext } from "./context.ts";
import { Downloads } from "./downloads.ts";
import type { Download, Resource } from "./downloads.ts";
import { fileApart, filesApart, publicPath, UNIHAN_FILES } from "./public-layout.ts";
import type { RemoteBackend } from "./remote-source.ts";
import type { Zip } from "./zip.ts";

type ArchiveName = "UCD.zip" | "Unihan.zip";

/** A server's folder with the layout of unicode.org/Public. */
export class PublicFolder implements RemoteBackend {
  protected readonly base: URL;
  protected readonly limits: RequestLimits;
  protected readonly downloads: Downloads;
  readonly #context: SourceContext;
  readonly #zips = new WeakMap<Download, Zip>();
  /** The files that were found in a UCD.zip, as `<version>/<path>`. */
  readonly #zipped = new Set<string>();
  /** A build asks for all its files at once, and each request under way needs a connection of its own. */
  readonly #limit = createLimiter(5);

  constructor(base: URL, context: SourceContext, limits: RequestLimits) {
    this.base = base;
    this.limits = limits;
    this.downloads = new Downloads(base, context, limits);
    this.#context = context;
  }

  async findFiles(version: string, wantedPath: string): Promise<FileContext[]> {
    checkVersion(version);
    const path = storePath(wantedPath);
    if (path === "Unihan.zip" || isUnihanPath(path)) {
      const members = (await this.#archive(version, "Unihan.zip"))?.zip.paths ?? [];
      return members
        .filter((member) => isUnihanPath(member) && (path === "Unihan.zip" || member === path))
        .map((member) => fileAt(version, member));
    }
    const file = fileAt(version, path);
    const resource = this.#plain(file);
    try {
      return resource && (await this.#limit(() => this.downloads.get(resource))) ? [file] : [];
    } catch (error) {
      if (!(error instanceof OfflineError) || filesApart(version).includes(path)) throw error;
      // An earlier listing may have left UCD.zip in the cache.
      const listed = await this.listUcd(version).catch(() => Promise.reject(error));
      return listed.includes(path) ? [file] : [];
    }
  }

  async listFiles(version: string, wanted: (file: FileContext) => boolean = () => true): Promise<FileContext[]> {
    checkVersion(version);
    const listed = new Set(await this.listUcd(version));
    const isWanted = (file: FileContext): boolean => !listed.has(storePath(file.path)) && wanted(file);
    const apart = filesApart(version).map((path) => fileApart(version, path));
    const searches = apart.filter(isWanted).map((file) => this.#ifPresent(file));
    if (UNIHAN_FILES.some((path) => isWanted(fileAt(version, path))))
      searches.push(this.findFiles(version, "Unihan.zip"));
    const further = (await Promise.all(searches)).flat().filter(({ path }) => !listed.has(storePath(path)));
    return [...[...listed].map((path) => fileAt(version, path)), ...further].toSorted((a, b) =>
      a.path < b.path ? -1 : 1,
    );
  }

  /** A file for a listing. Offline, a listing does without one that no route gets unasked. */
  async #ifPresent(file: FileContext): Promise<FileContext[]> {
    try {
      return (await this.findFiles(file.version, file.path)).map(() => file);
    } catch (error) {
      if (error instanceof OfflineError && isOnlyByName(file)) return [];
      throw error;
    }
  }

  async readFile(file: FileContext): Promise<string> {
    return decodeText(await this.readBytes(file), this.locate(file));
  }

  async readBytes(file: FileContext): Promise<Uint8Array> {
    checkVersion(file.version);
    const { accepts, offline } = this.#context;
    for (let again = false; ; again = true) {
      const { bytes, fresh } = await this.#read(file);
      if (offline || !accepts || (await accepts(file, bytes))) return bytes;
      await this.forget(file);
      if (fresh || again) return bytes;
    }
  }

  async forget(file: FileContext): Promise<void> {
    checkVersion(file.version);
    const archive = this.#archiveOf(file);
    const plain = this.#plain(file);
    if (archive) await this.downloads.forget(`${file.version}/ucd/${archive}`);
    if (plain) await this.downloads.forget(plain.path);
  }

  locate(file: FileContext): string {
    const path = storePath(file.path);
    const archive = this.#archiveOf(file);
    const url = displayUrl(this.urlOf(publicPath(file.version, archive ?? path) ?? `${file.version}/${file.path}`));
    return archive ? `${url}#${path}` : url;
  }

  /** Asked when a build fails for a missing file. That may get the mirror mended, so its 404s count no longer. */
  async describe(version: string): Promise<string> {
    await this.downloads.doubtAbsences(version);
    const tooOld = compareVersions(version, "4.1.0") < 0 ? ", which has this layout only from Unicode 4.1.0" : "";
    return `${displayUrl(this.urlOf(`${version}/ucd/`))}${tooOld}`;
  }

  protected urlOf(path: string): URL {
    return urlBelow(this.base, path);
  }

  /** Runs before each request. */
  protected async prepare(): Promise<void> {}

  /** Marks a reply as a draft, where the server tells that by other means than a redirect. */
  protected async markIfDraft(_version: string, _bytes: Uint8Array): Promise<void> {}

  /** The files in a version's `ucd` folder. */
  protected async listUcd(version: string): Promise<string[]> {
    const archive = await this.#archive(version, "UCD.zip");
    if (!archive) {
      await this.downloads.doubtAbsences(version);
      const problem = `the server answered 404, and only this archive can list the files of Unicode ${version}`;
      const advice = "Check the version; if this is a mirror, add UCD.zip to it.";
      throw new RequestError(this.urlOf(`${version}/ucd/UCD.zip`), problem, advice, { status: 404 });
    }
    for (const path of archive.zip.paths) this.#zipped.add(`${version}/${path}`);
    return archive.zip.paths;
  }

  #archiveOf({ version, path }: FileContext): ArchiveName | undefined {
    if (this.#zipped.has(`${version}/${storePath(path)}`)) return "UCD.zip";
    return isUnihanPath(storePath(path)) ? "Unihan.zip" : undefined;
  }

  async #read(file: FileContext): Promise<Download> {
    const path = storePath(file.path);
    const name = this.#archiveOf(file);
    const archive = name && (await this.#archive(file.version, name));
    if (archive?.zip.paths.includes(path)) {
      try {
        const bytes = archive.zip.read(path);
        if (isDraft(archive.bytes)) markAsDraft(bytes);
        return { bytes, fresh: archive.fresh };
      } catch (error) {
        await this.forget(file);
        throw error;
      }
    }
    const resource = this.#plain(file);
    const download = resource && (await this.downloads.get(resource));
    if (download) return download;
    const advice = "Check the version and the file's name.";
    throw new RequestError(this.locate(file), "the server has no such file (404)", advice, { status: 404 });
  }

  #plain(file: FileContext): Resource | undefined {
    const path = isDataPath(storePath(file.path)) && publicPath(file.version, storePath(file.path));
    if (!path) return undefined;
    const { accepts, isLocked } = this.#context;
    return {
      ...this.#resource(file.version, path),
      accepts: accepts && ((bytes) => accepts(file, bytes)),
      file: { version: file.version, path, isLocked: (bytes) => isLocked?.(file, bytes) },
    };
  }

  #resource(version: string, path: string): Resource {
    return {
      version,
      path,
      url: () => this.urlOf(path),
      prepare: () => this.prepare(),
      file: { version, path },
      check: async (bytes) => {
        if (path.endsWith(".zip")) (await this.#zipReader(path))(bytes);
        await this.markIfDraft(version, bytes);
      },
    };
  }

  async #archive(version: string, name: ArchiveName): Promise<(Download & { zip: Zip }) | undefined> {
    const resource = this.#resource(version, `${version}/ucd/${name}`);
    const download = await this.downloads.get(resource);
    if (!download) return undefined;
    const open = await this.#zipReader(resource.path);
    return { ...download, zip: memo(this.#zips, download, () => open(download.bytes)) };
  }

  async #zipReader(path: string): Promise<(bytes: Uint8Array) => Zip> {
    const { openZip } = await import("./zip.ts");
    return (bytes) => openZip(bytes, this.urlOf(path), this.limits.maxBytes ?? MAX_FILE_BYTES);
  }
}
