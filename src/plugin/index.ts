import type { UcdPluginOptions } from "../project/options.ts";
import { createPlugin } from "./hooks.ts";
import { Hosts } from "./hosts.ts";
import { asNitroModule } from "./nitro/module.ts";

/** A plugin for Vite, Rolldown and Rollup. Its type names none of them, so that it needs none installed. */
export interface UcdPlugin {
  name: string;
  api: { options: UcdPluginOptions };
}

/** Serves `virtual:ucd/<version>/<Property>` as packed lookup tables, in Vite and Rolldown. */
export function ucdPlugin(options: UcdPluginOptions = {}): UcdPlugin {
  const hosts = new Hosts(options);
  return asNitroModule(createPlugin(hosts), hosts) as UcdPlugin;
}
