import type { EnvironmentOptions, Plugin, ResolvedConfig } from "vite";
import { PLUGIN_NAME } from "../../modules/errors.ts";
import { Hosts } from "../hosts.ts";
import type { PluginsFor, Site } from "./builds.ts";
import type { Nitro } from "./types.ts";

/** Nitro 3's Vite plugin calls `nitro.setup` of every other plugin, before any environment is configured. */
export function asNitroModule(plugin: Plugin, hosts: Hosts): Plugin {
  let pluginsFor: PluginsFor | undefined;
  let site: Site;
  const configureEnvironment = plugin.configEnvironment as () => EnvironmentOptions;
  const additions: Partial<Plugin> & { nitro: object } = {
    nitro: {
      name: PLUGIN_NAME,
      async setup(nitro: Nitro) {
        pluginsFor = (await import("./builds.ts")).joinNitro(nitro, hosts, () => site, { isInVite: true });
      },
    },
    configEnvironment(name, { consumer = name === "client" ? "client" : "server" }) {
      const plugins = pluginsFor?.(name, consumer);
      return { ...configureEnvironment(), ...(plugins && { build: { rollupOptions: { plugins } } }) };
    },
    configResolved({ root, base, environments }: ResolvedConfig) {
      if (!pluginsFor) return;
      site = { hosts: new Hosts(hosts.options, root), folder: environments.client!.build.assetsDir, base };
    },
  };
  return Object.assign(plugin, additions);
}
