import { resolve } from "node:path";
import type { EnvironmentOptions, ResolvedConfig } from "vite";
import { PLUGIN_NAME } from "../modules/errors.ts";
import type { Host } from "./host.ts";
import { PREFIX } from "../modules/ids.ts";

/** Vite bundles each worker apart, with plugins of its own. */
export function hostOfMainBuild(config: ResolvedConfig): Host | undefined {
  const { mainConfig } = config as { mainConfig?: ResolvedConfig | null };
  return mainConfig?.plugins.find(({ name }) => name === PLUGIN_NAME)?.api.host;
}

/** Lets dependencies import the plugin's ids. */
export async function environmentOptions(
  name: string,
  config: EnvironmentOptions,
  root = ".",
): Promise<EnvironmentOptions> {
  // Pre-bundling then leaves the ids in place, for the dev server to resolve.
  const optimizeDeps = { exclude: [PREFIX.slice(0, -1)] };
  const isServer = (config.consumer ?? (name === "client" ? "client" : "server")) === "server";
  if (!isServer || config.resolve?.noExternal === true) return { optimizeDeps };
  // Node can't load the ids, so these packages must go through Vite.
  const { findDependents } = await import("./dependents.ts");
  const noExternal = findDependents(resolve(root));
  return noExternal.length > 0 ? { optimizeDeps, resolve: { noExternal } } : { optimizeDeps };
}
