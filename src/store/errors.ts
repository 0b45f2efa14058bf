import { messageOf } from "../support/errors.ts";
import { LockfileInvalidError } from "./lock-format.ts";

export abstract class UCDStoreBaseError extends Error {}

export class UCDStoreGenericError extends UCDStoreBaseError {
  override name = "UCDStoreGenericError";
}

// The next two keep the `name` of the generic error, so that code which goes by that name catches them.

export class UCDStoreFileNotFoundError extends UCDStoreGenericError {
  readonly filePath: string;
  readonly version: string | undefined;

  constructor(filePath: string, version?: string) {
    const path = version ? `${version}/${filePath}` : filePath;
    super(`The store has no ${path}. Mirror it, or pass allowApi to read it upstream.`);
    this.filePath = filePath;
    this.version = version;
  }
}

/** The store's backend lacks a feature that the operation needs. */
export class UCDStoreBridgeUnsupportedOperation extends UCDStoreGenericError {
  readonly operation: string;
  readonly requiredCapabilities: string[];
  readonly availableCapabilities: string[];

  constructor(operation: string, required: string[], available: string[], backend = "the backend") {
    const lacking = required.filter((name) => !available.includes(name)).join('" or "');
    const problem = available.length > 0 ? `does not support "${lacking}"` : "is read-only";
    super(`${operation} writes files, but ${backend} ${problem}`);
    this.operation = operation;
    this.requiredCapabilities = required;
    this.availableCapabilities = available;
  }
}

export class UCDStoreVersionNotFoundError extends UCDStoreBaseError {
  override name = "UCDStoreVersionNotFoundError";
  readonly version: string;

  constructor(version: string, message: string) {
    super(message);
    this.version = version;
  }
}

export class UCDStoreFilterError extends UCDStoreBaseError {
  override name = "UCDStoreFilterError";
  readonly filePath: string;
  readonly includePattern: string[];
  readonly excludePattern: string[];

  constructor(filePath: string, include: string[], exclude: string[]) {
    super(`The filters leave out ${filePath}: include ${JSON.stringify(include)}, exclude ${JSON.stringify(exclude)}`);
    this.filePath = filePath;
    this.includePattern = include;
    this.excludePattern = exclude;
  }
}

/** The store lacks something, and upstream did not give it either. */
export class UCDStoreApiFallbackError extends UCDStoreBaseError {
  override name = "UCDStoreApiFallbackError";
  readonly version: string;
  /** `file-tree` for a listing. */
  readonly filePath: string;
  readonly status: number | undefined;
  /** `no-data` where the API reported success, but sent nothing usable. */
  readonly reason: "fetch-failed" | "no-data";

  constructor(version: string, filePath: string, cause: unknown) {
    super(messageOf(cause), { cause });
    this.version = version;
    this.filePath = filePath;
    this.status = statusOf(cause);
    const causes = [cause, (cause as Error | undefined)?.cause];
    this.reason = causes.some((error) => unusable.has(error as Error)) ? "no-data" : "fetch-failed";
  }
}

const unusable = new WeakSet<Error>();

/** Marks the error as one about a reply that reported success. */
export function noData(error: Error): Error {
  unusable.add(error);
  return error;
}

type StoreError = UCDStoreBaseError | LockfileInvalidError;

export type Result<Data, Failure = StoreError> = { data: Data; error: null } | { data: null; error: Failure };

/** The data of a result, or else its error, thrown. */
export function dataOf<Data>(result: Result<Data, Error>): Data {
  if (result.error) throw result.error;
  if (result.data === null || result.data === undefined) throw noData(new Error("The reply holds no data"));
  return result.data;
}

/** A result that also unpacks as `[data, error]`. Of an array it has only the two items and the length. */
export type StoreResult<Data> =
  | ({ data: Data; error: null } & readonly [data: Data, error: null])
  | ({ data: null; error: StoreError } & readonly [data: null, error: StoreError]);

export async function settle<Data>(operation: () => Promise<Data>): Promise<StoreResult<Data>> {
  try {
    return paired({ data: await operation(), error: null });
  } catch (cause) {
    const known = cause instanceof UCDStoreBaseError || cause instanceof LockfileInvalidError;
    return paired<Data>({ data: null, error: known ? cause : new UCDStoreGenericError(messageOf(cause), { cause }) });
  }
}

/** The pair is not enumerable, so the result still compares, spreads and prints as `{ data, error }`. */
function paired<Data>(result: Result<Data>): StoreResult<Data> {
  return Object.defineProperties(result, {
    0: { value: result.data },
    1: { value: result.error },
    length: { value: 2 },
    [Symbol.iterator]: { value: Array.prototype.values },
  }) as StoreResult<Data>;
}

/** The HTTP status behind an error, if there is one. */
export function statusOf(error: unknown): number | undefined {
  const status = (error as { status?: unknown } | undefined)?.status;
  return typeof status === "number" ? status : undefined;
}
