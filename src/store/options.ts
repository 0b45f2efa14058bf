import * as z from "zod/mini";
import type { AnyFileSystem } from "../fs/bridge.ts";
import { checkOptions, limitOptions, optionsObject, urlOption } from "../fs/options.ts";
import type { RequestLimits } from "../fs/request.ts";
import type { PipelineSourceDefinition } from "../pipeline/source.ts";
import { isEndpointConfig } from "./api.ts";
import type { UCDEndpointConfig } from "./api.ts";
import type { UCDClient } from "./client.ts";
import { UCDStoreGenericError } from "./errors.ts";
import type { PathFilters } from "./lock-format.ts";
import { normalizeVersion } from "../support/version.ts";

export interface UCDStoreOptions extends RequestLimits {
  /** Where the store is kept. */
  fs: AnyFileSystem;
  /**
   * Upstream, as a server with the UCD.js API.
   * @default "https://api.ucdjs.dev"
   */
  baseUrl?: string | URL;
  /** The endpoints of `baseUrl`, which is then not asked for them. */
  endpointConfig?: UCDEndpointConfig;
  /** Upstream, as a client. It overrides `baseUrl`. */
  client?: UCDClient;
  /** Upstream, as any source, or as several of which a later one wins. It overrides `client` and `baseUrl`. */
  source?: PipelineSourceDefinition | readonly PipelineSourceDefinition[];
  /** Default: those in the lockfile. */
  versions?: string[];
  /** Kept in the lockfile. Default: those in the lockfile. */
  globalFilters?: PathFilters;
  /**
   * Where `versions` differs from the lockfile: throw, unite the two, or keep `versions`. A version of which
   * nothing is locked is no difference, and a read-only store takes any of its versions.
   * @default "strict"
   */
  versionStrategy?: "strict" | "merge" | "overwrite";
  /** Throw if there is no lockfile. A read-only store needs none. */
  requireExistingStore?: boolean;
  /** Throw if a stored file differs from the lock, or upstream says that it lacks a version. */
  verify?: boolean;
}

export interface FactoryStoreOptions<FsOptions> extends Omit<UCDStoreOptions, "fs"> {
  /** Makes the backend, such as `NodeFileSystemBackend`. */
  fs: (options: FsOptions) => AnyFileSystem;
  fsOptions?: NoInfer<FsOptions>;
}

/** The options with a backend in place of its factory. */
export function withBackend<FsOptions>(options: UCDStoreOptions | FactoryStoreOptions<FsOptions>): UCDStoreOptions {
  if (typeof options?.fs !== "function") return options as UCDStoreOptions;
  const { fs, fsOptions, ...rest } = options as FactoryStoreOptions<FsOptions>;
  if (typeof fsOptions === "function") {
    throw new UCDStoreGenericError(
      "Invalid options for createUCDStore: fsOptions: expected the options, not a function",
    );
  }
  return { ...rest, fs: fs(fsOptions as FsOptions) };
}

const has =
  (...keys: string[]) =>
  (value: unknown): boolean =>
    typeof value === "object" && value !== null && keys.every((key) => key in value);
const isSources = (value: unknown): boolean => [value].flat().length > 0 && [value].flat().every(has("id", "backend"));
const flag = z.optional(z.boolean("expected true or false"));
const versionRule = 'expected a version like "16.0.0"';
const version = z.string(versionRule).check(z.refine((text) => normalizeVersion(text) !== undefined, versionRule));
const versions = z.optional(z.array(version, "expected a list of versions"));
const globs = z.optional(z.array(z.string("must be a glob").check(z.minLength(1, "must be a glob")), "must be a list"));
const filters = z.optional(
  optionsObject({
    include: globs,
    exclude: globs,
    disableDefaultExclusions: z.optional(z.boolean("must be true or false")),
  }),
);
const read = { filters, allowApi: flag };
const mirror = {
  versions,
  filters,
  force: flag,
  concurrency: z.optional(z.int("expected a whole number").check(z.positive("expected 1 or more"))),
  unihan: flag,
  lockedOnly: flag,
  onProgress: z.optional(z.custom((value) => typeof value === "function", "expected a function")),
};

const SHAPES = {
  createUCDStore: {
    fs: z.custom(has("read", "exists"), "expected a backend, such as NodeFileSystemBackend({ basePath })"),
    baseUrl: z.optional(urlOption()),
    endpointConfig: z.optional(
      z.custom(isEndpointConfig, "expected { version, endpoints: { files, versions, manifest } }"),
    ),
    client: z.optional(z.custom(has("files", "versions"), "expected a client from createUCDClient")),
    source: z.optional(z.custom(isSources, "expected a source, such as unicodeOrgSource()")),
    versions,
    globalFilters: filters,
    versionStrategy: z.optional(z.enum(["strict", "merge", "overwrite"], 'expected "strict", "merge" or "overwrite"')),
    requireExistingStore: flag,
    verify: flag,
    ...limitOptions(),
  },
  files: read,
  mirror,
  sync: { ...mirror, removeUnavailable: flag, cleanOrphaned: flag },
  verify: { versions, allowMissing: flag, offline: flag },
  analyze: { ...read, versions },
  compare: { ...read, from: z.string(versionRule), to: z.string(versionRule) },
};

/** `options` as given, if they are right for the operation. */
export function checked<Options>(operation: keyof typeof SHAPES, options: Options): Options {
  const fail = (problems: string): Error => new UCDStoreGenericError(`Invalid options for ${operation}: ${problems}`);
  checkOptions(optionsObject<z.core.$ZodShape>(SHAPES[operation]), options, fail);
  return options;
}
