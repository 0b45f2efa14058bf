import { join, posix } from "node:path";
import type { Plugin } from "vite";
import { writeIfChanged } from "../../fs/atomic.ts";
import { PLUGIN_NAME } from "../../modules/errors.ts";
import { PREFIX, RESOLVED_PREFIX } from "../../modules/ids.ts";
import { loadModule } from "../../modules/module.ts";
import { publicPath } from "../dev/assets.ts";
import { createPlugin } from "../hooks.ts";
import type { Hosts } from "../hosts.ts";
import { builtUrl } from "../output/url.ts";
import { PublicFiles } from "./public-files.ts";
import { isNitro3 } from "./types.ts";
import type { Nitro } from "./types.ts";

/** Marks an id that is left external on purpose. */
const LEFT = "ucd-for-nitro:";

/** The app that Nitro serves. */
export interface Site {
  /** Fixed to the project's root, for the builds that Vite doesn't make. */
  hosts: Hosts;
  /** Where assets go in the public folder, such as `_nuxt`. */
  folder: string;
  /** Absent under Nuxt, where it may be set as the server starts. */
  base?: string;
}

/** The further plugins for the build of one of Vite's environments. */
export type PluginsFor = (name: string, consumer: "client" | "server") => Plugin[];

/**
 * Serves the ids to all of Nitro's builds, and publishes what server code links to. `isInVite`: its server is Vite's
 * environment `nitro`, which has the plugin of `hosts`. Its prerenderer never is.
 */
export function joinNitro(
  main: Nitro,
  hosts: Hosts,
  site: () => Site,
  { isInVite }: { isInVite: boolean },
): PluginsFor {
  const files = new PublicFiles(main);
  /** The texts of the assets that server code reads by `?url`. */
  const linked = new Set<string>();

  const urlsFor = (nitro: Nitro): Plugin => ({
    name: `${PLUGIN_NAME}:nitro`,
    resolveId(source, importer) {
      return source.startsWith(LEFT) ? this.resolve(source.slice(LEFT.length), importer) : null;
    },
    async load(id) {
      if (!id.startsWith(RESOLVED_PREFIX)) return null;
      const { folder, base } = site();
      const host = this.environment && hosts.ofVite(this.environment.getTopLevelConfig());
      const shared = host?.shared ?? site().hosts.sharedAt(".");
      // The plugin's own hook reports a module that fails.
      const module = await loadModule(shared.project, id).catch(() => undefined);
      if (!module || module.code !== undefined) return null;
      const asset = await module.assets.at(-1)!.read();
      if (!module.isPublic) return void linked.add(asset.source);
      const path = nitro.options.dev
        ? posix.join(".", folder, await publicPath(shared, asset))
        : files.pathOf(asset, folder);
      if (base === undefined) return underNuxtsBase(nitro, path);
      const file = { type: "asset" as const, fileName: path, source: asset.source };
      const url = host ? builtUrl(this, host, file, true) : JSON.stringify(base.replace(/^\.\/$/, "/") + path);
      return `export default ${url};\n`;
    },
    ...files.publishing(nitro),
  });

  // These go first, as a later plugin takes every id that it doesn't know for a package. Nitro's compile TypeScript,
  // which Rollup can't parse, and replace `import.meta.url` with the entry's: so ours edits code after them.
  const extend = (nitro: Nitro): void => {
    const { rollupConfig } = nitro.options;
    const plugins = [urlsFor(nitro), createPlugin(site().hosts, "post"), rollupConfig?.plugins ?? []].flat();
    nitro.options.rollupConfig = { ...rollupConfig, plugins };
  };
  if (!isInVite) extend(main);
  main.hooks.hook("prerender:init", extend);

  return (name, consumer) => {
    if (main.options.dev) return [];
    if (consumer === "client") return [files.notePageBuild(hosts)];
    return name === "nitro" ? [urlsFor(main), keepServerFiles(linked)] : [leaveUrlsToNitro()];
  };
}

function underNuxtsBase(nitro: Nitro, path: string): string {
  return `import { useRuntimeConfig } from "${isNitro3(nitro) ? "nitro/runtime-config" : "nitropack/runtime/config"}";
const { app } = useRuntimeConfig();
export default (app.cdnURL || app.baseURL).replace(/\\/?$/, "/") + ${JSON.stringify(path)};\n`;
}

/** Nitro bundles Vite's server builds again, and takes none of their assets along. So it resolves their URLs itself. */
function leaveUrlsToNitro(): Plugin {
  return {
    name: `${PLUGIN_NAME}:leave-urls`,
    resolveId: {
      filter: { id: new RegExp(`^${PREFIX}.*[?&](?:url|href)\\b`) },
      handler: (source) => ({ id: LEFT + source, external: true, moduleSideEffects: false }),
    },
  };
}

/** Nitro 3 takes other plugins' assets out of its server's bundle, though `?url` leads to them. */
function keepServerFiles(linked: Set<string>): Plugin {
  const files = new Map<string, string>();
  return {
    name: `${PLUGIN_NAME}:server-files`,
    generateBundle(_output, bundle) {
      for (const [path, file] of Object.entries(bundle)) {
        if (file.type === "asset" && linked.has(Buffer.from(file.source).toString()))
          files.set(path, Buffer.from(file.source).toString());
      }
    },
    async writeBundle({ dir }, bundle) {
      for (const [path, text] of files) if (!bundle[path]) await writeIfChanged(join(dir!, path), text);
    },
  };
}
