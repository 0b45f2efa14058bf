import type { InputOptions, RolldownPluginOption } from "rolldown";
import { RESOLVED_PREFIX } from "../modules/ids.ts";

async function flatten(option: RolldownPluginOption): Promise<RolldownPluginOption[]> {
  const value = await option;
  return Array.isArray(value) ? (await Promise.all(value.map(flatten))).flat() : [value];
}

const takesOurs = (item: unknown): item is RegExp => item instanceof RegExp && RESOLVED_PREFIX.search(item) >= 0;

/** The options of one build of Rolldown or Rollup, or nothing if they need no change. */
export async function inputOptions(
  input: InputOptions,
  plugin: RolldownPluginOption,
  renew: () => RolldownPluginOption,
): Promise<InputOptions | null> {
  const changes: InputOptions = {};
  // A hook can't tell which build calls it, so each build gets hooks of its own. Under Vite, the list has a copy.
  const plugins = await flatten(input.plugins);
  if (plugins.includes(plugin)) changes.plugins = plugins.map((each) => (each === plugin ? renew() : each));

  // A pattern for bare ids is also tried on resolved ones, and would take the plugin's for packages.
  const external = typeof input.external === "function" ? [] : [input.external ?? []].flat();
  if (external.some(takesOurs)) {
    changes.external = external.map((item) =>
      takesOurs(item) ? new RegExp(`^(?!\\x00virtual:ucd)[^]*?(?:${item.source})`, item.flags) : item,
    );
  }
  return Object.keys(changes).length > 0 ? { ...input, ...changes } : null;
}
