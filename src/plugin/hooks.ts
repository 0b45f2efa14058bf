import { prefixRegex } from "@rolldown/pluginutils";
import type { Plugin } from "vite";
import { PLUGIN_NAME } from "../modules/errors.ts";
import { NEEDS_REWRITE, PREFIX, RESOLVED_PREFIX } from "../modules/ids.ts";
import { endBuild, generateBundle, isFalseAlarm, reportBuild, startBuild } from "./build.ts";
import { Host } from "./host.ts";
import type { Context } from "./host.ts";
import type { Hosts } from "./hosts.ts";
import { inputOptions } from "./input-options.ts";
import { bundlerLogger } from "./logger.ts";
import { load, resolveId, transform } from "./module-hooks.ts";
import { NEEDS_RENDER, renderChunk } from "./output/render.ts";
import { dependencyOptions } from "./vite-config.ts";
import { configureVitest } from "./vitest.ts";
import type { VitestHooks } from "./vitest.ts";

// Rollup before 4.38 ignores a hook's filter, so each handler tests it again.
const SOURCES = prefixRegex(PREFIX);
const IDS = prefixRegex(RESOLVED_PREFIX);

/** The plugin's hooks. Each finds its host, and leaves the work to another file. `order` is for those that edit code. */
export function createPlugin(hosts: Hosts, order?: "post"): Plugin {
  /** The host outside Vite. */
  let bundler: Host | undefined;
  const hostOf = ({ environment }: Pick<Context, "environment">): Host =>
    environment ? hosts.ofVite(environment.getTopLevelConfig()) : (bundler ??= new Host(hosts.sharedAt(".")));

  const plugin: Plugin & VitestHooks = {
    name: PLUGIN_NAME,
    api: { options: hosts.options, hosts },
    // After the plugins that turn components into scripts, wherever they are listed.
    enforce: "post",
    sharedDuringBuild: true,

    config: {
      order: "post",
      handler: async (config, { command }) => ({
        worker: { plugins: () => [createPlugin(hosts)] },
        ...(await dependencyOptions(config, command)),
      }),
    },
    // Pre-bundling then leaves the ids in place, for the dev server to resolve.
    configEnvironment: () => ({ optimizeDeps: { exclude: [PREFIX.slice(0, -1)] } }),
    async configureServer(server) {
      (await hosts.ofVite(server.config).dev()).attach(server);
    },
    configureVitest: (context) => configureVitest(context, hosts),
    async watchChange(path) {
      if (this.environment?.mode === "dev") await (await hostOf(this).dev()).fileChanged(path);
    },
    async hotUpdate(update) {
      return (await hostOf(this).dev()).hotUpdate(this.environment, update);
    },

    options: (input) => inputOptions(input, plugin, () => createPlugin(hosts, order)),
    buildStart({ cwd = "." }) {
      if (!this.environment) {
        const shared = hosts.sharedAt(cwd);
        shared.logger = bundlerLogger(this);
        if (bundler?.shared !== shared) bundler = new Host(shared);
      }
      return startBuild(this, hostOf(this));
    },
    resolveId: {
      filter: { id: SOURCES },
      handler(source, importer, flags) {
        const isScan = "scan" in flags && flags.scan === true;
        return SOURCES.test(source) ? resolveId(this, hostOf(this), source, importer, isScan) : null;
      },
    },
    load: {
      filter: { id: IDS },
      handler(id) {
        return IDS.test(id) ? load(this, hostOf(this), id) : null;
      },
    },
    transform: {
      order,
      filter: { code: NEEDS_REWRITE },
      handler(code, id) {
        return NEEDS_REWRITE.test(code) ? transform(this, hostOf(this), code, id) : null;
      },
    },
    buildEnd(error) {
      return endBuild(this, hostOf(this), error);
    },

    renderChunk: {
      order,
      filter: { code: NEEDS_RENDER },
      handler(code, chunk, output) {
        return NEEDS_RENDER.test(code) ? renderChunk(this, code, chunk, output) : null;
      },
    },
    generateBundle(output, bundle, isWrite) {
      return generateBundle(this, hostOf(this), bundle, isWrite ? output : undefined);
    },
    onLog(_level, log) {
      return log.code !== "FILE_NAME_CONFLICT" || !isFalseAlarm(hostOf(this), log);
    },
    closeBundle() {
      reportBuild(this, hostOf(this));
    },
    closeWatcher() {
      hostOf(this).stopWatching();
    },
  };
  return plugin;
}
