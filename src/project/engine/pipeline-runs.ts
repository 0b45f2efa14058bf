import { entryOf } from "../../pipeline/cache.ts";
import type { CacheKey } from "../../pipeline/cache.ts";
import type { PipelineOptions } from "../../pipeline/definition-types.ts";
import { execute } from "../../pipeline/execute.ts";
import { withDependencies } from "../../pipeline/result.ts";
import type { Use } from "../../pipeline/scheduler.ts";
import { BUILD_ID, isPlainData, sha256 } from "../../support/hash.ts";
import { memo } from "../../support/memo.ts";
import type { UserPipeline } from "../pipelines.ts";
import { Session, UNMATCHED } from "./session.ts";
import type { Outcome, Step } from "./session.ts";
import { describeUses, nameOf, surveyJob } from "./survey.ts";
import type { Surroundings } from "./survey.ts";

// Routes of one file can share any state, and nothing outside can see it. So no route is cached by itself. A job is a
// fixed sequence of routes on a fresh evaluation of the file, which makes its results a function of the file's code
// and the job's data, whatever else was imported or cached. Its key covers both, and it is served or run as a whole.

/** What the cache keeps of a step. */
interface Stored {
  outputs: unknown[];
  files: string[];
}

/** Runs the routes of one of the user's pipelines, on one state of the files. */
export class PipelineRuns {
  readonly #pipeline: UserPipeline;
  readonly #surroundings: Surroundings;
  /** What runs on the first import of a version, and so before any route that says what it provides. */
  readonly #opening: Step[];
  /**
   * For routes that leave no trace for each other, and those of an option, which can't be evaluated again. A file's is
   * given up once it holds a value that can't be copied, such as a closure: that is shared state after all.
   */
  #common: Session | undefined;
  /** By version: a session that has run the opening and nothing else, for one job to go on with. */
  readonly #opened = new Map<string, Session>();
  readonly #jobs = new Map<string, Promise<Outcome[]>>();

  constructor(pipeline: UserPipeline, surroundings: Surroundings) {
    const { definition, file } = pipeline;
    this.#pipeline = pipeline;
    this.#surroundings = surroundings;
    this.#opening = definition.routes.filter(({ provides }) => !provides);
    if (definition.fallback || definition.strict) this.#opening.push(UNMATCHED);
    if (!file || file.bundle.isStateless) this.#common = this.#open(definition);
  }

  /** `isEarly`: an opening waits for this route, so it can't wait for one. */
  async run(step: Step, version: string, isEarly = false): Promise<Outcome> {
    const opening = this.#opening;
    const quick = await this.#runInCommon(step, version);
    if (quick) return quick;
    if (isEarly) return (await this.#job([step], version))[0]!;
    const opened = opening.length > 0 ? await this.#job(opening, version) : [];
    return opened[opening.indexOf(step)] ?? (await this.#job([...opening, step], version)).at(-1)!;
  }

  /** Gives nothing if there is no common session, or none any more. The cache spares later builds that attempt. */
  async #runInCommon(step: Step, version: string): Promise<Outcome | undefined> {
    const { file } = this.#pipeline;
    const { cache } = this.#surroundings;
    const fingerprint = this.#common && file?.bundle.fingerprint;
    const key = fingerprint && {
      routeId: `state of ${file.name}`,
      version,
      inputHash: fingerprint,
      artifactHashes: {},
    };
    if (key && (await cache.get(key))) this.#common = undefined;
    if (!this.#common) return undefined;
    const [outcome] = await this.#job([step], version, this.#common);
    if (this.#common) return outcome;
    if (key) await cache.set(entryOf(key, []));
    return undefined;
  }

  #job(steps: readonly Step[], version: string, common?: Session): Promise<Outcome[]> {
    const names = JSON.stringify(steps.map((step) => (step === UNMATCHED ? null : step.id)));
    return memo(this.#jobs, `${!!common} ${version} ${names}`, async () => {
      const { definition, file, origin } = this.#pipeline;
      const { cache, fixedDate, versions, emit } = this.#surroundings;
      const survey =
        file?.bundle.fingerprint &&
        (await surveyJob(definition, steps, version, this.#surroundings, !!common).catch(() => undefined));
      if (!survey) return (await this.#perform(steps, version, common)).outcomes;

      const covered = [
        BUILD_ID,
        file.bundle.fingerprint,
        file.name,
        fixedDate,
        versions,
        names,
        !common && !this.#beginsWithOpening(steps),
        survey.data,
        survey.offered,
      ];
      const inputHash = sha256(JSON.stringify(covered));
      const routeId = steps.map((step) => (step === UNMATCHED ? step : step.id)).join();
      const key: CacheKey = { routeId, version, inputHash, artifactHashes: {} };
      const stored = (await cache.get(key))?.output as Stored[] | undefined;
      if (stored) {
        survey.events.forEach(emit);
        return survey.outcomes.map((outcome, index) => restore(outcome, stored[index]!, survey.uses));
      }

      const { outcomes, session } = await this.#perform(steps, version, common);
      const uses = [...session.uses];
      const output = outcomes.map(({ result }) => ({
        outputs: result?.outputs ?? [],
        files: result?.files.map(nameOf) ?? [],
      }));
      if (session.hasFailed || (common && !this.#common) || !isPlainData(output)) return outcomes;
      // A file may have changed since the survey, and a filter may go by what an earlier route did.
      const data = await describeUses(uses, this.#surroundings).catch((): string[] => []);
      const isAsSurveyed = survey.data.every((line) => data.includes(line));
      if (!isAsSurveyed || (!common && data.length > survey.data.length)) return outcomes;
      const slot = JSON.stringify([origin, file.name, version, names]);
      await cache.set(entryOf(key, output, { slot }));
      for (const event of survey.events) if (event.type === "cache:hit") emit({ ...event, type: "cache:store" });
      return outcomes;
    });
  }

  #beginsWithOpening(steps: readonly Step[]): boolean {
    return this.#opening.every((step, index) => steps[index] === step);
  }

  async #perform(
    steps: readonly Step[],
    version: string,
    common?: Session,
  ): Promise<{ outcomes: Outcome[]; session: Session }> {
    const { definition, file } = this.#pipeline;
    const opened = !common && this.#beginsWithOpening(steps) ? this.#opened.get(version) : undefined;
    if (opened) this.#opened.delete(version);
    const session = common ?? opened ?? this.#open(await file!.evaluate());
    const outcomes = await session.run(steps, version);
    if (steps === this.#opening) this.#opened.set(version, session);

    // Others know a route by the object of the first evaluation.
    for (const result of withDependencies(outcomes.flatMap((outcome) => outcome.result ?? []))) {
      if (session.has(result.route)) result.route = definition.routes.find(({ id }) => id === result.route.id)!;
    }
    return { outcomes, session };
  }

  #open(definition: PipelineOptions): Session {
    const isCommon = definition === this.#pipeline.definition;
    const passed = <Value>(value: Value): Value => {
      if (isCommon && this.#pipeline.file && !isPlainData(value)) this.#common = undefined;
      return value;
    };
    return new Session(definition, {
      ...this.#surroundings,
      artifacts: definition.artifacts?.map((artifact) => ({
        ...artifact,
        build: async (context, rows) => passed(await artifact.build(context, rows)),
      })),
      // Otherwise the order of routes would go by which files and built-in results come first.
      serial: !isCommon,
      async perform(task) {
        const { route, version, input, emit } = task;
        if (route.cache !== false) emit({ type: "cache:miss", routeId: route.id, file: input.file, version });
        return passed(await execute(task));
      },
    });
  }
}

function restore({ result, errors }: Outcome, { outputs, files }: Stored, uses: readonly Use[]): Outcome {
  const inputs = new Map(uses.flatMap((use) => use.files.map((input) => [nameOf(input), input] as const)));
  return { result: result && { ...result, outputs, files: files.map((name) => inputs.get(name)!) }, errors };
}
