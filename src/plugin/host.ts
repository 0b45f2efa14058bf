import type { PluginContext } from "rolldown";
import type { Environment, ResolvedConfig } from "vite";
import { pluginError } from "../modules/errors.ts";
import type { Module } from "../modules/module.ts";
import type { Project } from "../project/project.ts";
import { memo } from "../support/memo.ts";
import type { BuildWatcher } from "./dev/build-watcher.ts";
import type { DevServer } from "./dev/server.ts";
import { kindOf } from "./dev/watched.ts";
import type { Summary } from "./output/summary.ts";
import type { SharedProject } from "./shared-project.ts";

/** The `this` of a hook. Only Vite has environments. */
export type Context = Omit<PluginContext, "environment"> & { environment?: Environment };

/** What one build's hooks hand on to its later ones. */
export interface Build {
  /** What the `assets` globs match. */
  globbed: Module[];
  /** The texts of the assets that Vite will drop, though the manifest or `?url` needs them. */
  dropped: Set<string>;
  summary?: Summary;
}

export function isServing({ environment }: Context): boolean {
  return environment?.config.command === "serve";
}

export function isWorker({ environment }: Context): boolean {
  return environment?.config.isWorker === true;
}

/** The state of one dev server, or of one bundler's builds, with their workers. */
export class Host {
  readonly shared: SharedProject;
  readonly project: Project;
  watcher: BuildWatcher | undefined;
  /** Vitest runs even the client's modules in Node, unless it has a browser. */
  runsInNode = false;
  /** The file names of assets that were emitted again, after Vite dropped them. */
  readonly restored: Set<string> = new Set();
  readonly #config: ResolvedConfig | undefined;
  readonly #builds = new WeakMap<object, Build>();
  #dev: Promise<DevServer> | undefined;

  constructor(shared: SharedProject, config?: ResolvedConfig) {
    this.shared = shared;
    this.project = shared.project;
    this.#config = config;
  }

  /** Made at the first need, as another plugin may run modules before this one's `configureServer`. */
  dev(): Promise<DevServer> {
    return (this.#dev ??= import("./dev/server.ts").then(({ DevServer }) => new DevServer(this.#config!, this.shared)));
  }

  buildOf({ environment }: Context): Build {
    return memo(this.#builds, environment ?? this, () => ({ globbed: [], dropped: new Set<string>() }));
  }

  /** Runs a task, and gives its failure the form that users see. */
  async guard<Result>(task: () => Promise<Result>, importer?: string): Promise<Result> {
    try {
      return await task();
    } catch (error) {
      throw pluginError(error, { root: this.project.options.root, importer });
    }
  }

  /** Names the files that results depend on. Folders are left out: a host would watch all below them, its output too. */
  addWatchFiles(context: Context): void {
    for (const path of this.project.watchPaths) if (kindOf(path) === "file") context.addWatchFile(path);
    if (this.watcher) context.addWatchFile(this.watcher.signalFile);
  }

  stopWatching(): void {
    this.watcher?.close();
    this.watcher = undefined;
  }
}
