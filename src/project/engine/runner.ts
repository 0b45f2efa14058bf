import { join } from "node:path";
import { formatPlace, thrownAt } from "../../support/error-place.ts";
import { DataError } from "../../support/errors.ts";
import type { EventListener, PipelineError } from "../../pipeline/events.ts";
import { traitsOf } from "../../pipeline/filters.ts";
import { sha256 } from "../../support/hash.ts";
import type { InputFile } from "../../pipeline/inputs.ts";
import type { Logger } from "../../support/logger.ts";
import { memo } from "../../support/memo.ts";
import type { PipelineRouteDefinition } from "../../pipeline/route.ts";
import { Scheduler } from "../../pipeline/scheduler.ts";
import { rootError, withDependencies } from "../../pipeline/result.ts";
import type { SchedulerOptions } from "../../pipeline/scheduler.ts";
import type { RouteResult } from "../../pipeline/result.ts";
import type { Readable } from "../../pipeline/scope.ts";
import { mapErrorStack } from "../../loader/stack.ts";
import type { FileRecord } from "../../store/hash.ts";
import { library } from "../../ucd/library.ts";
import type { Activity } from "../activity.ts";
import type { ResultCache } from "../cache.ts";
import { openData } from "../data.ts";
import type { Data, DataOptions } from "../data.ts";
import type { Observations } from "../observations.ts";
import { PipelineRuns } from "./pipeline-runs.ts";
import type { UserPipeline } from "../pipelines.ts";
import { logRun } from "./route-graph.ts";
import type { RunLog } from "./route-graph.ts";
import { UNMATCHED } from "./session.ts";
import { suggestVersion } from "../../ucd/versions.ts";
import { buildDate } from "../../support/build-date.ts";

export interface RunnerOptions extends DataOptions {
  /** The project's own sources and lock. */
  data: Data;
  pipelines: readonly UserPipeline[];
  cache: ResultCache;
  activity: Activity;
  logger?: Logger;
  observations: Observations;
  runs: RunLog;
}

/** Gives a derived property one that it reads. */
type LookUp = (
  name: string,
  version: string,
  asker: PipelineRouteDefinition,
  pipeline: UserPipeline,
) => Promise<Readable>;

interface Lane extends Data {
  runs: PipelineRuns;
}

/** Runs built-in routes and the user's on one state of the files, and turns their failures into errors. */
export class Runner {
  readonly pipelines: readonly UserPipeline[];
  readonly #lookUp: LookUp;
  readonly #options: RunnerOptions;
  readonly #data: Data;
  readonly #builtin: Scheduler;
  readonly #lanes = new Map<UserPipeline, Lane>();

  constructor(options: RunnerOptions, lookUp: LookUp) {
    this.#lookUp = lookUp;
    this.#options = options;
    this.pipelines = options.pipelines;
    this.#data = options.data;
    this.#builtin = new Scheduler({ ...this.#common(this.#data), routes: [], versions: [], cacheStore: options.cache });
  }

  /** The sources and lock of a pipeline, or else the project's own. */
  dataOf(pipeline?: UserPipeline): Data {
    return pipeline ? this.#lane(pipeline) : this.#data;
  }

  /** Runs a built-in route, or one of `pipeline`. `isEarly` is as for `PipelineRuns.run`. */
  async run(
    route: PipelineRouteDefinition,
    version: string,
    pipeline?: UserPipeline,
    isEarly = false,
  ): Promise<RouteResult> {
    this.#options.activity.begin(version, pipeline?.definition.onEvent);
    if (!pipeline) return this.#checked(await this.#builtin.run(route, version), undefined);
    return this.#checked((await this.#lane(pipeline).runs.run(route, version, isEarly)).result!, pipeline);
  }

  /** Applies a pipeline's `fallback` and `strict`, which concern all files of a version. */
  async runUnmatched(pipeline: UserPipeline, version: string): Promise<RouteResult[]> {
    const { fallback, strict, onEvent } = pipeline.definition;
    if (!fallback && !strict) return [];
    this.#options.activity.begin(version, onEvent);
    const { result, errors } = await this.#lane(pipeline).runs.run(UNMATCHED, version);
    if (errors[0]) throw new Error(`${errors[0].message}\n  in the strict pipeline of ${pipeline.origin}`);
    return result ? [await this.#checked(result, pipeline)] : [];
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
    const places = await this.dataOf(pipeline).inputs.describe(version);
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

  #allLanes(): Data[] {
    return [this.#data, ...this.#lanes.values()];
  }

  #lane(pipeline: UserPipeline): Lane {
    return memo(this.#lanes, pipeline, () => {
      const { inputs: sources, cacheStore, onEvent } = pipeline.definition;
      const storeDir = join(this.#options.storeDir, "inputs", lockName(pipeline));
      const data = sources?.length
        ? openData({ ...this.#options, sources, storeDir }, this.#options.observations)
        : this.#data;
      const runs = new PipelineRuns(pipeline, {
        ...this.#common(data, onEvent),
        versions: pipeline.versions ?? [],
        library: { ...library, lookUp: (name, version, asker) => this.#lookUp(name, version, asker, pipeline) },
        libraryScheduler: this.#builtin,
        cache: cacheStore ?? this.#options.cache,
        hashOf: async (input) => {
          if (!this.recordFor(input)) await data.inputs.read(input);
          return this.recordFor(input).fileHash;
        },
      });
      return { ...data, runs };
    });
  }

  #common({ inputs }: Data, listener?: EventListener): Omit<SchedulerOptions, "routes" | "versions"> {
    const { activity, logger } = this.#options;
    return {
      inputs,
      logger,
      library,
      fixedDate: buildDate().toISOString(),
      emit: (event) => activity.emit(event, listener),
    };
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
  const place = error instanceof DataError ? undefined : thrownAt(error);
  const subject =
    file?.path === routeId ? `, for Unicode ${version}` : file && `, on ${file.path} of Unicode ${version}`;
  const where = `in route "${routeId}" of ${pipeline.origin}${subject ?? ""}`;
  return new Error([message, where, ...(place ? [`at ${formatPlace(place)}`] : [])].join("\n  "), { cause: error });
}
