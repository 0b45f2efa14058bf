import { fileAt, storePath } from "../pipeline/file.ts";
import type { FileContext } from "../pipeline/file.ts";
import type { SourceBackend } from "../pipeline/source.ts";
import { compareVersions } from "../support/version.ts";
import { ApiVersions } from "./api-access.ts";
import type { Connect } from "./api-access.ts";
import { EMPTY_TREE, pathsInTree } from "./api.ts";
import { dataOf, noData } from "./errors.ts";
import { Upstream } from "./upstream.ts";

/** A client of the UCD.js API, be it one of UCD.js, as a store's upstream. */
export class ApiUpstream extends Upstream {
  readonly #versions: ApiVersions;

  constructor(connect: Connect) {
    const versions = new ApiVersions(connect);
    super([{ id: "ucd-api", backend: clientBackend(connect, versions) }]);
    this.#versions = versions;
  }

  override hasVersion(version: string): Promise<boolean> {
    return this.#versions.has(version);
  }
}

function remotePath({ version, path }: FileContext): string {
  return `${version}/${compareVersions(version, "4.1.0") < 0 ? storePath(path) : path}`;
}

function clientBackend(connect: Connect, versions: ApiVersions): SourceBackend {
  return {
    async listFiles(version) {
      const paths = pathsInTree(version, dataOf(await (await connect()).versions.getFileTree(version)));
      if (paths.length > 0) return paths.map((path) => fileAt(version, path));
      throw noData(new Error(`Could not list Unicode ${version}: ${EMPTY_TREE}. Try again later.`));
    },
    // Reading a file is what tells whether it exists.
    findFiles: async (version, path) => [fileAt(version, path)],
    async readFile(file) {
      const { files } = await connect();
      // The client of UCD.js gives only text.
      const content = dataOf<unknown>(await (files.getBytes?.(remotePath(file)) ?? files.get(remotePath(file))));
      const bytes = typeof content === "string" ? Buffer.from(content) : content;
      if (!(bytes instanceof Uint8Array)) throw new Error(`${remotePath(file)} is no file`);
      await versions.markIfDraft(file.version, bytes);
      return bytes;
    },
    locate: (file) => `The API's ${remotePath(file)}`,
  };
}
