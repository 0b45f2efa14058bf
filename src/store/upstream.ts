import { fileAt, storePath } from "../pipeline/file.ts";
import { Inputs, readBytes } from "../pipeline/inputs.ts";
import type { InputFile } from "../pipeline/inputs.ts";
import { backendOf } from "../pipeline/source.ts";
import type { PipelineSourceDefinition } from "../pipeline/source.ts";
import { checkDownload } from "./download.ts";
import { statusOf } from "./errors.ts";

/** Where a store's files come from, for the length of one operation. Paths are like `emoji/emoji-data.txt`. */
export class Upstream {
  readonly #sources: readonly PipelineSourceDefinition[];
  readonly #inputs: Inputs;
  readonly #listed = new Map<string, InputFile>();

  /** For one path, a later source wins. */
  constructor(sources: readonly PipelineSourceDefinition[]) {
    this.#sources = sources;
    this.#inputs = new Inputs({ sources, listsAll: true });
  }

  /** Unchecked paths. Those that `wanted` rejects may be left out. */
  async list(version: string, wanted: (path: string) => boolean): Promise<string[]> {
    const inputs = await this.#inputs.list(version, (file) => wanted(storePath(file.path)));
    for (const input of inputs) this.#listed.set(`${version}/${storePath(input.file.path)}`, input);
    return inputs.map(({ file }) => storePath(file.path));
  }

  /** If there is no such file, the error has the `status` 404. */
  async read(version: string, path: string): Promise<Uint8Array> {
    const input = this.#listed.get(`${version}/${path}`) ?? (await this.#inputs.find(version, path));
    if (!input) {
      const [source] = this.#sources as [PipelineSourceDefinition];
      const place = backendOf(source).locate?.(fileAt(version, path)) ?? `${version}/${path} of source "${source.id}"`;
      const message = `${place} doesn't exist (404). Check the address, or try another source.`;
      throw Object.assign(new Error(message), { status: 404 });
    }
    const bytes = await readBytes(input);
    await checkDownload({ version, path }, bytes, input.location).catch(async (error: unknown) => {
      await input.backend.forget?.(input.file);
      throw error;
    });
    return bytes;
  }

  /** `false` only where upstream says so; a failure to ask throws. `known` are files that the version once had. */
  async hasVersion(version: string, known: readonly string[]): Promise<boolean> {
    // Each source is asked alone, since one that lacks the version fails the listing of all.
    for (const source of this.#sources.toReversed()) {
      const inputs = new Inputs({ sources: [source], listsAll: true });
      // A listing costs a large download, and a mirror may have none, so single files are tried first.
      for (const path of new Set(["ReadMe.txt", "Blocks.txt", ...known]))
        if (await inputs.find(version, path)) return true;
      const listed = await inputs
        .list(version)
        .catch((error) => (statusOf(error) === 404 ? [] : Promise.reject(error)));
      if (listed.length > 0) return true;
    }
    return false;
  }

  /** Drops any copy that was kept of a file. */
  async forget(version: string, path: string): Promise<void> {
    for (const source of this.#sources) await backendOf(source).forget?.(fileAt(version, path));
  }
}
