import type { PipelineArtifactDefinition } from "./artifact.ts";
import type { CacheStore } from "./cache.ts";
import type { RouteLibrary } from "./dag.ts";
import { parseDependency } from "./dependency.ts";
import { DataError, messageOf } from "../support/errors.ts";
import { startTimer } from "./events.ts";
import type { EventBody, PipelineError } from "./events.ts";
import { executeCached } from "./execute-cached.ts";
import { execute } from "./execute.ts";
import type { Task, TaskResult } from "./execute.ts";
import type { PipelineFilter } from "./filters.ts";
import type { InputFile, Inputs } from "./inputs.ts";
import { createLimiter } from "../support/limit.ts";
import type { Limiter } from "../support/limit.ts";
import { consoleLogger } from "../support/logger.ts";
import type { Logger } from "../support/logger.ts";
import { memo } from "../support/memo.ts";
import { rootError } from "./result.ts";
import type { RouteResult } from "./result.ts";
import type { PipelineRouteDefinition } from "./route.ts";
import type { Parser } from "./row.ts";
import { readRows } from "./rows.ts";
import { outputsKey, Readable, tableKey } from "./scope.ts";
import type { Scope } from "./scope.ts";
import { withSource } from "./source.ts";

export interface SchedulerOptions {
  /** In order: a version sees the global artifacts of those before it. */
  versions: readonly string[];
  routes: readonly PipelineRouteDefinition[];
  artifacts?: readonly PipelineArtifactDefinition[];
  include?: PipelineFilter;
  concurrency?: number;
  inputs: Pick<Inputs, "select" | "list" | "read">;
  library?: RouteLibrary;
  /** Runs the library's routes, so that several pipelines can share their results. */
  libraryScheduler?: Scheduler;
  cacheStore?: Pick<CacheStore, "get" | "set">;
  /** Stands in for running a task, and for the cache. */
  perform?(task: Task): Promise<TaskResult>;
  /** Takes a route's dependencies and files one by one, in order. */
  serial?: boolean;
  onUse?(use: Use): void;
  signal?: AbortSignal;
  logger?: Logger;
  /** What `now()` gives resolvers, in place of the time. */
  fixedDate?: string;
  emit(event: EventBody): void;
}

/** Data that a route or a pre-built artifact is given. */
export interface Use {
  by: string[];
  version: string;
  files: readonly InputFile[];
  /** Of a value that the files alone don't settle. */
  hash?: string;
}

/** Runs routes on demand, each once per version and as soon as its own dependencies end. */
export class Scheduler {
  readonly #options: SchedulerOptions;
  readonly #routes: Map<string, PipelineRouteDefinition>;
  readonly #limit: Limiter;
  readonly #results = new Map<PipelineRouteDefinition, Map<string, Promise<RouteResult>>>();
  readonly #baseScopes = new Map<string, Promise<Scope>>();

  constructor(options: SchedulerOptions) {
    this.#options = options;
    this.#routes = new Map(options.routes.map((route) => [route.id, route]));
    this.#limit = createLimiter(options.concurrency ?? 4);
  }

  /** Failures are in the result; it rejects only when cancelled. `files` overrides the route's own choice. */
  run(route: PipelineRouteDefinition, version: string, files?: InputFile[]): Promise<RouteResult> {
    const byVersion = memo(this.#results, route, () => new Map<string, Promise<RouteResult>>());
    // Deferred, so that a long chain of dependencies doesn't deepen the stack.
    return memo(byVersion, version, () => Promise.resolve().then(() => this.#run(route, version, files)));
  }

  /** What every route of a version can read: global artifacts of earlier versions, and pre-built ones. */
  baseScope(version: string): Promise<Scope> {
    return memo(this.#baseScopes, version, async () => {
      const { versions, routes, artifacts = [] } = this.#options;
      const scope = new Map<string, Readable>();
      for (const earlier of versions.slice(0, Math.max(0, versions.indexOf(version)))) {
        for (const route of routes) {
          for (const [name, declared] of Object.entries(route.emits ?? {})) {
            const key = `${route.id}:${name}`;
            const found = declared.scope === "global" && (await this.run(route, earlier)).scope.get(key);
            if (found) scope.set(key, found);
          }
        }
      }
      for (const artifact of artifacts) scope.set(artifact.id, await this.#build(artifact, version));
      return scope;
    });
  }

  /** Announces an error. Cancellation isn't one, and ends the work instead. */
  report(error: PipelineError): PipelineError {
    this.#options.signal?.throwIfAborted();
    this.#options.emit({ type: "error", error });
    return error;
  }

  async #run(route: PipelineRouteDefinition, version: string, files?: InputFile[]): Promise<RouteResult> {
    const routeId = route.id;
    const base = await this.baseScope(version);
    const scope = new Map(base);
    const ids = new Set(route.depends?.map((dependency) => parseDependency(dependency).routeId));
    const dependencies = await this.#each([...ids], (id) => this.#dependency(id, version));
    const elapsed = startTimer();
    const result: RouteResult = {
      route,
      version,
      tasks: [],
      outputs: [],
      scope,
      files: [],
      dependencies,
      errors: [],
      durationMs: 0,
    };

    const failed = dependencies.find(({ errors }) => errors.length > 0);
    if (failed) {
      const cause = rootError(failed);
      const message = `Route "${routeId}" was not run, because its dependency "${failed.route.id}" failed: ${cause.message}`;
      return { ...result, errors: [this.report({ scope: "route", message, error: cause.error, routeId, version })] };
    }
    for (const dependency of dependencies) {
      // A dependency's scope has the base scope's older value for a global artifact that another dependency renewed.
      for (const [key, value] of dependency.scope) if (base.get(key) !== value) scope.set(key, value);
    }

    let inputs: InputFile[];
    try {
      inputs = files ?? (route.derivedFrom ? [] : await this.#select(route, version));
      this.#options.onUse?.({ by: ["route", routeId], version, files: inputs });
      for (const name of route.derivedFrom ?? []) scope.set(tableKey(name), await this.#table(name, version, route));
    } catch (error) {
      return {
        ...result,
        errors: [this.report({ scope: "route", message: messageOf(error), error, routeId, version })],
      };
    }
    const subjects = route.derivedFrom ? [noFile(routeId, version)] : inputs;
    const outcomes = await this.#each(subjects, (input) =>
      this.#limit(() => this.#runTask(route, version, input, scope)),
    );

    result.tasks = outcomes.map((outcome, index) => ({
      input: subjects[index]!,
      result: "outputs" in outcome ? outcome : undefined,
    }));
    result.errors = outcomes.filter((outcome) => "message" in outcome);
    const done = outcomes.filter((outcome) => "outputs" in outcome);
    const read = done.flatMap(({ reads }) => reads.flatMap((key) => scope.get(key)?.files ?? []));
    result.files = [...new Set([...inputs, ...dependencies.flatMap((dependency) => dependency.files), ...read])];
    result.outputs = done.flatMap(({ outputs }) => outputs);
    scope.set(outputsKey(routeId), new Readable(result.outputs, result.files));
    for (const [name, value] of done.flatMap(({ artifacts }) => Object.entries(artifacts))) {
      scope.set(`${routeId}:${name}`, new Readable(value, result.files));
    }
    return { ...result, durationMs: elapsed() };
  }

  async #each<Item, Result>(items: Item[], work: (item: Item) => Promise<Result>): Promise<Result[]> {
    if (!this.#options.serial) return Promise.all(items.map(work));
    const results: Result[] = [];
    for (const item of items) results.push(await work(item));
    return results;
  }

  async #dependency(id: string, version: string): Promise<RouteResult> {
    const { library, libraryScheduler = this, onUse } = this.#options;
    const own = this.#routes.get(id);
    if (own) return this.run(own, version);
    const result = await libraryScheduler.run(library!.get(id)!, version);
    onUse?.({ by: ["library", id], version, files: result.files });
    return result;
  }

  async #table(name: string, version: string, asker: PipelineRouteDefinition): Promise<Readable> {
    const { library, routes, onUse } = this.#options;
    const run = async (route: PipelineRouteDefinition, version: string): Promise<RouteResult> => {
      const result = await this.run(route, version);
      if (result.errors.length > 0) throw new Error(`Route "${route.id}" failed: ${rootError(result).message}`);
      return result;
    };
    const table = await library!.lookUp!(name, version, asker, { routes, run });
    onUse?.({ by: ["table", asker.id, name], version, files: table.files, hash: table.hash });
    return table;
  }

  async #select(route: PipelineRouteDefinition, version: string): Promise<InputFile[]> {
    const { inputs, include, emit } = this.#options;
    const restricted = include && this.#routes.get(route.id) === route;
    const found = await inputs.select(version, route.filter);
    const selected = restricted
      ? found.filter(({ file, source }) => include({ file, source: { id: source.id } }))
      : found;
    for (const { file } of selected) emit({ type: "file:matched", file, routeId: route.id });
    return selected;
  }

  async #runTask(
    route: PipelineRouteDefinition,
    version: string,
    input: InputFile,
    scope: Scope,
  ): Promise<(TaskResult & { contentHash: string }) | PipelineError> {
    const { inputs, cacheStore, perform = execute, signal, fixedDate, emit, logger = consoleLogger } = this.#options;
    try {
      signal?.throwIfAborted();
      const now = (): string => fixedDate ?? new Date().toISOString();
      const content = route.derivedFrom ? { hash: "", text: () => "" } : await inputs.read(input);
      const task: Task = { route, version, input, content, scope, signal, logger, emit, now };
      const done = await (cacheStore && route.cache !== false
        ? executeCached(task, cacheStore, fixedDate ?? "")
        : perform(task));
      return { ...done, contentHash: content.hash };
    } catch (error) {
      if (error instanceof DataError) await input.backend.forget?.(input.file).catch(() => undefined);
      return this.report({
        scope: "route",
        message: messageOf(error),
        error,
        file: input.file,
        routeId: route.id,
        version,
      });
    }
  }

  async #build(artifact: PipelineArtifactDefinition, version: string): Promise<Readable> {
    const { inputs, signal, emit, logger = consoleLogger } = this.#options;
    const { id: artifactId, filter, parser } = artifact;
    const elapsed = startTimer();
    signal?.throwIfAborted();
    emit({ type: "artifact:start", artifactId, version });
    try {
      const files = filter && parser ? await inputs.select(version, filter) : [];
      this.#options.onUse?.({ by: ["artifact", artifactId], version, files });
      const rows = async function* (): AsyncIterable<unknown> {
        for (const input of files) {
          const parse: Parser<unknown> = (given) => parser!({ ...given, file: withSource(input), logger });
          yield* readRows(input, await inputs.read(input), { parser: parse, filter, signal });
        }
      };
      return new Readable(await artifact.build({ version, logger }, files.length > 0 ? rows() : undefined), files);
    } catch (error) {
      const message = `Artifact "${artifactId}" failed: ${messageOf(error)}`;
      return new Readable(undefined, [], {
        failure: this.report({ scope: "artifact", message, error, artifactId, version }),
      });
    } finally {
      emit({ type: "artifact:end", artifactId, version, durationMs: elapsed() });
    }
  }
}

/** What a derived property's one task has for a file, in events and errors. */
function noFile(name: string, version: string): InputFile {
  const backend = { listFiles: () => [], readFile: () => "" };
  const file = { version, path: name, name, dir: "", ext: "" };
  return { file, source: { id: "derived", backend }, backend, location: name };
}
