export { discoverPipelineFiles } from "../loader/discover.ts";
export type { DiscoverPipelineFilesOptions, DiscoverPipelineFilesResult } from "../loader/discover.ts";
export {
  BundleError,
  BundleResolveError,
  BundleTransformError,
  CacheMissError,
  PipelineLoaderError,
} from "../loader/errors.ts";
export type { PipelineLoaderIssue, PipelineLoaderIssueCode } from "../loader/errors.ts";
export { loadPipelineFile, loadPipelinesFromPaths } from "../loader/load.ts";
export type { LoadedPipelineFile, LoadPipelinesOptions, LoadPipelinesResult } from "../loader/load.ts";
export { parsePipelineLocator, parseRemoteSourceUrl } from "../loader/locator.ts";
export { materializePipelineLocator } from "../loader/materialize.ts";
export type { MaterializeOptions, MaterializeResult } from "../loader/materialize.ts";
export { clearRemoteSourceCache, getRemoteSourceCacheStatus, listCachedSources } from "../loader/remote/cache.ts";
export type { CachedSource, RemoteCacheStatus } from "../loader/remote/cache.ts";
export { checkRemoteLocatorUpdates, ensureRemoteLocator } from "../loader/remote/sync.ts";
export type { EnsureRemoteOptions, SyncResult, UpdateCheckResult } from "../loader/remote/sync.ts";
export { mapErrorStack } from "../loader/stack.ts";
export type {
  LocalPipelineLocator,
  PipelineLocator,
  RemotePipelineLocator,
  RemoteRepository,
} from "../loader/types.ts";
export type { SourceLocation } from "../support/error-place.ts";
