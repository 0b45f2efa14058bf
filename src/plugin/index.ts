import { prefixRegex } from "@rolldown/pluginutils";
import type { Plugin } from "vite";
import { RUNTIME_ID } from "../codegen/module.ts";
import { checkOptions } from "../project/options.ts";
import type { UcdPluginOptions } from "../project/options.ts";
import { endBuild, generateBundle, isFalseAlarm, reportBuild, startBuild } from "./build.ts";
import { PLUGIN_NAME, pluginError } from "../modules/errors.ts";
import { Host } from "./host.ts";
import { NEEDS_REWRITE, PREFIX, RESOLVED_PREFIX } from "../modules/ids.ts";
import { relabelModules } from "./output/library.ts";
import { load, resolveId, transform } from "./module-hooks.ts";
import { relativeUrl } from "./output/url.ts";
import { environmentOptions, hostOfMainBuild } from "./vite-config.ts";

/** A plugin for Vite, Rolldown and Rollup. Its type names none of them, so that it needs none installed. */
export interface UcdPlugin {
  name: string;
  api: { options: UcdPluginOptions };
}

/** Serves `virtual:ucd/<version>/<Property>` as packed lookup tables, in Vite and Rolldown. */
export function ucdPlugin(options: UcdPluginOptions = {}): UcdPlugin {
  try {
    checkOptions(options);
  } catch (error) {
    throw pluginError(error);
  }
  let host = new Host(options);
  let givenRoot: string | undefined;

  const plugin: Plugin & UcdPlugin = {
    name: PLUGIN_NAME,
    api: { options, host },
    // After the plugins that turn components into scripts, wherever they are listed.
    enforce: "post",
    sharedDuringBuild: true,

    config(config) {
      givenRoot = config.root;
      return { worker: { plugins: () => [ucdPlugin(options)] } };
    },
    configEnvironment: (name, config) => environmentOptions(name, config, givenRoot),
    configResolved(config) {
      host = hostOfMainBuild(config) ?? host;
      host.open(config.root);
    },
    async configureServer(server) {
      const { DevServer } = await import("./dev/server.ts");
      host.dev = new DevServer(server, host.project);
    },
    watchChange: (path) => host.dev?.fileChanged(path).then(() => host.dev?.updateTypes()),
    hotUpdate(update) {
      return host.dev?.hotUpdate(this.environment, update);
    },

    buildStart({ cwd }) {
      return startBuild(this, host, cwd);
    },
    resolveId: {
      filter: { id: [prefixRegex(PREFIX), prefixRegex(RUNTIME_ID)] },
      handler(source, importer, flags) {
        return resolveId(this, host, source, importer, "scan" in flags && flags.scan === true);
      },
    },
    load: {
      filter: { id: [prefixRegex(RESOLVED_PREFIX), prefixRegex(`\0${RUNTIME_ID}`)] },
      handler(id) {
        return load(this, host, id);
      },
    },
    transform: {
      filter: { code: NEEDS_REWRITE },
      handler(code, id) {
        return transform(this, host, code, id);
      },
    },
    buildEnd(error) {
      return endBuild(this, host, error);
    },

    resolveFileUrl: {
      order: "pre",
      handler: (file) => (file.moduleId.startsWith(RESOLVED_PREFIX) ? relativeUrl(file) : null),
    },
    renderChunk: { filter: { code: "\\0virtual:ucd" }, handler: relabelModules },
    generateBundle(_options, bundle) {
      return generateBundle(this, host, bundle);
    },
    onLog: (_level, log) => !isFalseAlarm(host, log),
    closeBundle() {
      reportBuild(this, host);
    },
    closeWatcher: () => host.stopWatching(),
  };
  return plugin;
}
