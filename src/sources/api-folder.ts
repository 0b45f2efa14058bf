import { request, RequestError, statusError } from "../fs/request.ts";
import {
  DEFAULT_ENDPOINTS,
  discoverEndpoints,
  endpointUrl,
  parseReply,
  pathsInTree,
  treeSchema,
  versionsSchema,
} from "../store/api.ts";
import type { UnicodeVersion } from "../store/api.ts";
import { isListedAsDraft, markAsDraft } from "../store/draft.ts";
import { statusOf } from "../store/errors.ts";
import { isDataPath } from "../store/paths.ts";
import { EMPTY_TREE } from "../store/plausible.ts";
import { PublicFolder } from "./public-folder.ts";

/** A UCD.js server. Its files endpoint has the layout of unicode.org/Public, and it lists versions without a zip. */
export class ApiFolder extends PublicFolder {
  #endpoints = DEFAULT_ENDPOINTS.endpoints;
  #discovery: Promise<void> | undefined;
  #versions: Promise<UnicodeVersion[]> | undefined;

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

  protected override async markIfDraft(version: string, bytes: Uint8Array): Promise<void> {
    if (await isListedAsDraft(version, () => (this.#versions ??= this.#listVersions()))) markAsDraft(bytes);
  }

  async #listVersions(): Promise<UnicodeVersion[]> {
    try {
      const reply = await request(endpointUrl(this.base, this.#endpoints.versions), this.limits);
      if (reply.status !== 200) throw statusError(reply);
      return parseReply(versionsSchema, reply.body, reply.url);
    } catch (error) {
      this.#versions = undefined;
      throw error;
    }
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
