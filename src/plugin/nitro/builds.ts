import { posix } from "node:path";
import type { Plugin } from "vite";
import { PLUGIN_NAME } from "../../modules/errors.ts";
import { PREFIX, RESOLVED_PREFIX } from "../../modules/ids.ts";
import { loadModule } from "../../modules/module.ts";
import { publicPath } from "../dev/assets.ts";
import { createPlugin } from "../hooks.ts";
import type { Hosts } from "../hosts.ts";
import type { SharedProject } from "../shared-project.ts";
import type { PublicFiles } from "./public-files.ts";
import type { Nitro } from "../nuxt/types.ts";

/** Marks an id that is left external on purpose. */
const LEFT = "ucd-for-nitro:";

/** Nitro bundles Vite's server build again, and takes none of its assets along. So it resolves their URLs itself. */
export function leaveUrlsToNitro(): Plugin {
  return {
    name: `${PLUGIN_NAME}:leave-urls`,
    apply: "build",
    enforce: "pre",
    applyToEnvironment: ({ config }) => config.consumer === "server",
    resolveId: {
      filter: { id: new RegExp(`^${PREFIX}.*[?&](?:url|href)\\b`) },
      handler: (source) => ({ id: LEFT + source, external: true, moduleSideEffects: false }),
    },
  };
}

/** For the front of Nitro's Rollup plugins, as a later one takes every id that it doesn't know for a package. */
export function nitroPlugins(hosts: Hosts, shared: SharedProject, nitro: Nitro, files: PublicFiles): Plugin[] {
  const urls: Plugin = {
    name: `${PLUGIN_NAME}:nitro`,
    resolveId(source, importer) {
      return source.startsWith(LEFT) ? this.resolve(source.slice(LEFT.length), importer) : null;
    },
    async load(id) {
      // The plugin's own hook reports a module that fails.
      const module = id.startsWith(RESOLVED_PREFIX) && (await loadModule(shared.project, id).catch(() => undefined));
      if (!module || !module.isPublic) return null;
      const asset = await module.assets.at(-1)!.read();
      const path = nitro.options.dev ? posix.join(files.folder, await publicPath(shared, asset)) : files.pathOf(asset);
      // The base may be set as the server starts.
      return `import { useRuntimeConfig } from "nitropack/runtime/config";
const { app } = useRuntimeConfig();
export default (app.cdnURL || app.baseURL).replace(/\\/?$/, "/") + ${JSON.stringify(path)};\n`;
    },
    renderChunk: (code, chunk) => files.addToIndex(nitro, code, chunk),
    writeBundle: () => files.write(),
  };
  // Nitro's plugins compile TypeScript, which Rollup can't parse, and replace `import.meta.url` with the entry's.
  return [urls, createPlugin(hosts, "post")];
}
