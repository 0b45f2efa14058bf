import { resolve } from "node:path";
import type { DevEnvironment, EnvironmentModuleNode, HotUpdateOptions, ResolvedConfig, ViteDevServer } from "vite";
import { stampOf } from "../../project/observations.ts";
import type { Project } from "../../project/project.ts";
import { DevAssets } from "./assets.ts";
import { pluginError } from "../../modules/errors.ts";
import { serveInspector } from "../inspector/index.ts";
import type { SharedProject } from "../shared-project.ts";
import { Outcomes } from "./outcomes.ts";
import type { Changes } from "./outcomes.ts";
import { concerns, isWithin } from "./watched.ts";

/** Twice the time for which Vite's watcher drops further changes to a file. */
const SETTLE_MS = 100;

function modulesOf({ moduleGraph }: DevEnvironment, ids: readonly string[]): EnvironmentModuleNode[] {
  return ids.flatMap((id) => [moduleGraph.getModuleById(id) ?? [], ...(moduleGraph.getModulesByFile(id) ?? [])].flat());
}

/** All that the plugin adds to a dev server. Builds never load this file. */
export class DevServer {
  readonly assets: DevAssets;
  readonly #config: ResolvedConfig;
  readonly #shared: SharedProject;
  readonly #project: Project;
  readonly #outcomes = new Outcomes();
  readonly #watched = new Set<string>();
  /** What the latest event of each file made stale, from `fileChanged` for `hotUpdate`. */
  readonly #changes = new Map<string, Changes>();
  readonly #settling = new Map<string, NodeJS.Timeout>();
  #server: ViteDevServer | undefined;
  /** The project's, when this server's modules were last compared with it. */
  #generation: number;

  constructor(config: ResolvedConfig, shared: SharedProject) {
    this.#config = config;
    this.#shared = shared;
    this.#project = shared.project;
    this.#generation = shared.generation;
    this.assets = new DevAssets(config, shared);
  }

  attach(server: ViteDevServer): void {
    this.#server = server;
    this.assets.serve(server);
    serveInspector(server, this.#project);
    this.#watch();
    this.#updateTypes();
  }

  /** Whether Vite calls `hotUpdate`. It doesn't under Vitest, or when it bundles in dev. */
  get sendsUpdates(): boolean {
    const { server, experimental } = this.#config;
    return server.hmr !== false && !experimental.bundledDev;
  }

  /** Runs a step in the making of a module, and again after each change, to see whether the module still holds. */
  async track<Result>(
    { id, step }: { id: string | undefined; step: string },
    task: () => Promise<Result>,
  ): Promise<Result> {
    try {
      return await (id === undefined ? task() : this.#outcomes.record(id, step, task));
    } finally {
      this.#watch();
      this.#updateTypes();
    }
  }

  /** In the background, since no module waits for its types. */
  #updateTypes(): void {
    if (!this.#project.options.dts) return;
    import("../../modules/dts/write.ts")
      .then(({ writeDeclarations }) => writeDeclarations(this.#project))
      .then(() => this.#project.finish())
      .catch((error: unknown) => this.#config.logger.warnOnce(pluginError(error).message));
  }

  async fileChanged(file: string): Promise<void> {
    await this.#invalidate(file);
    this.#updateTypes();
  }

  async #invalidate(file: string): Promise<void> {
    this.#changes.delete(file);
    this.#outcomes.forget(file);
    // Any file may be the one that a broken pipeline lacked.
    if (!concerns(this.#project, file) && !this.#outcomes.hasFailure && this.#generation === this.#shared.generation)
      return;
    this.#lookAgain(file);
    await this.#shared.refresh();
    const { generation } = this.#shared;
    const onlyFailures = generation === this.#generation;
    this.#generation = generation;
    const changes = await this.#outcomes.compare({ onlyFailures });
    this.#watch();
    if (changes.ids.length === 0) return;
    this.#changes.set(file, changes);
    // Also where no hot update follows.
    for (const environment of Object.values(this.#server?.environments ?? {}))
      for (const module of modulesOf(environment, changes.ids)) environment.moduleGraph.invalidateModule(module);
  }

  hotUpdate(
    environment: DevEnvironment,
    { file, modules, timestamp }: HotUpdateOptions,
  ): EnvironmentModuleNode[] | void {
    const changes = this.#changes.get(file);
    if (!changes) return;
    const all = [...new Set([...modules, ...modulesOf(environment, changes.ids)])];
    if (!changes.hadFailure || all.length === 0) return all;
    // A module that failed never ran, so nothing is there to accept its update.
    for (const module of all) environment.moduleGraph.invalidateModule(module, new Set(), timestamp, true);
    environment.hot.send({ type: "full-reload" });
    return [];
  }

  /** A save empties a file and then fills it. If only the first step is reported, this reports the second. */
  #lookAgain(file: string): void {
    const stamp = stampOf(file);
    const look = (): void => {
      this.#settling.delete(file);
      if (![stamp, "absent"].includes(stampOf(file))) this.#server?.watcher.emit("change", file);
    };
    clearTimeout(this.#settling.get(file));
    this.#settling.set(file, setTimeout(look, SETTLE_MS).unref());
  }

  /** Vite watches its root by itself, but the project's root, sources and pipelines may lie outside. */
  #watch(): void {
    if (!this.#server) return;
    const { root, storeDir } = this.#project.options;
    const paths = [root, storeDir, ...this.#project.watchPaths];
    const fresh = paths.filter((path) => !this.#watched.has(path) && !isWithin(resolve(this.#config.root), path));
    for (const path of fresh) this.#watched.add(path);
    if (fresh.length > 0) this.#server.watcher.add(fresh);
  }
}
