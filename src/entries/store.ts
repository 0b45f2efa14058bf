export type { FileTreeNode, UCDEndpointConfig, UCDManifest, UnicodeVersion } from "../store/api.ts";
export { createUCDClient, createUCDClientWithConfig, UCDApiError } from "../store/client.ts";
export type { UCDClient } from "../store/client.ts";
export type { CompareOptions, VersionComparison } from "../store/compare.ts";
export type { ReportFile } from "../store/context.ts";
export {
  UCDStoreApiFallbackError,
  UCDStoreBaseError,
  UCDStoreBridgeUnsupportedOperation,
  UCDStoreFileNotFoundError,
  UCDStoreFilterError,
  UCDStoreGenericError,
  UCDStoreVersionNotFoundError,
} from "../store/errors.ts";
export type { FileRecord } from "../store/hash.ts";
export type { AnalysisReport, AnalyzeOptions, VerifyOptions, VerifyReport } from "../store/inspect.ts";
export { LockfileInvalidError, parseLockfile, parseSnapshot } from "../store/lock-format.ts";
export type { Lockfile, PathFilters, Snapshot } from "../store/lock-format.ts";
export {
  canUseLockfile,
  getLockfilePath,
  parseLockfileOrUndefined,
  parseSnapshotOrUndefined,
  readLockfile,
  readLockfileOrUndefined,
  readSnapshot,
  readSnapshotOrUndefined,
  validateLockfile,
  writeLockfile,
  writeSnapshot,
} from "../store/lockfile.ts";
export type { MirrorOptions, MirrorReport } from "../store/mirror.ts";
export type { UCDStoreOptions } from "../store/options.ts";
export { getSnapshotPath } from "../store/paths.ts";
export { createHTTPUCDStore, createNodeUCDStore, createUCDStore } from "../store/store.ts";
export type { UCDStore } from "../store/store.ts";
export type { SyncOptions, SyncReport } from "../store/sync.ts";
export { computeFileHash, computeFileHashWithoutUCDHeader, stripUnicodeHeader } from "../store/text-hash.ts";
