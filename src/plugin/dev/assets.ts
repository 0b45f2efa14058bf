import type { ServerResponse } from "node:http";
import { join, posix } from "node:path";
import { pathToFileURL } from "node:url";
import type { ResolvedConfig, ViteDevServer } from "vite";
import { writeIfChanged } from "../../fs/atomic.ts";
import type { Asset } from "../../modules/assets.ts";
import { pluginError } from "../../modules/errors.ts";
import { isImportedByOurs, RESOLVED_PREFIX } from "../../modules/ids.ts";
import { loadModule } from "../../modules/module.ts";
import { assetsFor, manifestOf } from "../../modules/records.ts";
import { sha256 } from "../../support/hash.ts";
import type { SharedProject } from "../shared-project.ts";

function pathOf(asset: Asset): string {
  return `@ucd/${sha256(asset.source).slice(0, 8)}/${"name" in asset ? asset.name : posix.basename(asset.fileName)}`;
}

async function write(folder: string, asset: Asset): Promise<URL> {
  const file = join(folder, pathOf(asset));
  await writeIfChanged(file, asset.source);
  return pathToFileURL(file);
}

/**
 * The path for `?href`, below a dev server's base, the same from every server on the root. It names a real file, as
 * Vite's own do: SvelteKit's `fetch` reads such a path from the disk, and asks no middleware.
 */
export async function publicPath({ project, served }: SharedProject, asset: Asset): Promise<string> {
  const { root, cacheDir } = project.options;
  const path = `@fs${(await write(cacheDir || join(root, "node_modules/.vite"), asset)).pathname}`;
  served.set(path, asset.source);
  return path;
}

/** Stands in for the files that a build emits, as a dev server emits none. */
export class DevAssets {
  readonly #config: ResolvedConfig;
  readonly #shared: SharedProject;

  constructor(config: ResolvedConfig, shared: SharedProject) {
    this.#config = config;
    this.#shared = shared;
  }

  serve(server: ViteDevServer): void {
    const { base } = this.#config;
    const { manifest } = this.#shared.project.options;
    server.middlewares.use((request, response, next) => {
      const url = request.url!.split("?", 1)[0]!;
      // A server that mounts Vite under the base has taken it off already.
      const path = url.slice(url.startsWith(base) ? base.length : 1);
      const text = this.#shared.served.get(path);
      if (text !== undefined) this.#send(response, text);
      else if (manifest === false || path !== encodeURI(`${manifest}manifest.json`)) next();
      else
        this.#manifest(server).then(
          (json) => this.#send(response, json),
          (error) => next(pluginError(error)),
        );
    });
  }

  async href(asset: Asset): Promise<string> {
    return this.#underBase(await publicPath(this.#shared, asset));
  }

  pageUrl(asset: Asset): string {
    return this.#underBase(this.#place(asset));
  }

  async fileUrl(asset: Asset): Promise<string> {
    return (await write(this.#config.cacheDir, asset)).href;
  }

  #underBase(path: string): string {
    return (this.#config.server.origin ?? "") + this.#config.base + path;
  }

  #place(asset: Asset): string {
    const path = encodeURI(pathOf(asset));
    this.#shared.served.set(path, asset.source);
    return path;
  }

  /** Of what has been imported so far, and what the `assets` globs match. */
  async #manifest(server: ViteDevServer): Promise<string> {
    const { project } = this.#shared;
    const ids = [...server.environments.client.moduleGraph.idToModuleMap].flatMap(([id, { importers }]) =>
      id.startsWith(RESOLVED_PREFIX) && !isImportedByOurs([...importers].map((each) => each.id ?? "")) ? id : [],
    );
    const modules = await Promise.all(ids.toSorted().map((id) => loadModule(project, id)));
    if (Array.isArray(project.options.assets)) {
      const { globbedModules } = await import("../../modules/globs.ts");
      modules.push(...(await globbedModules(project, modules)));
    }
    const manifest = manifestOf(await assetsFor(project.options, modules), (asset) => this.#place(asset));
    await project.finish();
    return manifest;
  }

  #send(response: ServerResponse, text: string): void {
    const { headers } = this.#config.server;
    response.writeHead(200, { "Content-Type": "application/json", "Cache-Control": "no-cache", ...headers }).end(text);
  }
}
