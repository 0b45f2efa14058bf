import { RequestError } from "../fs/request.ts";
import {
  DEFAULT_ENDPOINTS,
  discoverEndpoints,
  endpointUrl,
  parseReply,
  pathsInTree,
  treeSchema,
} from "../store/api.ts";
import { isDataPath } from "../store/paths.ts";
import { PublicFolder } from "./public-folder.ts";

/** A UCD.js server. Its files endpoint has the layout of unicode.org/Public, and it lists versions without a zip. */
export class ApiFolder extends PublicFolder {
  #endpoints = DEFAULT_ENDPOINTS.endpoints;
  #discovery: Promise<void> | undefined;

  protected override urlOf(path: string): URL {
    return endpointUrl(this.base, this.#endpoints.files, path);
  }

  protected override prepare(): Promise<void> {
    return (this.#discovery ??= discoverEndpoints(this.base, this.limits, DEFAULT_ENDPOINTS).then(
      ({ endpoints }) => void (this.#endpoints = endpoints),
      (error: unknown) => {
        this.#discovery = undefined;
        throw error;
      },
    ));
  }

  protected override async listUcd(version: string): Promise<string[]> {
    const url = (): URL => endpointUrl(this.base, this.#endpoints.versions, `${version}/file-tree`);
    const parse = (bytes: Uint8Array): string[] => pathsInTree(version, parseReply(treeSchema, bytes, url()));
    const tree = await this.downloads.get({
      version,
      path: `${version}/file-tree.json`,
      url,
      prepare: () => this.prepare(),
      check: (bytes) => void parse(bytes),
    });
    if (tree) return parse(tree.bytes).filter(isDataPath);
    await this.downloads.doubtAbsences(version);
    throw new RequestError(url(), `the server has no Unicode ${version} (404)`, "Check the version.", { status: 404 });
  }
}
