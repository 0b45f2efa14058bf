import type { PipelineOptions } from "../../pipeline/definition-types.ts";
import type { EventBody, PipelineError } from "../../pipeline/events.ts";
import type { PipelineRouteDefinition as Route } from "../../pipeline/route.ts";
import { Scheduler } from "../../pipeline/scheduler.ts";
import type { SchedulerOptions, Use } from "../../pipeline/scheduler.ts";
import type { RouteResult } from "../../pipeline/result.ts";
import { handleUnmatched, unmatchedFiles } from "../../pipeline/unmatched.ts";
import { memo } from "../../support/memo.ts";

/** Applies the pipeline's `fallback` and `strict`. */
export const UNMATCHED = "unmatched";
export type Step = Route | typeof UNMATCHED;

export interface Outcome {
  /** Absent where no file is left for a fallback. */
  result?: RouteResult;
  /** Those of `strict`. */
  errors: PipelineError[];
}

/** Runs steps on one evaluation of a pipeline, each once, and notes the data that they are given. */
export class Session {
  readonly uses: Use[] = [];
  /** Some route or artifact failed, be it one that no step waits for. */
  hasFailed = false;
  readonly #definition: PipelineOptions;
  readonly #options: SchedulerOptions;
  readonly #scheduler: Scheduler;
  readonly #unmatched = new Map<string, Promise<Outcome>>();

  constructor(definition: PipelineOptions, options: Omit<SchedulerOptions, "routes">) {
    this.#definition = definition;
    const emit = (event: EventBody): void => {
      this.hasFailed ||= event.type === "error";
      options.emit(event);
    };
    this.#options = { ...definition, cacheStore: undefined, ...options, emit, onUse: (use) => this.uses.push(use) };
    this.#scheduler = new Scheduler(this.#options);
  }

  has(route: Route): boolean {
    return this.#definition.routes.includes(route);
  }

  async run(steps: readonly Step[], version: string): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    for (const step of steps) outcomes.push(await this.#step(step, version));
    return outcomes;
  }

  async #step(step: Step, version: string): Promise<Outcome> {
    const definition = this.#definition;
    if (step === UNMATCHED) {
      return memo(this.#unmatched, version, async () => {
        const { inputs, emit } = this.#options;
        const files = unmatchedFiles(definition, await inputs.list(version), []);
        const { fallback, errors } = await handleUnmatched(definition, version, files, this.#scheduler, emit);
        return { result: fallback, errors };
      });
    }
    const route = definition.routes.find(({ id }) => id === step.id);
    if (!route) throw new Error(`The route "${step.id}" was gone when its file was evaluated again`);
    return { result: await this.#scheduler.run(route, version), errors: [] };
  }
}
