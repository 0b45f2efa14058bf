import { formatPlace } from "../support/error-place.ts";
import type { SourceLocation } from "../support/error-place.ts";
import { messageOf } from "../support/errors.ts";
import type { PipelineLocator, RemoteRepository } from "./types.ts";

const SCOPES = {
  INVALID_LOCATOR: "locator",
  CACHE_MISS: "repository",
  REF_RESOLUTION_FAILED: "repository",
  DOWNLOAD_FAILED: "repository",
  MATERIALIZE_FAILED: "file",
  DISCOVERY_FAILED: "discovery",
  BUNDLE_RESOLVE_FAILED: "bundle",
  BUNDLE_TRANSFORM_FAILED: "bundle",
  IMPORT_FAILED: "import",
  INVALID_EXPORT: "import",
} as const;

export type PipelineLoaderIssueCode = keyof typeof SCOPES;

export interface PipelineLoaderIssue {
  code: PipelineLoaderIssueCode;
  scope: (typeof SCOPES)[PipelineLoaderIssueCode];
  message: string;
  locator?: PipelineLocator | string;
  repositoryPath?: string;
  /** The pipeline file that was being loaded. */
  filePath?: string;
  /** Where the fault is, which may be in a file that the pipeline file imports. */
  location?: SourceLocation;
  cause?: PipelineLoaderError;
  meta?: Record<string, unknown>;
}

export class PipelineLoaderError extends Error {
  override name = "PipelineLoaderError";
  readonly code: PipelineLoaderIssueCode;
  readonly location: SourceLocation | undefined;

  constructor(code: PipelineLoaderIssueCode, problem: string, options?: ErrorOptions & { location?: SourceLocation }) {
    const at = options?.location;
    super(at ? `${formatPlace(at)}: ${problem}` : problem, options);
    this.code = code;
    this.location = at;
  }
}

export class CacheMissError extends PipelineLoaderError {
  override name = "CacheMissError";
  readonly provider: string;
  readonly owner: string;
  readonly repo: string;
  readonly ref: string;

  constructor({ provider, owner, repo, ref = "HEAD" }: RemoteRepository, commitSha?: string) {
    super(
      "CACHE_MISS",
      `${provider}://${owner}/${repo} at ${commitSha ?? ref} is not in the cache. ` +
        "Build once online, or call ensureRemoteLocator(), to download it.",
    );
    this.provider = provider;
    this.owner = owner;
    this.repo = repo;
    this.ref = ref;
  }
}

type BundleErrorOptions = ErrorOptions & { location?: SourceLocation };

export class BundleError extends PipelineLoaderError {
  override name = "BundleError";
  readonly entryPath: string;

  constructor(entryPath: string, problem: string, options?: BundleErrorOptions & { code?: PipelineLoaderIssueCode }) {
    const location = options?.location ?? { file: entryPath };
    const importer = location.file === entryPath ? "" : `\n  while loading ${entryPath}`;
    super(options?.code ?? "IMPORT_FAILED", problem + importer, { ...options, location });
    this.entryPath = entryPath;
  }
}

export class BundleResolveError extends BundleError {
  override name = "BundleResolveError";
  readonly importPath: string;

  constructor(entryPath: string, importPath: string, problem: string, options?: BundleErrorOptions) {
    super(entryPath, problem, { ...options, code: "BUNDLE_RESOLVE_FAILED" });
    this.importPath = importPath;
  }
}

export class BundleTransformError extends BundleError {
  override name = "BundleTransformError";
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(entryPath: string, problem: string, options?: BundleErrorOptions) {
    super(entryPath, problem, { ...options, code: "BUNDLE_TRANSFORM_FAILED" });
    this.line = options?.location?.line;
    this.column = options?.location?.column;
  }
}

/** `error` if it is already the loader's, else a loader error that says `context` and the cause. */
export function asLoaderError(error: unknown, code: PipelineLoaderIssueCode, context: string): PipelineLoaderError {
  if (error instanceof PipelineLoaderError) return error;
  return new PipelineLoaderError(code, `${context}: ${messageOf(error)}`, { cause: error });
}

export function toIssue(error: PipelineLoaderError, fields?: Partial<PipelineLoaderIssue>): PipelineLoaderIssue {
  const { code, message, location } = error;
  const issue: PipelineLoaderIssue = { code, scope: SCOPES[code], message, cause: error, ...fields };
  if (location) issue.location = location;
  if (error instanceof BundleResolveError) issue.meta = { entryPath: error.entryPath, importPath: error.importPath };
  if (error instanceof BundleTransformError) {
    issue.meta = { entryPath: error.entryPath, line: error.line, column: error.column };
  }
  return issue;
}
