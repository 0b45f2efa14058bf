import type { PipelineOptions } from "./definition-types.ts";
import type { EventBody, PipelineError } from "./events.ts";
import { always } from "./filters.ts";
import type { InputFile } from "./inputs.ts";
import type { PipelineRouteDefinition } from "./route.ts";
import type { Parser } from "./row.ts";
import type { Scheduler } from "./scheduler.ts";
import type { RouteResult } from "./result.ts";

const FALLBACK_ID = "__fallback__";

export interface UnmatchedResult {
  fallback?: RouteResult;
  skipped: number;
  errors: PipelineError[];
}

/** The files that no route takes. It goes by the filters, so a route that a failure held back still has its files. */
export function unmatchedFiles(
  { routes, include }: PipelineOptions,
  files: InputFile[],
  borrowed: readonly PipelineRouteDefinition[],
): InputFile[] {
  return files.filter(({ file, source }) => {
    const context = { file, source: { id: source.id } };
    const matches = ({ filter }: PipelineRouteDefinition): boolean => filter(context);
    return !borrowed.some(matches) && !((include?.(context) ?? true) && routes.some(matches));
  });
}

/** Hands the files that no route took to the fallback, and skips the rest, or under `strict` reports them. */
export async function handleUnmatched(
  { include, fallback, strict }: PipelineOptions,
  version: string,
  files: InputFile[],
  scheduler: Scheduler,
  emit: (event: EventBody) => void,
): Promise<UnmatchedResult> {
  const taken: InputFile[] = [];
  const errors: PipelineError[] = [];
  for (const input of files) {
    const { file } = input;
    const context = { file, source: { id: input.source.id } };
    if (include && !include(context)) {
      emit({ type: "file:skipped", file, reason: "filtered" });
    } else if (fallback && (fallback.filter?.(context) ?? true)) {
      emit({ type: "file:fallback", file });
      taken.push(input);
    } else if (strict) {
      errors.push(
        scheduler.report({ scope: "file", message: `No matching route for file: ${file.path}`, file, version }),
      );
    } else {
      emit({ type: "file:skipped", file, reason: fallback ? "filtered" : "no-match" });
    }
  }
  const skipped = files.length - taken.length;
  if (!fallback || taken.length === 0) return { skipped, errors };
  const route: PipelineRouteDefinition = {
    ...fallback,
    parser: fallback.parser as Parser,
    id: FALLBACK_ID,
    filter: fallback.filter ?? always(),
    cache: false,
  };
  const result = await scheduler.run(route, version, taken);
  return {
    skipped,
    errors,
    fallback: { ...result, errors: result.errors.map((error) => ({ ...error, scope: "file" })) },
  };
}
