export abstract class PathUtilsBaseError extends Error {}

export class PathTraversalError extends PathUtilsBaseError {
  override name = "PathTraversalError";
  readonly basePath: string;
  readonly accessedPath: string;

  constructor(basePath: string, accessedPath: string) {
    super(`The path ${JSON.stringify(accessedPath)} leads out of ${basePath}`);
    this.basePath = basePath;
    this.accessedPath = accessedPath;
  }
}

export class WindowsDriveMismatchError extends PathUtilsBaseError {
  override name = "WindowsDriveMismatchError";
  readonly baseDrive: string | null;
  readonly accessedDrive: string;

  constructor(baseDrive: string | null, accessedDrive: string) {
    super(`The path is on drive ${accessedDrive}:, but its base is ${baseDrive ? `on ${baseDrive}:` : "on no drive"}`);
    this.baseDrive = baseDrive;
    this.accessedDrive = accessedDrive;
  }
}

export class UNCPathNotSupportedError extends PathUtilsBaseError {
  override name = "UNCPathNotSupportedError";
  readonly path: string;

  constructor(path: string) {
    super(`${path} is a UNC path, which is not supported; map the share to a drive`);
    this.path = path;
  }
}

export class IllegalCharacterInPathError extends PathUtilsBaseError {
  override name = "IllegalCharacterInPathError";

  constructor(path: string) {
    super(`The path ${JSON.stringify(path)} holds a control character`);
  }
}

export class MaximumDecodingIterationsExceededError extends PathUtilsBaseError {
  override name = "MaximumDecodingIterationsExceededError";

  constructor(rounds: number) {
    super(`The path is percent-encoded more than ${rounds} times over`);
  }
}

export class FailedToDecodePathError extends PathUtilsBaseError {
  override name = "FailedToDecodePathError";

  constructor(path: string, cause: unknown) {
    super(`The path ${JSON.stringify(path)} is percent-encoded too deeply to decode`, { cause });
  }
}
