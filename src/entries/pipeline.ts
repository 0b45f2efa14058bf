export { artifact, definePipelineArtifact } from "../pipeline/artifact.ts";
export type {
  ArtifactBuildContext,
  ArtifactDefinition,
  InferArtifactValue,
  PipelineArtifactDefinition,
} from "../pipeline/artifact.ts";
export { createMemoryCacheStore, serializeCacheKey } from "../pipeline/cache.ts";
export type { CacheEntry, CacheKey, CacheStats, CacheStore } from "../pipeline/cache.ts";
export { getExecutionLayers } from "../pipeline/dag.ts";
export type { DAG, DAGError, DAGNode, DAGResult } from "../pipeline/dag.ts";
export type {
  FallbackDefinition,
  InferPipelineOutput,
  InferPipelineRouteIds,
  PipelineDefinition,
  PipelineOptions,
  PipelineRunOptions,
  PipelineRunResult,
  PipelineSummary,
} from "../pipeline/definition-types.ts";
export { isPipelineDefinition } from "../pipeline/definition.ts";
export { parseDependency } from "../pipeline/dependency.ts";
export type { ParsedDependency, PipelineDependency } from "../pipeline/dependency.ts";
export type { PipelineError, PipelineEvent } from "../pipeline/events.ts";
export { createFileCacheStore } from "../pipeline/file-cache.ts";
export type { FileContext } from "../pipeline/file.ts";
export {
  always,
  and,
  byDir,
  byExt,
  byGlob,
  byName,
  byPath,
  byProp,
  bySource,
  never,
  not,
  or,
} from "../pipeline/filters.ts";
export type { FilterContext, PipelineFilter } from "../pipeline/filters.ts";
export type { PipelineGraph, PipelineGraphEdge, PipelineGraphNode } from "../pipeline/graph.ts";
export { createMemorySource } from "../pipeline/memory-source.ts";
export { definePipelineRoute } from "../pipeline/route.ts";
export type {
  InferRouteDepends,
  InferRouteEmits,
  InferRouteId,
  InferRouteOutput,
  PipelineRouteDefinition,
  ResolveContext,
  RouteOutputOptions as RouteOutput,
} from "../pipeline/route.ts";
export type { ParseContext, ParsedRow, Parser, RouteParser as ParserFn } from "../pipeline/row.ts";
export { definePipelineSource } from "../pipeline/source.ts";
export type {
  FileMetadata,
  PipelineSourceDefinition,
  SourceBackend,
  SourceFileContext,
  StreamOptions,
} from "../pipeline/source.ts";
export { applyTransforms, definePipelineTransform } from "../pipeline/transform.ts";
export type {
  InferTransformInput,
  InferTransformOutput,
  PipelineTransformDefinition,
  TransformContext,
} from "../pipeline/transform.ts";
export * from "../pipeline/ucdjs.ts";
export type { Logger } from "../support/logger.ts";
export { buildDAG, builtinRoute, builtinRoutes, definePipeline } from "../ucd/define.ts";
export { defineProperty } from "../ucd/derived/define.ts";
export type { DerivedProperty } from "../ucd/derived/define.ts";
export { multiPropertyParser, sequenceParser, standardParser, unicodeDataParser } from "../ucd/presets/parsers.ts";
export type { UnicodeDataRow } from "../ucd/presets/parsers.ts";
export { createPropertyJsonResolver, propertyJsonResolver } from "../ucd/presets/resolvers.ts";
export type { ResolverFn } from "../ucd/presets/resolvers.ts";
export { deduplicateRows, expandRanges, normalizeCodePoints, sortByCodePoint } from "../ucd/presets/transforms.ts";
export type {
  PropertyDefault as DefaultRange,
  PropertyEntry,
  PropertyEntry as ResolvedEntry,
  PropertyJson,
} from "../ucd/property-json.ts";
