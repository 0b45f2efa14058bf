import type { PipelineFilter } from "./filters.ts";
import type { Logger } from "../support/logger.ts";
import type { ParsedRow, RouteParser } from "./row.ts";

interface SchemaResult {
  readonly value?: unknown;
  readonly issues?: readonly { message: string; path?: readonly (PropertyKey | { key: PropertyKey })[] }[];
}

/** A zod schema, or any other Standard Schema. */
export interface ArtifactSchema<Value = unknown> {
  readonly "~standard": {
    readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>;
    readonly types?: { readonly output: Value };
  };
}

export interface ArtifactDefinition<Value = unknown> {
  _type: "artifact" | "global-artifact";
  schema: ArtifactSchema<Value>;
  scope: "version" | "global";
}

export type InferArtifactValue<T> =
  T extends ArtifactDefinition<infer Value>
    ? Value
    : T extends { build(...args: never): infer Built }
      ? Awaited<Built>
      : never;

/** Declares an artifact that a route emits. One of scope `"global"` is seen by later versions of the run too. */
export function artifact<Value>(
  schema: ArtifactSchema<Value>,
  scope: "version" | "global" = "version",
): ArtifactDefinition<Value> {
  if (!schema?.["~standard"]) throw new TypeError("artifact() takes a zod schema or another Standard Schema");
  if (scope !== "version" && scope !== "global")
    throw new TypeError('The scope of an artifact is "version" or "global"');
  return { _type: scope === "global" ? "global-artifact" : "artifact", schema, scope };
}

/** Throws, or rejects if the schema is asynchronous, where the value doesn't fit. */
export function checkArtifact(name: string, { schema }: ArtifactDefinition, value: unknown): void | Promise<void> {
  const report = ({ issues }: SchemaResult): void => {
    const issue = issues?.[0];
    if (!issue) return;
    const path = issue.path?.map((step) => String(typeof step === "object" ? step.key : step)).join(".");
    throw new Error(`Artifact "${name}" doesn't fit its schema${path ? ` at ${path}` : ""}: ${issue.message}`);
  };
  const result = schema["~standard"].validate(value);
  return result instanceof Promise ? result.then(report) : report(result);
}

export interface ArtifactBuildContext {
  version: string;
  /** Absent only from a context that is made by hand. */
  logger?: Logger;
}

/** A value that is built before the routes, once per version and run. */
export interface PipelineArtifactDefinition<Id extends string = string, Value = unknown, Row = unknown> {
  id: Id;
  /** With `parser`: `build` gets the rows of every file that this selects. */
  filter?: PipelineFilter;
  parser?: RouteParser<Row>;
  build(context: ArtifactBuildContext, rows?: AsyncIterable<Row>): Value | Promise<Value>;
}

export function definePipelineArtifact<const Id extends string, Value, Row = ParsedRow>(
  definition: PipelineArtifactDefinition<Id, Value, Row>,
): PipelineArtifactDefinition<Id, Value, Row> {
  if (typeof definition?.id !== "string" || typeof definition.build !== "function") {
    throw new TypeError("A pre-built artifact needs an id and a build function");
  }
  return definition;
}
