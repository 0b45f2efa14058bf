import { PLUGIN_NAME } from "../../modules/errors.ts";
import type { UcdPluginOptions } from "../../project/options.ts";
import { createPlugin } from "../hooks.ts";
import { Hosts } from "../hosts.ts";
import { joinNitro } from "../nitro/builds.ts";
import type { Nuxt, References } from "./types.ts";

/** Nuxt takes the type of `ucd` in its config from this one. */
interface UcdModule {
  (options: UcdPluginOptions, nuxt: unknown): void;
  getMeta(): Promise<{ name: string; configKey: string }>;
}

function setUp(inline: UcdPluginOptions | undefined, nuxt: Nuxt): void {
  const { rootDir, app, ucd, experimental } = nuxt.options;
  // Vite's root is the folder `app`, and Nitro's bundler has none.
  const hosts = new Hosts({ ...ucd, ...inline }, rootDir);
  const { dts } = hosts.sharedAt(rootDir).project.options;
  const plugins = [createPlugin(hosts)];

  nuxt.hook("vite:extend", ({ config }) => void (config.plugins ??= []).push(plugins));
  nuxt.hook("nitro:init", (nitro) => {
    const site = { hosts, folder: app.buildAssetsDir };
    const pluginsFor = joinNitro(nitro, hosts, () => site, { isInVite: experimental?.nitroViteEnvironment === true });
    plugins.push({
      name: `${PLUGIN_NAME}:nuxt`,
      enforce: "pre",
      applyToEnvironment: ({ name, config }) => pluginsFor(name, config.consumer),
    });
  });

  const addTypes = ({ references, sharedReferences }: References): void => {
    for (const list of [references, sharedReferences])
      list?.push({ types: `${PLUGIN_NAME}/client` }, ...(dts ? [{ path: dts }] : []));
  };
  nuxt.hook("prepare:types", addTypes);
  nuxt.hook("nitro:prepare:types", addTypes);
}

/** Adds the plugin to a Nuxt app's pages and server, and its types to both. Its options go under `ucd`. */
export const ucdModule: UcdModule = Object.assign(
  (options: UcdPluginOptions, nuxt: unknown) => setUp(options, nuxt as Nuxt),
  { getMeta: async () => ({ name: PLUGIN_NAME, configKey: "ucd" }) },
);
