import { copyOf } from "../support/copy.ts";
import { memo } from "../support/memo.ts";
import type { Logger } from "../support/logger.ts";
import { checkArtifact } from "./artifact.ts";
import { startTimer } from "./events.ts";
import type { EventBody } from "./events.ts";
import { BUILT_IN, fingerprintOf } from "./fingerprint.ts";
import type { Content, InputFile } from "./inputs.ts";
import type { PipelineRouteDefinition, ResolveContext } from "./route.ts";
import { sortByPosition } from "./row.ts";
import { readRows } from "./rows.ts";
import { outputsKey, readArtifact, readOutputs } from "./scope.ts";
import type { Scope } from "./scope.ts";
import { withSource } from "./source.ts";
import { applyTransforms } from "./transform.ts";

/** One route on one file. */
export interface Task {
  route: PipelineRouteDefinition;
  version: string;
  input: InputFile;
  content: Content;
  scope: Scope;
  signal?: AbortSignal;
  logger: Logger;
  emit(event: EventBody): void;
  now(): string;
}

export interface TaskResult {
  outputs: unknown[];
  artifacts: Record<string, unknown>;
  /** The keys of the scope that the resolver asked for. */
  reads: string[];
  cached: boolean;
}

/** Values go to and from a route as copies, unless its code is this package's, which changes nothing that it is given. */
export function copierFor(route: PipelineRouteDefinition): typeof copyOf {
  return fingerprintOf(route) === BUILT_IN || route.derivedFrom ? (value) => value : copyOf;
}

/** Parses, transforms and resolves. Rows are pulled by the resolver, so parsing ends within resolving. */
export async function execute(task: Task): Promise<TaskResult> {
  const { route, version, input, content, scope, signal, logger, emit } = task;
  const copy = copierFor(route);
  const { file, location } = input;
  const step = { file, routeId: route.id };
  const artifacts = new Map<string, unknown>();
  const received = new Map<string, unknown>();
  const reads = new Set<string>();
  const checks: Promise<unknown>[] = [];

  // Built-in routes share a file's rows by the identity of its object.
  const shared = { version, file: copy === copyOf ? withSource(input) : file, logger };
  const context: ResolveContext = {
    ...shared,
    location,
    signal,
    now: task.now,
    normalizeEntries: sortByPosition,
    getArtifact(key: string) {
      reads.add(key);
      const value = memo(received, key, () => copy(readArtifact(scope, key)));
      if (!route.derivedFrom) emit({ type: "artifact:consumed", artifactId: key, routeId: route.id, version });
      return value;
    },
    hasArtifact(key) {
      reads.add(key);
      return scope.has(key);
    },
    emitArtifact(name, value) {
      const declared = route.emits && Object.hasOwn(route.emits, name) ? route.emits[name] : undefined;
      if (!declared) throw new Error(`Artifact "${name}" is not declared in the route's emits`);
      const check = checkArtifact(name, declared, value);
      if (check) checks.push(check.catch((error: unknown) => error));
      artifacts.set(name, value);
      emit({ type: "artifact:produced", artifactId: `${route.id}:${name}`, routeId: route.id, version });
    },
    getRouteData<Output>(routeId: string) {
      reads.add(outputsKey(routeId));
      return copyOf(readOutputs(scope, routeId)) as Output[];
    },
  };

  let rowCount = 0;
  const elapsed = startTimer();
  emit({ type: "parse:start", ...step });
  const parsed = readRows(input, content, {
    parser: (given) => route.parser({ ...given, file: shared.file, logger }),
    filter: route.filter,
    signal,
    onRows: (count) => (rowCount += count),
  });
  const rows = applyTransforms(shared, parsed as AsyncIterable<never>, route.transforms ?? []);
  emit({ type: "resolve:start", ...step });
  const result: unknown = await route.resolver(context as never, rows as never);
  for (const failure of await Promise.all(checks)) if (failure) throw failure;
  const outputs = Array.isArray(result) ? result : result === undefined || result === null ? [] : [result];
  emit({ type: "parse:end", ...step, rowCount, durationMs: elapsed() });
  emit({ type: "resolve:end", ...step, outputCount: outputs.length, durationMs: elapsed() });
  return { ...copy({ outputs, artifacts: Object.fromEntries(artifacts) }), reads: [...reads], cached: false };
}
