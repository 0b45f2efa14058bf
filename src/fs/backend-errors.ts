import type { BackendFeature } from "./backend-types.ts";
import { codeOf } from "./system.ts";

export class BackendError extends Error {
  override name = "BackendError";
}

export class BackendSetupError extends BackendError {
  override name = "BackendSetupError";
}

export class BackendUnsupportedOperation extends BackendError {
  override name = "BackendUnsupportedOperation";
  readonly feature: BackendFeature;

  constructor(feature: BackendFeature, backend = "This backend") {
    super(`${backend} does not support "${feature}"`);
    this.feature = feature;
  }
}

abstract class BackendPathError extends BackendError {
  readonly path: string;

  constructor(path: string, problem: string) {
    super(`${path} ${problem}`);
    this.path = path;
  }
}

export class BackendFileNotFound extends BackendPathError {
  override name = "BackendFileNotFound";

  constructor(path: string) {
    super(path, "does not exist");
  }
}

export class BackendEntryIsDirectory extends BackendPathError {
  override name = "BackendEntryIsDirectory";

  constructor(path: string) {
    super(path, "is a directory, not a file");
  }
}

export class BackendEntryIsFile extends BackendPathError {
  override name = "BackendEntryIsFile";

  constructor(path: string) {
    super(path, "needs a directory where there is a file");
  }
}

export class CopyDestinationAlreadyExistsError extends BackendPathError {
  override name = "CopyDestinationAlreadyExistsError";

  constructor(path: string) {
    super(path, "exists already, and overwrite is off");
  }
}

/** What `operation` gives, or `undefined` if its path does not exist. Backends of other packages are understood too. */
export async function unlessMissing<T>(operation: Promise<T>): Promise<T | undefined> {
  try {
    return await operation;
  } catch (error) {
    const { name, code } = error as NodeJS.ErrnoException;
    if (name === "BackendFileNotFound" || code === "ENOENT") return undefined;
    throw error;
  }
}

/** Runs `action`, with system errors as a backend's. `FileInTheWay` is for a file where a folder should be. */
export async function explained<T>(
  path: string,
  action: () => T | Promise<T>,
  FileInTheWay: new (path: string) => Error = BackendFileNotFound,
): Promise<T> {
  try {
    return await action();
  } catch (error) {
    const code = codeOf(error);
    if (code === "ENOENT") throw new BackendFileNotFound(path);
    if (code === "ENOTDIR" || code === "EEXIST") throw new FileInTheWay(path);
    if (code === "EISDIR" || code === "ERR_FS_EISDIR") throw new BackendEntryIsDirectory(path);
    throw code ? new BackendError((error as Error).message, { cause: error }) : error;
  }
}
