// UCD.js's names for what the engine has. They are apart, so that a build doesn't load them.
import { hashValue, sha256 } from "../support/hash.ts";
import type { ArtifactDefinition, InferArtifactValue } from "./artifact.ts";
import type { Item, PipelineRunOptions, PipelineRunResult, Routes } from "./definition-types.ts";
import type { PipelineEvent } from "./events.ts";
import type { FilterContext } from "./filters.ts";
import { Inputs } from "./inputs.ts";
import type { Emits, InferRouteOutput, ResolveContext } from "./route.ts";
import type { RunContext } from "./row.ts";
import { withSource } from "./source.ts";
import type { PipelineSourceDefinition, SourceFileContext } from "./source.ts";

export function createRouteDependency<const Id extends string>(routeId: Id): `route:${Id}` {
  return `route:${routeId}`;
}

export function createArtifactDependency<const Id extends string, const Name extends string>(
  routeId: Id,
  name: Name,
): `artifact:${Id}:${Name}` {
  return `artifact:${routeId}:${name}`;
}

export function isRouteDependency(dependency: string): dependency is `route:${string}` {
  return dependency.startsWith("route:");
}

export function isArtifactDependency(dependency: string): dependency is `artifact:${string}:${string}` {
  return dependency.startsWith("artifact:");
}

export function isGlobalArtifact<Value>(
  definition: ArtifactDefinition<Value>,
): definition is ArtifactDefinition<Value> & { scope: "global" } {
  return definition.scope === "global";
}

export function isVersionArtifact<Value>(
  definition: ArtifactDefinition<Value>,
): definition is ArtifactDefinition<Value> & { scope: "version" } {
  return definition.scope === "version";
}

/** The files that pass the source's `includes` and `excludes`, sorted by path. */
export function resolveSourceFiles(source: PipelineSourceDefinition, version: string): Promise<SourceFileContext[]> {
  return resolveMultipleSourceFiles([source], version);
}

/** The files that a run on these sources is offered, sorted by path. For one path, a later source wins. */
export async function resolveMultipleSourceFiles(
  sources: readonly PipelineSourceDefinition[],
  version: string,
): Promise<SourceFileContext[]> {
  return (await new Inputs({ sources }).list(version)).map(withSource);
}

/** The SHA-256 of a text, in hex. */
export function defaultHashFn(text: string): string {
  return sha256(text);
}

/** The SHA-256 of a value by its contents and their order, as cache keys have it. */
export function hashArtifact(value: unknown): string {
  const hash = hashValue(value);
  if (hash === undefined) throw new TypeError("A value with a function, a class instance or a cycle in it has no hash");
  return hash;
}

/** Whatever can be run, with outputs of this type. */
export interface Pipeline<Output = unknown> {
  run(options?: PipelineRunOptions): Promise<PipelineRunResult<Output>>;
}

export type RowContext = NonNullable<FilterContext["row"]>;

/** A resolver's context, by the keys of the artifacts that it reads, like `names:table`. */
export type RouteResolveContext<Keys extends string = string, Emitted extends Emits = Emits> = ResolveContext<
  string extends Keys ? `artifact:${string}:${string}` : Extract<`artifact:${Keys}`, `artifact:${string}:${string}`>,
  Emitted
> &
  RunContext;

type IdOf<T> = T extends { id: infer Id } ? Id : never;

export type InferArtifactId<T> = IdOf<T>;
export type InferSourceId<T> = IdOf<T>;
export type InferArtifactsMap<T extends readonly { id: string }[]> = {
  [Artifact in T[number] as Artifact["id"]]: InferArtifactValue<Artifact>;
};
export type InferRoutesOutput<R extends Routes> = Item<InferRouteOutput<R[number]>>;

export type PipelineEventType = PipelineEvent["type"];

type EventOf<Type> = Extract<PipelineEvent, { type: Type }>;

export type PipelineStartEvent = EventOf<"pipeline:start">;
export type PipelineEndEvent = EventOf<"pipeline:end">;
export type VersionStartEvent = EventOf<"version:start">;
export type VersionEndEvent = EventOf<"version:end">;
export type ArtifactStartEvent = EventOf<"artifact:start">;
export type ArtifactEndEvent = EventOf<"artifact:end">;
export type ArtifactProducedEvent = EventOf<"artifact:produced">;
export type ArtifactConsumedEvent = EventOf<"artifact:consumed">;
export type FileMatchedEvent = EventOf<"file:matched">;
export type FileSkippedEvent = EventOf<"file:skipped">;
export type FileFallbackEvent = EventOf<"file:fallback">;
export type ParseStartEvent = EventOf<"parse:start">;
export type ParseEndEvent = EventOf<"parse:end">;
export type ResolveStartEvent = EventOf<"resolve:start">;
export type ResolveEndEvent = EventOf<"resolve:end">;
export type CacheHitEvent = EventOf<"cache:hit">;
export type CacheMissEvent = EventOf<"cache:miss">;
export type CacheStoreEvent = EventOf<"cache:store">;
export type PipelineErrorEvent = EventOf<"error">;
