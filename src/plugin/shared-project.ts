import type { Module } from "../modules/module.ts";
import type { ResolvedOptions } from "../project/options.ts";
import { Project } from "../project/project.ts";
import { consoleLogger } from "../support/logger.ts";
import type { Logger } from "../support/logger.ts";

/** What all builds and dev servers on one root share, so that each route runs once and there is one lock. */
export class SharedProject {
  readonly project: Project;
  /** Modules that an earlier build has counted. Later ones take them from memory. */
  readonly counted: WeakSet<Module> = new WeakSet();
  /** The texts of assets in dev, by URL path. A page may get a URL from one server, and ask another for it. */
  readonly served: Map<string, string> = new Map();
  /** That of the host that began last. */
  logger: Logger = consoleLogger;
  /** Counts changes of files. `Project.refresh` tells only its first caller of one, and every watcher must know. */
  revision = 0;
  /** Counts the times that the project has forgotten its results, and with them which files they came from. */
  generation = 0;
  /** The environments of the current build. */
  readonly #begun = new Set<string>();

  constructor(options: ResolvedOptions) {
    const forward =
      (level: keyof Logger): Logger[keyof Logger] =>
      (message, meta) =>
        this.logger[level](message, meta);
    const logger = { debug: forward("debug"), info: forward("info"), warn: forward("warn"), error: forward("error") };
    this.project = new Project(options, { logger });
  }

  /**
   * For the start of a build. Results that can't be shown to be pure serve all of one build's environments, and no
   * later build. Forgetting them is no change of a file, so it gives no watcher a reason to build.
   */
  async begin(environment: string): Promise<void> {
    const rebuild = this.#begun.has(environment);
    if (rebuild) this.#begun.clear();
    this.#begun.add(environment);
    const { revision } = this;
    await this.refresh();
    if (rebuild && revision === this.revision && (await this.project.refresh({ rebuild }))) this.generation++;
  }

  async refresh(): Promise<void> {
    if (!(await this.project.refresh())) return;
    this.revision++;
    this.generation++;
  }
}
