import { RequestError } from "../fs/request.ts";
import { ApiVersions, connectLazily } from "../store/api-access.ts";
import { DEFAULT_ENDPOINTS, EMPTY_TREE, endpointUrl, parseReply, pathsInTree, treeSchema } from "../store/api.ts";
import { statusOf } from "../store/errors.ts";
import { isDataPath } from "../store/paths.ts";
import { PublicFolder } from "./public-folder.ts";

/** A UCD.js server. Its files endpoint has the layout of unicode.org/Public, and it lists versions without a zip. */
export class ApiFolder extends PublicFolder {
  #endpoints = DEFAULT_ENDPOINTS.endpoints;
  readonly #connect = connectLazily(this.base, this.limits, ({ endpoints }) => (this.#endpoints = endpoints));
  readonly #versions = new ApiVersions(this.#connect);

  protected override urlOf(path: string): URL {
    return endpointUrl(this.base, this.#endpoints.files, path);
  }

  protected override async prepare(): Promise<void> {
    await this.#connect();
  }

  protected override markIfDraft(version: string, bytes: Uint8Array): Promise<void> {
    return this.#versions.markIfDraft(version, bytes);
  }

  protected override async listUcd(version: string): Promise<string[]> {
    const url = (): URL => endpointUrl(this.base, this.#endpoints.versions, `${version}/file-tree`);
    const parse = (bytes: Uint8Array): string[] => pathsInTree(version, parseReply(treeSchema, bytes, url()));
    const download = this.downloads.get({
      version,
      path: `${version}/file-tree.json`,
      url,
      prepare: () => this.prepare(),
      // Only a reply that `check` refuses has no file, but an earlier release kept those.
      accepts: async (bytes) => parse(bytes).length > 0,
      check: async (bytes) => {
        if (parse(bytes).length === 0) throw new RequestError(url(), EMPTY_TREE, "Try again later.");
        await this.markIfDraft(version, bytes);
      },
    });
    // The API calls the request for an unknown version a bad one.
    const tree = await download.catch((error: unknown) =>
      statusOf(error) === 400 ? undefined : Promise.reject(error),
    );
    if (tree) {
      const paths = parse(tree.bytes);
      if (paths.length === 0) throw this.downloads.offlineError(url());
      return paths.filter(isDataPath);
    }
    await this.downloads.doubtAbsences(version);
    throw new RequestError(url(), `the server has no Unicode ${version}`, "Check the version.", { status: 404 });
  }
}
