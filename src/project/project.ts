import { unknownFields } from "../pipeline/fields.ts";
import { consoleLogger } from "../support/logger.ts";
import type { Logger } from "../support/logger.ts";
import { normalizeVersion } from "../support/version.ts";
import { checkVersion, wasNeverReleased } from "../ucd/versions.ts";
import { Activity } from "./activity.ts";
import { createAnswerCache } from "./answer-cache.ts";
import type { AnswerCache } from "./answer-cache.ts";
import { createProjectCache } from "./cache.ts";
import type { ResultCache } from "./cache.ts";
import type { Properties, Property } from "./engine/properties.ts";
import type { Reader } from "./engine/reader.ts";
import type { RouteNode, RunLog } from "./engine/route-graph.ts";
import { Observations } from "./observations.ts";
import type { ResolvedOptions } from "./options.ts";
import { evaluateAll, isSameCode, PipelineSet } from "./pipelines.ts";
import type { PipelineCode, UserPipeline } from "./pipelines.ts";
import { ProjectState } from "./state.ts";
import type { Answer, Make } from "./state.ts";

interface Settings {
  /** Files are downloaded again, and every change goes into the lock. */
  acceptChanges?: boolean;
  logger?: Logger;
  /** In place of the project's and the package's. */
  answers?: AnswerCache;
}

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
  readonly #answers: AnswerCache;
  readonly #acceptChanges: boolean;
  readonly #activity: Activity;
  readonly #pipelineSet: PipelineSet;
  #observations = new Observations();
  #runs: RunLog = new Map();
  #code: PipelineCode[] = [];
  #pipelines: UserPipeline[] | Error | undefined;
  #state: ProjectState | undefined;
  /** Those whose files are not locked yet, replaced ones too. */
  readonly #unsaved = new Set<ProjectState>();
  #queue: Promise<unknown> = Promise.resolve();

  constructor(options: ResolvedOptions, { acceptChanges = false, logger = consoleLogger, answers }: Settings = {}) {
    this.logger = logger;
    this.options = options;
    this.cache = createProjectCache(options.cacheDir);
    this.#answers = answers ?? createAnswerCache(this.cache);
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
      this.#state = undefined;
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
    const { routeGraph } = await import("./engine/index.ts");
    await this.#withState((state) => state.runSpared());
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

  /** What `make` gives: from a cache, if all that it read then is the same now. `key` must settle all else. */
  answer<Value>(key: string, make: Make<Value>): Promise<Answer<Value>> {
    return this.#withState((state) => state.answer(key, make));
  }

  property(version: string, name: string): Promise<Property> {
    return this.#read((reader) => reader.property(this.version(version), name));
  }

  /** As `property`, but gives `undefined` where the version or the sources don't have it. */
  propertyIfPresent(version: string, name: string): Promise<Property | undefined> {
    return this.#read((reader) => reader.propertyIfPresent(this.version(version), name));
  }

  propertyNames(version: string): Promise<string[]> {
    return this.ask((properties) => properties.names(this.version(version)));
  }

  /** Puts a question to the engine, which this loads. */
  ask<Result>(question: (properties: Properties) => Result | Promise<Result>): Promise<Result> {
    return this.#withState((state) => state.ask(question));
  }

  #read<Result>(task: (reader: Reader) => Promise<Result>): Promise<Result> {
    return this.#withState(async (state) => task(await state.reader()));
  }

  async #withState<Result>(task: (state: ProjectState) => Promise<Result>): Promise<Result> {
    const state = await this.state();
    try {
      return await task(state);
    } finally {
      this.#unsaved.add(state);
    }
  }

  /** The current state of the files. */
  async state(): Promise<ProjectState> {
    const pipelines = await this.pipelines();
    // After a failure the next question starts afresh. The cache keeps that cheap.
    if (this.#state?.hasFailed) this.#state = undefined;
    return (this.#state ??= new ProjectState({
      ...this.options,
      acceptChanges: this.#acceptChanges,
      pipelines,
      cache: this.cache,
      answers: this.#answers,
      activity: this.#activity,
      hasListener: this.options.onEvent !== undefined,
      logger: this.logger,
      observations: this.#observations,
      runs: this.#runs,
    }));
  }

  /** A state apart, which makes no request, event, message or lock entry. */
  quietState(pipelines: readonly UserPipeline[], observations: Observations): ProjectState {
    return new ProjectState({
      ...this.options,
      offline: true,
      lockfile: false,
      pipelines: pipelines.map((each) => ({ ...each, definition: { ...each.definition, onEvent: undefined } })),
      cache: this.cache,
      answers: this.#answers,
      activity: new Activity(undefined),
      hasListener: false,
      logger: { debug() {}, info() {}, warn() {}, error() {} },
      observations,
      runs: new Map(),
    });
  }

  /** Writes what was read since the last call to the lock, and ends the events that were begun. */
  finish(): Promise<void> {
    return this.#enqueue(async () => {
      const states = [...this.#unsaved];
      this.#unsaved.clear();
      for (const state of states) await state.saveLocks();
      if (states.length > 0) await this.#pipelineSet.savePins();
      await this.#activity.end();
    });
  }

  #enqueue<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(task);
    this.#queue = result.catch(() => undefined);
    return result;
  }
}
