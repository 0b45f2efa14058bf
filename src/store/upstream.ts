import { fileAt, storePath } from "../pipeline/file.ts";
import type { FileContext } from "../pipeline/file.ts";
import { memo } from "../support/memo.ts";
import { backendOf, offersFile } from "../pipeline/source.ts";
import type { PipelineSourceDefinition } from "../pipeline/source.ts";
import { pathsInTree } from "./api.ts";
import type { UnicodeVersion } from "./api.ts";
import type { UCDClient } from "./client.ts";
import { checkDownload } from "./download.ts";
import { isListedAsDraft, markAsDraft } from "./draft.ts";
import { dataOf, noData, statusOf } from "./errors.ts";
import { EMPTY_TREE } from "./plausible.ts";
import { compareVersions } from "../support/version.ts";

/** Where a store's files come from, for the length of one operation. Paths are like `emoji/emoji-data.txt`. */
export interface Upstream {
  /** Unchecked paths. Those that `wanted` rejects may be left out. */
  list(version: string, wanted: (path: string) => boolean): Promise<string[]>;
  /** If there is no such file, the error has the `status` 404. */
  read(version: string, path: string): Promise<Uint8Array>;
  /** `false` only where upstream says so; a failure to ask throws. `known` are files that the version once had. */
  hasVersion(version: string, known: readonly string[]): Promise<boolean>;
  /** Drops any copy that was kept of a file. */
  forget(version: string, path: string): Promise<void>;
}

export function apiUpstream(connect: () => Promise<UCDClient>): Upstream {
  let listing: Promise<UnicodeVersion[]> | undefined;
  const versions = (): Promise<UnicodeVersion[]> =>
    (listing ??= connect().then(async (client) => dataOf(await client.versions.list())));
  return {
    async list(version) {
      const paths = pathsInTree(version, dataOf(await (await connect()).versions.getFileTree(version)));
      if (paths.length === 0)
        throw noData(new Error(`Could not list Unicode ${version}: ${EMPTY_TREE}. Try again later.`));
      return paths;
    },
    async read(version, path) {
      const { files } = await connect();
      const remote = `${version}/${compareVersions(version, "4.1.0") < 0 ? "" : "ucd/"}${path}`;
      // The client of UCD.js gives only text.
      const result = await (files.getBytes ? files.getBytes(remote) : files.get(remote));
      const content = dataOf<unknown>(result);
      if (typeof content !== "string" && !(content instanceof Uint8Array)) throw new Error(`${remote} is no file`);
      const bytes = await plausible(content, version, path, `The API's ${remote}`);
      if (await isListedAsDraft(version, versions)) markAsDraft(bytes);
      return bytes;
    },
    hasVersion: async (version) => (await versions()).some((listed) => listed.version === version),
    async forget() {},
  };
}

export function sourceUpstream(source: PipelineSourceDefinition): Upstream {
  const backend = backendOf(source);
  const seen = new Map<string, FileContext>();
  const listings = new Map<string, Promise<unknown>>();
  const locate = (file: FileContext): string => backend.locate?.(file) ?? `${file.path} of source "${source.id}"`;

  /** The paths of the files that the source offers. */
  function offered(version: string, files: FileContext[]): string[] {
    const kept = files.filter((file) => offersFile(source, file));
    for (const file of kept) seen.set(`${version}/${storePath(file.path)}`, file);
    return kept.map((file) => storePath(file.path));
  }

  function list(version: string, wanted: (path: string) => boolean = () => true): Promise<string[]> {
    const listing = (async () =>
      offered(version, await backend.listFiles(version, (file) => wanted(storePath(file.path)))))();
    listings.set(version, listing);
    return listing;
  }

  async function find(version: string, path: string): Promise<FileContext | undefined> {
    const key = `${version}/${path}`;
    if (seen.has(key)) return seen.get(key);
    if (backend.findFiles) offered(version, await backend.findFiles(version, fileAt(version, path).path));
    else await memo(listings, version, () => list(version));
    return seen.get(key);
  }

  return {
    list,
    async read(version, path) {
      const file = await find(version, path);
      if (!file) {
        const message = `${locate(fileAt(version, path))} doesn't exist (404). Check the address, or try another source.`;
        throw Object.assign(new Error(message), { status: 404 });
      }
      const content = await (backend.readBytes ? backend.readBytes(file) : backend.readFile(file));
      try {
        return await plausible(content, version, path, locate(file));
      } catch (error) {
        await backend.forget?.(file);
        throw error;
      }
    },
    async hasVersion(version, known) {
      // A listing costs a large download, and a mirror may have none, so single files are tried first.
      for (const path of new Set(["ReadMe.txt", "Blocks.txt", ...known])) if (await find(version, path)) return true;
      try {
        return (await list(version)).length > 0;
      } catch (error) {
        if (statusOf(error) === 404) return false;
        throw error;
      }
    },
    forget: async (version, path) => backend.forget?.(fileAt(version, path)),
  };
}

/** Several as one. A later one overrides an earlier one, file by file. */
export function layeredUpstream(layers: readonly Upstream[]): Upstream {
  const [top, ...lower] = layers.toReversed() as [Upstream, ...Upstream[]];
  if (lower.length === 0) return top;
  const rest = layeredUpstream(lower.toReversed());
  return {
    list: async (version, wanted) => [...(await top.list(version, wanted)), ...(await rest.list(version, wanted))],
    read: (version, path) =>
      top
        .read(version, path)
        .catch((error) => (statusOf(error) === 404 ? rest.read(version, path) : Promise.reject(error))),
    hasVersion: async (version, known) => (await top.hasVersion(version, known)) || rest.hasVersion(version, known),
    forget: (version, path) => top.forget(version, path).then(() => rest.forget(version, path)),
  };
}

async function plausible(
  content: string | Uint8Array,
  version: string,
  path: string,
  location: string,
): Promise<Uint8Array> {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  await checkDownload({ version, path }, bytes, location);
  return bytes;
}
