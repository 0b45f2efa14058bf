import { resolve } from "node:path";
import type { ResolvedConfig } from "vite";
import { PLUGIN_NAME, pluginError } from "../modules/errors.ts";
import { checkOptions, resolveOptions } from "../project/options.ts";
import type { UcdPluginOptions } from "../project/options.ts";
import { memo } from "../support/memo.ts";
import { Host } from "./host.ts";
import { viteLogger } from "./logger.ts";
import { SharedProject } from "./shared-project.ts";

/** Finds the state for a hook. One plugin object may serve many roots, and many servers and builds on each. */
export class Hosts {
  readonly options: UcdPluginOptions;
  readonly #root: string | undefined;
  readonly #projects = new Map<string, SharedProject>();
  readonly #byConfig = new WeakMap<ResolvedConfig, Host>();

  /** `root` is the project's, where a framework gives its bundlers another. */
  constructor(options: UcdPluginOptions, root?: string) {
    try {
      checkOptions(options);
    } catch (error) {
      throw pluginError(error);
    }
    this.options = options;
    this.#root = root;
  }

  sharedAt(folder: string): SharedProject {
    const root = resolve(this.#root ?? folder);
    return memo(this.#projects, root, () => new SharedProject(resolveOptions(this.options, root)));
  }

  ofVite(config: ResolvedConfig): Host {
    return memo(this.#byConfig, config, () => {
      // Vite bundles each worker apart, with a config and plugins of its own.
      const { mainConfig } = config as { mainConfig?: ResolvedConfig | null };
      const main: Hosts | undefined = mainConfig?.plugins.find(({ name }) => name === PLUGIN_NAME)?.api.hosts;
      if (main) return main.ofVite(mainConfig!);
      const shared = this.sharedAt(config.root);
      shared.logger = viteLogger(config);
      return new Host(shared, config);
    });
  }
}
