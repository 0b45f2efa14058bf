import { resolve } from "node:path";
import type { UserConfig } from "vite";

/** Node can't load the plugin's ids, so on a server the packages that import them must go through Vite. */
export async function dependencyOptions(config: UserConfig, command: string): Promise<UserConfig> {
  const environments = Object.keys(config.environments ?? {});
  const hasServer =
    command === "serve" || config.ssr || config.build?.ssr || environments.some((name) => name !== "client");
  if (!hasServer || config.resolve?.noExternal === true) return {};
  const { findDependents } = await import("./dependents.ts");
  const noExternal = findDependents(resolve(config.root ?? "."));
  // Every environment inherits this.
  return noExternal.length > 0 ? { resolve: { noExternal } } : {};
}
