import { existsSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { ConfigExport } from "rolldown";
import { tryResolve } from "../loader/rolldown.ts";
import { messageOf } from "../support/errors.ts";
import { checkOptions, resolveOptions } from "../project/options.ts";
import type { ResolvedOptions } from "../project/options.ts";
import { displayPath } from "../support/paths.ts";
import { configsIn, projectsAround } from "./find-project.ts";
import type { Flags } from "./flags.ts";
import { asUsage, UsageError, warn } from "./output.ts";

/** What Vite's and Rolldown's configs have to say here. */
interface Config {
  root?: string;
  cwd?: string;
  plugins?: unknown;
  build?: { rolldownOptions?: { plugins?: unknown }; rollupOptions?: { plugins?: unknown } };
}

interface FoundPlugin {
  options: unknown;
  root: string;
}

/** The options that a build in the project's folder would give the plugin. */
export async function loadOptions(flags: Flags): Promise<ResolvedOptions> {
  const [root, named] = [flags.text("root"), flags.text("config")];
  if (flags.has("offline") && flags.has("online")) throw new UsageError("Pass --offline or --online, not both");
  if (root !== undefined && !statSync(root, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`--root names ${root}, which is no folder`);
  }
  if (named !== undefined && !existsSync(named)) throw new UsageError(`--config names ${named}, which doesn't exist`);
  const mode = flags.text("mode") ?? "production";
  // With --root, the config is loaded from the current folder, as by `vite build <root>`.
  const [home = process.cwd(), ...above] = root === undefined ? projectsAround(process.cwd()) : [];
  const files = named === undefined ? configsIn(resolve(root ?? home)) : [resolve(named)];

  let plugin = await firstPlugin(files, home, mode);
  if (!plugin && named !== undefined) throw new UsageError(`${named} has no ucdPlugin() among its plugins`);
  if (!plugin && files.length > 0) {
    const shown = files.map((file) => displayPath(process.cwd(), file));
    warn(`There is no ucdPlugin() in ${shown.join(" or ")}, so the default options apply.`);
  }
  // A folder that has only a lock may be the `root` of a config further up.
  for (const folder of files.length === 0 ? above : []) {
    const outer = plugin ?? (await firstPlugin(configsIn(folder), folder, mode));
    if (outer?.root === home) plugin = outer;
  }

  const options = plugin?.options ?? {};
  const resolved = asUsage(() => {
    checkOptions(options);
    return resolveOptions(options, root ?? plugin?.root ?? home);
  });
  return { ...resolved, offline: flags.has("offline") || (resolved.offline && !flags.has("online")) };
}

/** Loads configs with `folder` as the current one, since they may count paths from there. */
async function firstPlugin(files: string[], folder: string, mode: string): Promise<FoundPlugin | undefined> {
  const cwd = process.cwd();
  let plugin: FoundPlugin | undefined;
  process.chdir(folder);
  try {
    for (const file of files) plugin ??= await pluginIn(file, mode);
    return plugin;
  } finally {
    process.chdir(cwd);
  }
}

async function pluginIn(file: string, mode: string): Promise<FoundPlugin | undefined> {
  try {
    for (const config of await loadConfigs(file, mode)) {
      const { rolldownOptions, rollupOptions } = config.build ?? {};
      const plugins = await flatten([config.plugins, rolldownOptions?.plugins, rollupOptions?.plugins]);
      const ours = plugins.find(({ name, api }) => name === "vite-plugin-ucd" && api);
      if (ours) return { options: ours.api!.options, root: resolve(config.root ?? config.cwd ?? ".") };
    }
    return undefined;
  } catch (error) {
    // Rolldown wraps the reason in an error that says nothing.
    const { cause } = Object(error) as Error;
    const reason = /while loading config/.test(messageOf(error)) && cause ? cause : error;
    const text = messageOf(reason).replace("[vite-plugin-ucd] ", "");
    throw new UsageError(`Could not load ${displayPath(process.cwd(), file)}: ${text}`, { cause: error });
  }
}

/** Loads a config as its bundler does, with the project's own copy of that. Rolldown's may be a list of configs. */
async function loadConfigs(file: string, mode: string): Promise<Config[]> {
  const locate = (name: string): string | undefined => tryResolve(name, file) ?? tryResolve(name, import.meta.url);
  const load = async <Module>(name: string): Promise<Module> => {
    const path = locate(name);
    if (!path) throw new Error(`it takes "${name}", which is not installed`);
    return import(pathToFileURL(path).href);
  };
  if (/rolldown/i.test(basename(file)) || (!/vite/i.test(basename(file)) && !locate("vite"))) {
    const exported: ConfigExport = /\.[cm]?js$/.test(file)
      ? await (
          await import(pathToFileURL(file).href)
        ).default
      : await (await load<typeof import("rolldown/config")>("rolldown/config")).loadConfig(file);
    return [await (typeof exported === "function" ? exported({}) : exported)].flat();
  }
  // As `vite build` does before it loads a config.
  process.env.NODE_ENV ||= "production";
  const { loadConfigFromFile } = await load<typeof import("vite")>("vite");
  const environment = { command: "build" as const, mode, isSsrBuild: false, isPreview: false };
  return [(await loadConfigFromFile(environment, file, undefined, "silent"))!.config];
}

/** A list of plugins may hold lists, promises and falsy values, to any depth. */
async function flatten(option: unknown): Promise<{ name?: string; api?: { options?: unknown } }[]> {
  const value = await option;
  if (Array.isArray(value)) return (await Promise.all(value.map(flatten))).flat();
  return value ? [value] : [];
}
