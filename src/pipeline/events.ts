import type { FileContext } from "./file.ts";

export interface PipelineError {
  scope: "pipeline" | "version" | "file" | "route" | "artifact";
  message: string;
  error?: unknown;
  file?: FileContext;
  routeId?: string;
  artifactId?: string;
  version?: string;
}

interface Step {
  file: FileContext;
  routeId: string;
}

/** One member of the union for each type, so that testing `type` narrows an event to its own. */
type Each<Type, Fields> = Type extends string ? { type: Type } & Fields : never;

export type EventBody =
  | { type: "pipeline:start"; versions: string[] }
  | { type: "pipeline:end"; durationMs: number }
  | { type: "version:start"; version: string }
  | { type: "version:end"; version: string; durationMs: number }
  | { type: "artifact:start"; artifactId: string; version: string }
  | { type: "artifact:end"; artifactId: string; version: string; durationMs: number }
  | Each<"artifact:produced" | "artifact:consumed", { artifactId: string; version: string; routeId: string }>
  | { type: "file:skipped"; file: FileContext; reason: "no-match" | "filtered" }
  | { type: "file:fallback"; file: FileContext }
  | Each<"file:matched" | "parse:start" | "resolve:start", Step>
  | ({ type: "parse:end"; rowCount: number; durationMs: number } & Step)
  | ({ type: "resolve:end"; outputCount: number; durationMs: number } & Step)
  | Each<"cache:hit" | "cache:miss" | "cache:store", { version: string } & Step>
  | { type: "error"; error: PipelineError };

/** `timestamp` is in milliseconds since the Unix epoch. */
export type PipelineEvent = EventBody & { timestamp: number };

export type EventListener = (event: PipelineEvent) => unknown;

/** Gives a function that tells the milliseconds since this call. */
export function startTimer(): () => number {
  const start = performance.now();
  return () => performance.now() - start;
}
