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
  BackendHooks,
  BackendStat,
  FileSystemBackend,
} from "../fs/backend-types.ts";
export { assertCapability, BridgeUnsupportedOperation, defineFileSystemBridge, hasCapability } from "../fs/bridge.ts";
export type { FileSystemBridge } from "../fs/bridge.ts";
export { assertFeature, defineBackend, hasFeature } from "../fs/define-backend.ts";
export { HTTPFileSystemBackend } from "../fs/http-backend.ts";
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
  decodePathSafely,
  getWindowsDriveLetter,
  isWindowsDrivePath,
  isWithinBase,
  resolveSafePath,
  toUnixFormat,
} from "../fs/safe-path.ts";
