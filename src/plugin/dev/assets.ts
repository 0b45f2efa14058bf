import type { ServerResponse } from "node:http";
import { join, posix } from "node:path";
import { pathToFileURL } from "node:url";
import type { Environment, ViteDevServer } from "vite";
import { writeIfChanged } from "../../fs/atomic.ts";
import { sha256 } from "../../support/hash.ts";
import type { Project } from "../../project/project.ts";
import { assetsFor, MANIFEST_PATH, manifestOf } from "../../modules/assets.ts";
import type { Asset } from "../../modules/assets.ts";
import { pluginError } from "../../modules/errors.ts";
import { parseResolved, RESOLVED_PREFIX } from "../../modules/ids.ts";

const FOLDER = "@ucd";

/** Stands in for the files that a build emits, as a dev server emits none. */
export class DevAssets {
  readonly #server: ViteDevServer;
  readonly #project: Project;
  readonly #texts = new Map<string, string>();

  constructor(server: ViteDevServer, project: Project) {
    this.#server = server;
    this.#project = project;
    server.middlewares.use((request, response, next) => {
      const url = request.url!.split("?", 1)[0]!;
      // A server that mounts Vite under the base has taken it off already.
      const path = url.slice(url.startsWith(server.config.base) ? server.config.base.length : 1);
      const text = this.#texts.get(path);
      if (text !== undefined) this.#send(response, text);
      else if (path !== MANIFEST_PATH) next();
      else
        this.#manifest().then(
          (manifest) => this.#send(response, manifest),
          (error) => next(pluginError(error)),
        );
    });
  }

  /** The expression for an asset's URL. As in a build, a server gets that of a file. */
  async url(asset: Asset, { config }: Environment): Promise<string> {
    const path = this.#place(asset);
    if (config.consumer === "client") return JSON.stringify((config.server.origin ?? "") + config.base + path);
    const file = join(config.cacheDir, decodeURIComponent(path));
    await writeIfChanged(file, asset.source);
    return JSON.stringify(pathToFileURL(file).href);
  }

  #place(asset: Asset): string {
    const name = "name" in asset ? asset.name : posix.basename(asset.fileName);
    const path = `${FOLDER}/${sha256(asset.source).slice(0, 8)}/${encodeURIComponent(name)}`;
    this.#texts.set(path, asset.source);
    return path;
  }

  /** Of what has been imported so far, and what the `assets` globs match. */
  async #manifest(): Promise<string> {
    const project = this.#project;
    const ids = [...this.#server.environments.client.moduleGraph.idToModuleMap.keys()];
    const requests = ids
      .filter((id) => id.startsWith(RESOLVED_PREFIX))
      .toSorted()
      .map(parseResolved);
    if (Array.isArray(project.options.assets)) {
      const { globbedRequests } = await import("../../modules/globs.ts");
      requests.push(...(await globbedRequests(project, requests)));
    }
    const manifest = manifestOf(await assetsFor(project, requests), (asset) => this.#place(asset));
    await project.finish();
    return manifest;
  }

  #send(response: ServerResponse, text: string): void {
    const { headers } = this.#server.config.server;
    response.writeHead(200, { "Content-Type": "application/json", "Cache-Control": "no-cache", ...headers }).end(text);
  }
}
