import { messageOf } from "../support/errors.ts";
import { LockfileInvalidError } from "./lock-format.ts";

export abstract class UCDStoreBaseError extends Error {}

export class UCDStoreGenericError extends UCDStoreBaseError {
  override name = "UCDStoreGenericError";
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

  constructor(version: string, filePath: string, cause: unknown) {
    super(messageOf(cause), { cause });
    this.version = version;
    this.filePath = filePath;
    this.status = statusOf(cause);
  }
}

type StoreError = UCDStoreBaseError | LockfileInvalidError;

export type Result<Data, Failure = StoreError> = { data: Data; error: null } | { data: null; error: Failure };

/** The data of a result, or else its error, thrown. */
export function dataOf<Data>(result: Result<Data, Error>): Data {
  if (result.error) throw result.error;
  return result.data;
}

export async function settle<Data>(operation: () => Promise<Data>): Promise<Result<Data>> {
  try {
    return { data: await operation(), error: null };
  } catch (cause) {
    const known = cause instanceof UCDStoreBaseError || cause instanceof LockfileInvalidError;
    return { data: null, error: known ? cause : new UCDStoreGenericError(messageOf(cause), { cause }) };
  }
}

/** The HTTP status behind an error, if there is one. */
export function statusOf(error: unknown): number | undefined {
  const status = (error as { status?: unknown } | undefined)?.status;
  return typeof status === "number" ? status : undefined;
}
