import type { RouteLibrary } from "./dag.ts";
import type { PipelineOptions, PipelineRunOptions, PipelineRunResult } from "./definition-types.ts";
import { messageOf } from "../support/errors.ts";
import { consoleLogger } from "../support/logger.ts";
import { startTimer } from "./events.ts";
import type { EventBody, PipelineError } from "./events.ts";
import { unknownFields } from "./fields.ts";
import { GraphBuilder } from "./graph.ts";
import { Inputs } from "./inputs.ts";
import type { InputOptions } from "./inputs.ts";
import { Notifier } from "./notifier.ts";
import { Scheduler } from "./scheduler.ts";
import { withDependencies } from "./result.ts";
import { handleUnmatched, unmatchedFiles } from "./unmatched.ts";

/** Runs every route of a pipeline, version by version, with no bundler. */
export async function runPipeline(
  pipeline: PipelineOptions,
  { versions: asked = pipeline.versions, cache = true, onEvent, logger = consoleLogger, signal }: PipelineRunOptions,
  library: RouteLibrary,
  pathOf: InputOptions["pathOf"],
): Promise<PipelineRunResult> {
  signal?.throwIfAborted();
  for (const warning of unknownFields(pipeline)) logger.warn(warning);
  const versions = [...new Set(asked)];
  const elapsed = startTimer();
  const graph = new GraphBuilder();
  const data: unknown[][] = [];
  const errors: PipelineError[] = [];
  const counts = { totalFiles: 0, matchedFiles: 0, skippedFiles: 0, fallbackFiles: 0 };

  const notifier = new Notifier();
  const emit = (body: EventBody): void => notifier.emit(body, pipeline.onEvent, onEvent);
  const inputs = new Inputs({ sources: pipeline.inputs ?? [], pathOf });
  const cacheStore = cache ? pipeline.cacheStore : undefined;
  const scheduler = new Scheduler({ ...pipeline, versions, inputs, library, cacheStore, signal, logger, emit });

  async function runVersion(version: string): Promise<void> {
    const { routes, artifacts = [], fallback, strict } = pipeline;
    const filters = routes.map(({ filter }) => filter);
    const files = await (fallback || strict ? inputs.list(version) : inputs.listFor(version, filters));
    const base = await scheduler.baseScope(version);
    for (const { id } of artifacts) {
      const { failure, files: behind } = base.get(id)!;
      graph.addArtifact(version, id, behind);
      if (failure) errors.push(failure);
    }

    const listed = await Promise.all(routes.map((route) => scheduler.run(route, version)));
    const borrowed = withDependencies(listed).filter((result) => !listed.includes(result));
    const rest = unmatchedFiles(
      pipeline,
      files,
      borrowed.map(({ route }) => route),
    );
    for (const result of borrowed) graph.addRoute(result, false);
    for (const result of listed) graph.addRoute(result, true);
    data.push(...listed.map(({ outputs }) => outputs));
    errors.push(...[...borrowed, ...listed].flatMap((result) => result.errors));

    const unmatched = await handleUnmatched(pipeline, version, rest, scheduler, emit);
    if (unmatched.fallback) graph.addRoute(unmatched.fallback, true);
    data.push(unmatched.fallback?.outputs ?? []);
    errors.push(...unmatched.errors, ...(unmatched.fallback?.errors ?? []));
    counts.totalFiles += files.length;
    counts.matchedFiles += files.length - rest.length;
    counts.skippedFiles += unmatched.skipped;
    counts.fallbackFiles += rest.length - unmatched.skipped;
  }

  async function runAll(): Promise<PipelineRunResult> {
    emit({ type: "pipeline:start", versions });
    if (!pipeline.inputs?.length) {
      const message = "The pipeline has no inputs. Outside the plugin it needs some, such as [embeddedSource()]";
      errors.push(scheduler.report({ scope: "pipeline", message }));
    }
    for (const version of versions) {
      const versionElapsed = startTimer();
      signal?.throwIfAborted();
      emit({ type: "version:start", version });
      await runVersion(version).catch((error: unknown) => {
        errors.push(scheduler.report({ scope: "version", message: messageOf(error), error, version }));
      });
      emit({ type: "version:end", version, durationMs: versionElapsed() });
    }
    emit({ type: "pipeline:end", durationMs: elapsed() });
    const listenerError = await notifier.settle();
    if (listenerError) errors.push(listenerError);
    const outputs = data.flat();
    const summary = { versions, ...counts, totalOutputs: outputs.length, durationMs: elapsed() };
    return { data: outputs, graph: graph.finish(), errors, summary };
  }

  // A resolver that ignores the signal must not hold the caller up.
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason);
    signal?.addEventListener("abort", abort, { once: true });
    runAll()
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener("abort", abort));
  });
}
