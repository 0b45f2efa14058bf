import { join } from "node:path";
import { DataError } from "../support/errors.ts";
import type { PipelineError } from "../pipeline/events.ts";
import { traitsOf } from "../pipeline/filters.ts";
import { sha256 } from "../support/hash.ts";
import type { InputFile } from "../pipeline/inputs.ts";
import { memo } from "../support/memo.ts";
import type { PipelineRouteDefinition } from "../pipeline/route.ts";
import { rootError, Scheduler, withDependencies } from "../pipeline/scheduler.ts";
import type { RouteResult } from "../pipeline/scheduler.ts";
import { handleUnmatched, unmatchedFiles } from "../pipeline/unmatched.ts";
import { mapErrorStack } from "../loader/stack.ts";
import type { FileRecord } from "../store/hash.ts";
import { library } from "../ucd/library.ts";
import type { Activity } from "./activity.ts";
import type { ResultCache } from "./cache.ts";
import { openData } from "./data.ts";
import type { Data, DataOptions } from "./data.ts";
import type { Observations } from "./observations.ts";
import type { UserPipeline } from "./pipelines.ts";
import { logRun } from "./route-graph.ts";
import type { RunLog } from "./route-graph.ts";
import { suggestVersion } from "./versions.ts";

/** The date in what a build emits: `SOURCE_DATE_EPOCH`, else the Unix epoch. */
export function buildDate(): Date {
  const seconds = process.env.SOURCE_DATE_EPOCH?.trim() || "0";
  const date = new Date(Number(seconds) * 1000);
  if (!/^\d+$/.test(seconds) || Number.isNaN(date.getTime()))
    throw new Error(`SOURCE_DATE_EPOCH must be a number of seconds, not "${seconds}"`);
  return date;
}

export interface RunnerOptions extends DataOptions {
  pipelines: readonly UserPipeline[];
  cache: ResultCache;
  activity: Activity;
  observations: Observations;
  runs: RunLog;
}

interface Lane extends Data {
  scheduler: Scheduler;
}

/** Runs built-in routes and the user's on one state of the files, and turns their failures into errors. */
export class Runner {
  readonly pipelines: readonly UserPipeline[];
  readonly #options: RunnerOptions;
  readonly #builtin: Lane;
  readonly #lanes = new Map<UserPipeline, Lane>();
  readonly #unmatched = new Map<UserPipeline, Map<string, Promise<RouteResult[]>>>();

  constructor(options: RunnerOptions) {
    this.#options = options;
    this.pipelines = options.pipelines;
    this.#builtin = this.#createLane(openData(options, options.observations));
  }

  /** The sources and lock of a pipeline, or else the project's own. */
  dataOf(pipeline?: UserPipeline): Data {
    return this.#lane(pipeline);
  }

  /** Runs a built-in route, or one of `pipeline`. */
  async run(route: PipelineRouteDefinition, version: string, pipeline?: UserPipeline): Promise<RouteResult> {
    this.#options.activity.begin(version, pipeline?.definition.onEvent);
    const result = await this.#lane(pipeline).scheduler.run(route, version);
    return this.#checked(result, pipeline);
  }

  /** Applies a pipeline's `fallback` and `strict`, which concern all files of a version. */
  runUnmatched(pipeline: UserPipeline, version: string): Promise<RouteResult[]> {
    const { definition } = pipeline;
    if (!definition.fallback && !definition.strict) return Promise.resolve([]);
    return memo(
      memo(this.#unmatched, pipeline, () => new Map<string, Promise<RouteResult[]>>()),
      version,
      async () => {
        const { activity } = this.#options;
        const { inputs, scheduler } = this.#lane(pipeline);
        activity.begin(version, definition.onEvent);
        const files = unmatchedFiles(definition, await inputs.list(version), []);
        const { fallback, errors } = await handleUnmatched(definition, version, files, scheduler, (event) =>
          activity.emit(event, definition.onEvent),
        );
        if (errors[0]) throw new Error(`${errors[0].message}\n  in the strict pipeline of ${pipeline.origin}`);
        return fallback ? [await this.#checked(fallback, pipeline)] : [];
      },
    );
  }

  /** Marks files to be locked. */
  use(files: readonly InputFile[]): void {
    for (const { lock } of this.#allLanes()) lock.use(files);
  }

  recordFor(input: InputFile): FileRecord {
    return this.#allLanes()
      .map(({ lock }) => lock.recordFor(input))
      .find((record) => record !== undefined)!;
  }

  async saveLocks(): Promise<void> {
    for (const lock of new Set(this.#allLanes().map((lane) => lane.lock))) await lock.save();
  }

  /** The error for a route that matched no file. */
  async noFileError({ route, version }: RouteResult, subject: string, pipeline?: UserPipeline): Promise<Error> {
    const names = traitsOf(route.filter).names?.join(" or ");
    const problem = `${subject} needs ${names ? `${names} of Unicode ${version}, which no source has` : `a file of Unicode ${version}, but none matches its filter`}.`;
    const places = await this.#lane(pipeline).inputs.describe(version);
    return new Error([problem + suggestVersion(version), ...places.map((place) => `looked in ${place}`)].join("\n  "));
  }

  async #checked(result: RouteResult, pipeline: UserPipeline | undefined): Promise<RouteResult> {
    const all = withDependencies([result]);
    const isOwn = ({ route }: RouteResult): boolean =>
      route === result.route || !!pipeline?.definition.routes.includes(route);
    for (const each of all) logRun(this.#options.runs, each);
    if (result.errors.length > 0) {
      const cause = rootError(result);
      const isUsers = all.some((each) => each.errors[0] === cause && isOwn(each));
      throw failure(cause, isUsers ? pipeline : undefined);
    }
    // A resolver would see no outputs from a built-in route without its file, and might well not notice.
    const borrowed = all.filter(isOwn).flatMap(({ dependencies }) => dependencies.filter((each) => !isOwn(each)));
    const absent = pipeline && borrowed.find(({ route, tasks }) => tasks.length === 0 && route.provides?.length);
    if (absent)
      throw await this.noFileError(
        absent,
        `${absent.route.id}, which route "${result.route.id}" of ${pipeline.origin} depends on,`,
      );
    return result;
  }

  #allLanes(): Lane[] {
    return [this.#builtin, ...this.#lanes.values()];
  }

  #lane(pipeline: UserPipeline | undefined): Lane {
    if (!pipeline) return this.#builtin;
    return memo(this.#lanes, pipeline, () => {
      const { inputs: sources } = pipeline.definition;
      const storeDir = join(this.#options.storeDir, "inputs", lockName(pipeline));
      const data = sources?.length
        ? openData({ ...this.#options, sources, storeDir }, this.#options.observations)
        : this.#builtin;
      return this.#createLane(data, pipeline);
    });
  }

  #createLane({ inputs, lock }: Data, pipeline?: UserPipeline): Lane {
    const { activity, cache } = this.#options;
    const definition = pipeline?.definition;
    const scheduler = new Scheduler({
      routes: [],
      ...definition,
      versions: pipeline?.versions ?? definition?.versions ?? [],
      inputs,
      library,
      libraryScheduler: pipeline && this.#builtin.scheduler,
      cacheStore: definition?.cacheStore ?? cache,
      fixedDate: buildDate().toISOString(),
      emit: (event) => activity.emit(event, definition?.onEvent),
    });
    return { inputs, lock, scheduler };
  }
}

/** A pipeline's own inputs have their own lock, as they may hold other bytes under the same paths. */
function lockName({ definition }: UserPipeline): string {
  const name = definition.id ?? definition.routes[0]?.id ?? "pipeline";
  return /^[a-z\d][a-z\d_-]{0,60}$/.test(name)
    ? name
    : `${name.replace(/[^\w-]+/g, "_").slice(0, 40)}-${sha256(name).slice(0, 8)}`;
}

function failure({ message, error, routeId, file, version }: PipelineError, pipeline: UserPipeline | undefined): Error {
  if (!pipeline) return new Error(message + (file || !version ? "" : suggestVersion(version)), { cause: error });
  mapErrorStack(error);
  const stack = error instanceof Error && !(error instanceof DataError) ? (error.stack ?? "") : "";
  const ownFolder = new URL(".", import.meta.url).href;
  const frame = stack
    .split("\n")
    .find((line) => /^\s+at .*:\d+:\d+\)?$/.test(line) && !line.includes("node:") && !line.includes(ownFolder));
  const where = `in route "${routeId}" of ${pipeline.origin}${file ? `, on ${file.path} of Unicode ${version}` : ""}`;
  return new Error([message, where, ...(frame ? [frame.trim()] : [])].join("\n  "), { cause: error });
}
