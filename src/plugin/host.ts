import { resolve } from "node:path";
import type { PluginContext } from "rolldown";
import type { Environment } from "vite";
import { memo } from "../support/memo.ts";
import { resolveOptions } from "../project/options.ts";
import type { UcdPluginOptions } from "../project/options.ts";
import { Project } from "../project/project.ts";
import type { Provenance } from "../project/properties.ts";
import type { BuildWatcher } from "./dev/build-watcher.ts";
import type { DevServer } from "./dev/server.ts";
import { pluginError } from "../modules/errors.ts";
import type { Request } from "../modules/ids.ts";
import type { Summary } from "./output/summary.ts";
import { kindOf } from "./dev/watched.ts";

/** The `this` of a hook. Only Vite has environments. */
export type Context = Omit<PluginContext, "environment"> & { environment?: Environment };

/** What one build's hooks hand on to its later ones. */
export interface Build {
  /** What the `assets` globs match. */
  globbed: Request[];
  /** The texts of the assets that Vite will drop, though `?url` needs them. */
  dropped: Set<string>;
  summary?: Summary;
}

export function isServing({ environment }: Context): boolean {
  return environment?.config.command === "serve";
}

export function isWorker({ environment }: Context): boolean {
  return environment?.config.isWorker === true;
}

/** The plugin's state, which all environments and workers share, so that each route runs once. */
export class Host {
  project!: Project;
  dev: DevServer | undefined;
  watcher: BuildWatcher | undefined;
  /** Results that an earlier build has counted. Later ones take them from memory. */
  readonly counted: WeakSet<Provenance> = new WeakSet();
  /** The file names of assets that were emitted again, after Vite dropped them. */
  readonly restored: Set<string> = new Set();
  readonly #options: UcdPluginOptions;
  readonly #builds = new WeakMap<object, Build>();

  constructor(options: UcdPluginOptions) {
    this.#options = options;
  }

  open(root: string): void {
    if (this.project?.options.root !== resolve(root)) this.project = new Project(resolveOptions(this.#options, root));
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
