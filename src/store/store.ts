import type { BackendEntry, FileSystemBackend } from "../fs/backend-types.ts";
import { asBackend } from "../fs/bridge.ts";
import { HTTPFileSystemBackend } from "../fs/http-backend.ts";
import { NodeFileSystemBackend } from "../fs/node-backend.ts";
import type { RequestLimits } from "../fs/request.ts";
import { connectLazily } from "./api-access.ts";
import { ApiUpstream } from "./api-upstream.ts";
import { createUCDClientWithConfig } from "./client.ts";
import { compare } from "./compare.ts";
import type { CompareOptions, VersionComparison } from "./compare.ts";
import { backendStorage, sortedVersions } from "./context.ts";
import type { StoreContext } from "./context.ts";
import { settle, UCDStoreGenericError } from "./errors.ts";
import type { StoreResult } from "./errors.ts";
import { getFile, getTree, listFiles } from "./files.ts";
import type { ReadOptions } from "./files.ts";
import { analyze, verify } from "./inspect.ts";
import type { AnalysisReport, AnalyzeOptions, VerifyOptions, VerifyReport } from "./inspect.ts";
import { canUseLockfile } from "./lockfile.ts";
import { mirror } from "./mirror.ts";
import type { MirrorOptions, MirrorReport } from "./mirror.ts";
import { openReadOnly, openWritable } from "./open.ts";
import { checked, withBackend } from "./options.ts";
import type { FactoryStoreOptions, UCDStoreOptions } from "./options.ts";
import { sync } from "./sync.ts";
import type { SyncOptions, SyncReport } from "./sync.ts";
import { Upstream } from "./upstream.ts";

export interface UCDStore {
  readonly fs: FileSystemBackend;
  /** From old to new. */
  readonly versions: readonly string[];
  readonly files: {
    /** A file's text, by a path like `emoji/emoji-data.txt` or one that `list` gave. */
    get(version: string, path: string, options?: ReadOptions): Promise<StoreResult<string>>;
    /** Paths like `/16.0.0/emoji/emoji-data.txt`. */
    list(version: string, options?: ReadOptions): Promise<StoreResult<string[]>>;
    tree(version: string, options?: ReadOptions): Promise<StoreResult<BackendEntry[]>>;
  };
  /** Downloads what is absent or fails its hash, then locks it. A file that fails is in the report, not in `error`. */
  mirror(options?: MirrorOptions): Promise<StoreResult<MirrorReport>>;
  /** Brings the lockfile and the files in line with upstream. */
  sync(options?: SyncOptions): Promise<StoreResult<SyncReport>>;
  /** Checks every file against its snapshot and, if upstream answers, that it has the versions. */
  verify(options?: VerifyOptions): Promise<StoreResult<VerifyReport>>;
  analyze(options?: AnalyzeOptions): Promise<StoreResult<AnalysisReport>>;
  compare(options: CompareOptions): Promise<StoreResult<VersionComparison>>;
}

/** Opens a store, or starts one. Upstream is not asked until an operation needs it. */
export async function createUCDStore<FsOptions>(
  options: UCDStoreOptions | FactoryStoreOptions<FsOptions>,
): Promise<UCDStore> {
  const context = await open(checked("createUCDStore", withBackend(options)));
  if (options.verify) await assertValid(context);
  return {
    fs: context.fs,
    get versions() {
      return sortedVersions(context.versions);
    },
    files: {
      get: (version, path, own = {}) => settle(() => getFile(context, version, path, checked("files", own))),
      list: (version, own = {}) => settle(() => listFiles(context, version, checked("files", own))),
      tree: (version, own = {}) => settle(() => getTree(context, version, checked("files", own))),
    },
    mirror: (own = {}) => settle(() => mirror(context, checked("mirror", own))),
    sync: (own = {}) => settle(() => sync(context, checked("sync", own))),
    verify: (own = {}) => settle(() => verify(context, checked("verify", own))),
    analyze: (own = {}) => settle(() => analyze(context, checked("analyze", own))),
    compare: (own) => settle(() => compare(context, checked("compare", own))),
  };
}

/** A store in a folder on disk, by default the current one. */
export async function createNodeUCDStore(
  options: Omit<UCDStoreOptions, "fs"> & { basePath?: string | URL } = {},
): Promise<UCDStore> {
  const { basePath = ".", ...rest } = { ...options };
  return createUCDStore({ ...rest, fs: NodeFileSystemBackend({ basePath }) });
}

/** A read-only store at `backendBaseUrl`, whose older name is `bridgeBaseUrl`, or else at `baseUrl`. */
export async function createHTTPUCDStore(
  options: Omit<UCDStoreOptions, "fs"> &
    ({ backendBaseUrl: string | URL } | { bridgeBaseUrl: string | URL } | { baseUrl: string | URL }),
): Promise<UCDStore> {
  const { backendBaseUrl, bridgeBaseUrl, ...rest } = {
    backendBaseUrl: undefined,
    bridgeBaseUrl: undefined,
    ...options,
  };
  const fs = HTTPFileSystemBackend({ baseUrl: (backendBaseUrl ?? bridgeBaseUrl ?? rest.baseUrl)!, ...limitsOf(rest) });
  return createUCDStore({ ...rest, fs });
}

async function open(options: UCDStoreOptions): Promise<StoreContext> {
  const fs = asBackend(options.fs);
  const storage = backendStorage(fs);
  const opened = await (canUseLockfile(fs) ? openWritable(storage, options) : openReadOnly(fs, storage, options));
  return { ...opened, fs, storage, openUpstream: upstreamOf(options) };
}

function upstreamOf(options: UCDStoreOptions): () => Upstream {
  const { source, endpointConfig, baseUrl = "https://api.ucdjs.dev" } = options;
  if (source) return () => new Upstream([source].flat());
  const limits = limitsOf(options);
  const client = options.client ?? (endpointConfig && createUCDClientWithConfig(baseUrl, endpointConfig, limits));
  const connect = client ? async () => client : connectLazily(new URL(baseUrl), limits);
  return () => new ApiUpstream(connect);
}

function limitsOf({ maxBytes, timeoutMs, retries, retryDelayMs }: RequestLimits): RequestLimits {
  return { maxBytes, timeoutMs, retries, retryDelayMs };
}

async function assertValid(context: StoreContext): Promise<void> {
  const { versions, invalidVersions } = await verify(context, { allowMissing: true });
  const changed = [...versions.values()].flatMap(({ files }) => files.changed);
  const faults = [
    ...changed.map(({ filePath }) => `${filePath} differs from the lock`),
    ...invalidVersions.map((version) => `upstream has no Unicode ${version}`),
  ];
  if (faults.length > 0) {
    throw new UCDStoreGenericError(
      `The store fails its check: ${faults.join("; ")}. Open it without verify, and sync.`,
    );
  }
}
