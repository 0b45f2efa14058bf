import { unknownFields } from "../pipeline/fields.ts";
import { normalizeVersion } from "../support/version.ts";
import { consoleLogger } from "../support/logger.ts";
import type { Logger } from "../support/logger.ts";
import { Activity } from "./activity.ts";
import { createProjectCache } from "./cache.ts";
import type { ResultCache } from "./cache.ts";
import { AbsentError } from "../support/errors.ts";
import { Observations } from "./observations.ts";
import { withOfflineAdvice } from "./offline.ts";
import type { ResolvedOptions } from "./options.ts";
import { evaluateAll, isSameCode, PipelineSet } from "./pipelines.ts";
import type { PipelineCode, UserPipeline } from "./pipelines.ts";
import { Properties } from "./engine/properties.ts";
import type { Property, Provenance } from "./engine/properties.ts";
import { routeGraph } from "./engine/route-graph.ts";
import type { RouteNode, RunLog } from "./engine/route-graph.ts";
import type { Runner } from "./engine/runner.ts";
import { checkVersion, wasNeverReleased } from "../ucd/versions.ts";

function warningsOf(pipelines: UserPipeline[] | Error | undefined): string[] {
  return (Array.isArray(pipelines) ? pipelines : []).flatMap(({ definition, origin }) =>
    unknownFields(definition).map((warning) => `${warning}\n  in ${origin}`),
  );
}

/** One project's pipelines, cache and lock, for the plugin and the command line alike. */
export class Project {
  readonly options: ResolvedOptions;
  readonly cache: ResultCache;
  readonly logger: Logger;
  readonly #acceptChanges: boolean;
  readonly #activity: Activity;
  readonly #pipelineSet: PipelineSet;
  #observations = new Observations();
  #runs: RunLog = new Map();
  #code: PipelineCode[] = [];
  #pipelines: UserPipeline[] | Error | undefined;
  #properties: Properties | undefined;
  /** Those whose files are not locked yet, replaced ones too. */
  readonly #unsaved = new Set<Runner>();
  #queue: Promise<unknown> = Promise.resolve();

  /** With `acceptChanges`, files are downloaded again and every change goes into the lock. */
  constructor(options: ResolvedOptions, { acceptChanges = false, logger = consoleLogger } = {}) {
    this.logger = logger;
    this.options = options;
    this.cache = createProjectCache(options.cacheDir);
    this.#acceptChanges = acceptChanges;
    this.#activity = new Activity(options.onEvent);
    this.#pipelineSet = new PipelineSet(options);
  }

  /** The files and folders on disk that results so far depend on. */
  get watchPaths(): string[] {
    return [...new Set([...this.#pipelineSet.watchPaths, ...this.#observations.paths])];
  }

  /**
   * Loads the pipelines, and forgets all results if a pipeline or a data file changed. Tells whether one did.
   * It reads no UCD data, and never rejects: a broken pipeline fails whatever is asked for next.
   *
   * `rebuild` marks the start of a further build, which reuses nothing of the user's code but what the cache vouches for.
   */
  refresh({ rebuild = false } = {}): Promise<boolean> {
    return this.#enqueue(async () => {
      const before = this.#pipelines;
      const code = await this.#pipelineSet.find().catch((error: unknown) => error as Error);
      if (Array.isArray(before) && Array.isArray(code) && isSameCode(code, this.#code)) {
        const hasOwnCode = code.length > 0 || this.options.sources?.some((source) => typeof source !== "string");
        if (!(rebuild && hasOwnCode) && !(await this.#observations.changed())) return false;
      }
      const observations = new Observations();
      const now = Array.isArray(code) ? await evaluateAll(code, observations).catch((error) => error as Error) : code;
      this.#code = Array.isArray(code) ? code : [];
      const known = warningsOf(before);
      for (const warning of warningsOf(now)) if (!known.includes(warning)) this.logger.warn(warning);
      this.#pipelines = now;
      this.#properties = undefined;
      this.#observations = observations;
      this.#runs = new Map();
      const isSameError = before instanceof Error && now instanceof Error && before.message === now.message;
      return before !== undefined && !isSameError;
    });
  }

  /** The user's pipelines. Throws if one can't be loaded. */
  async pipelines(): Promise<UserPipeline[]> {
    await (this.#pipelines ? this.#queue : this.refresh());
    if (this.#pipelines instanceof Error) throw this.#pipelines;
    return this.#pipelines!;
  }

  /** The user's routes and the built-in ones in use, with what each did since the files last changed. */
  async graph(): Promise<RouteNode[]> {
    return routeGraph(await this.pipelines(), this.#runs);
  }

  /** The full form of a version, if it may be imported. */
  version(text: string): string {
    const version = normalizeVersion(text) ?? "";
    // The option can't list a version that only a pipeline's own inputs have.
    const isOwn =
      wasNeverReleased(version) &&
      Array.isArray(this.#pipelines) &&
      this.#pipelines.some(({ versions }) => versions?.includes(version));
    return isOwn ? version : checkVersion(text, this.options.versions);
  }

  property(version: string, name: string): Promise<Property> {
    const reading = this.ask((properties) => properties.get(this.version(version), name));
    return withOfflineAdvice(`${version}/${name}`, reading);
  }

  /** As `property`, but gives `undefined` where the version or the sources don't have it. */
  propertyIfPresent(version: string, name: string): Promise<Property | undefined> {
    return this.property(version, name).catch((error: unknown) => {
      if (error instanceof AbsentError) return undefined;
      throw error;
    });
  }

  propertyNames(version: string): Promise<string[]> {
    return this.ask((properties) => properties.names(this.version(version)));
  }

  route(version: string, id: string): Promise<Provenance> {
    const reading = this.ask((properties) => properties.route(this.version(version), id));
    return withOfflineAdvice(`${version}/routes/${id}`, reading);
  }

  /** Puts a question to the current state of the files. */
  async ask<Answer>(question: (properties: Properties) => Answer | Promise<Answer>): Promise<Answer> {
    const pipelines = await this.pipelines();
    const properties = (this.#properties ??= new Properties({
      ...this.options,
      acceptChanges: this.#acceptChanges,
      pipelines,
      cache: this.cache,
      activity: this.#activity,
      logger: this.logger,
      observations: this.#observations,
      runs: this.#runs,
    }));
    try {
      return await question(properties);
    } catch (error) {
      // The cause may pass, as with a network, so the next question starts afresh. The cache keeps that cheap.
      if (this.#properties === properties && !(error instanceof AbsentError)) this.#properties = undefined;
      throw error;
    } finally {
      this.#unsaved.add(properties.runner);
    }
  }

  /** Writes what was read since the last call to the lock, and ends the events that were begun. */
  finish(): Promise<void> {
    return this.#enqueue(async () => {
      const runners = [...this.#unsaved];
      this.#unsaved.clear();
      for (const runner of runners) await runner.saveLocks();
      if (runners.length > 0) await this.#pipelineSet.savePins();
      await this.#activity.end();
    });
  }

  #enqueue<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(task);
    this.#queue = result.catch(() => undefined);
    return result;
  }
}
