export {
  BackendEntryIsDirectory,
  BackendEntryIsFile,
  BackendError,
  BackendFileNotFound,
  BackendSetupError,
  BackendUnsupportedOperation,
  CopyDestinationAlreadyExistsError,
} from "../fs/backend-errors.ts";
export type {
  BackendEntry,
  BackendFeature,
  BackendEntry as FSEntry,
  BackendFeature as FileSystemBackendFeature,
  BackendHooks,
  BackendMeta as FileSystemBackendMeta,
  BackendStat,
  CopyOptions,
  FileSystemBackend,
  ListOptions,
  ReadOperations as FileSystemBackendOperations,
  RemoveOptions,
} from "../fs/backend-types.ts";
export { assertCapability, BridgeUnsupportedOperation, defineFileSystemBridge, hasCapability } from "../fs/bridge.ts";
export type { FileSystemBridge } from "../fs/bridge.ts";
export { assertFeature, defineBackend, hasFeature } from "../fs/define-backend.ts";
export { HTTPFileSystemBackend, isHttpBackend } from "../fs/http-backend.ts";
export { MemoryFileSystemBackend } from "../fs/memory-backend.ts";
export { NodeFileSystemBackend } from "../fs/node-backend.ts";
export {
  FailedToDecodePathError,
  IllegalCharacterInPathError,
  MaximumDecodingIterationsExceededError,
  PathTraversalError,
  PathUtilsBaseError,
  UNCPathNotSupportedError,
  WindowsDriveMismatchError,
} from "../fs/path-errors.ts";
export {
  assertNotUNCPath,
  decodePathSafely,
  getWindowsDriveLetter,
  isCaseSensitive,
  isUNCPath,
  isWindowsDrivePath,
  isWithinBase,
  osPlatform,
  resolveSafePath,
  stripDriveLetter,
  toUnixFormat,
} from "../fs/safe-path.ts";
