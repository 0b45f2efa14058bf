import { posix } from "node:path";
import {
  FailedToDecodePathError,
  IllegalCharacterInPathError,
  MaximumDecodingIterationsExceededError,
  PathTraversalError,
  UNCPathNotSupportedError,
  WindowsDriveMismatchError,
} from "./path-errors.ts";

const MAX_DECODING_ROUNDS = 10;

export const osPlatform: NodeJS.Platform = process.platform;

/** Whether letter case tells file names apart, as it usually does on this platform. */
export const isCaseSensitive: boolean = osPlatform !== "win32" && osPlatform !== "darwin";

/** Whether `path` starts at the root of a drive, as `C:\` and `c:/` do. */
export function isWindowsDrivePath(path: string): boolean {
  return /^[a-z]:[\\/]/i.test(path);
}

/** The drive that `path` names, in upper case. */
export function getWindowsDriveLetter(path: string): string | null {
  return /^[a-z]:/i.test(path) ? path[0]!.toUpperCase() : null;
}

/** `path` from the root of its drive: `C:\a\b` gives `\a\b`. Any other path stays as it is. */
export function stripDriveLetter(path: string): string {
  assertNotUNCPath(path);
  return isWindowsDrivePath(path) ? path.slice(2) : path;
}

/** Whether `path` names a network share or a device, as `\\server\share` and `//server/share` do. */
export function isUNCPath(path: string): boolean {
  return /^(?:\\\\[^\\/]|\/\/[^\\/]+[\\/][^\\/])/.test(path);
}

export function assertNotUNCPath(path: string): void {
  if (isUNCPath(path)) throw new UNCPathNotSupportedError(path);
}

/** `path` with forward slashes, a leading one, and no drive: `C:\a\b\` gives `/a/b`. */
export function toUnixFormat(path: string): string {
  assertNotUNCPath(path);
  return normalize(`/${path.trim().replace(/^[a-z]:/i, "")}`);
}

/** Undoes percent-encoding until none is left. What is no valid escape stays as it is. */
export function decodePathSafely(path: string): string {
  for (let round = 0; round <= MAX_DECODING_ROUNDS; round++) {
    const decoded = path.replace(/(?:%[0-7][\da-f])+|(?:%[89a-f][\da-f])+/gi, decodeEscapes);
    if (decoded === path) return path;
    path = decoded;
  }
  throw new MaximumDecodingIterationsExceededError(MAX_DECODING_ROUNDS);
}

function decodeEscapes(escapes: string): string {
  try {
    return decodeURIComponent(escapes);
  } catch {
    return escapes;
  }
}

/** Whether `path` is `base` or lies below it. Links are not followed. */
export function isWithinBase(base: string, path: string): boolean {
  if (typeof base !== "string" || typeof path !== "string" || !base.trim() || !path.trim()) return false;
  assertNotUNCPath(base);
  assertNotUNCPath(path);
  const [outer, inner] = [normalize(base), normalize(path)];
  if (outer === ".") return !/^(?:\/|[a-z]:|\.\.(?:\/|$))/i.test(inner);
  return startsAt(outer, inner) && !inner.slice(outer.length).split("/").includes("..");
}

/**
 * Where `path` lies below `base`, with forward slashes. A leading slash stands for `base`, unless the path spells
 * `base` out. Throws a `PathUtilsBaseError` for a path that leads elsewhere.
 */
export function resolveSafePath(base: string, path: string): string {
  if (typeof base !== "string" || !base.trim()) throw new TypeError("The base path must be a non-empty string");
  if (typeof path !== "string") throw new TypeError(`A path must be a string, not ${typeof path}`);
  assertNotUNCPath(base);
  const root = normalize(base);
  const after = pathAfter(root, path);
  const rest = decodeChecked(after ?? path).replaceAll("\\", "/");

  const drive = getWindowsDriveLetter(rest);
  if (drive && drive !== getWindowsDriveLetter(root)) {
    throw new WindowsDriveMismatchError(getWindowsDriveLetter(root), drive);
  }
  if (drive) throw new PathTraversalError(root, path);

  // A path may climb out of the base, if it comes back by the base's own names.
  const own = stripDriveLetter(root)
    .split("/")
    .filter((segment) => segment !== "" && segment !== ".");
  const segments = [...own];
  for (const segment of rest.split("/")) {
    if (segment === "" || segment === ".") continue;
    if (segment !== "..") segments.push(segment);
    else if (segments.pop() === undefined) throw new PathTraversalError(root, path);
  }
  if (own.some((segment, depth) => segments[depth] !== segment)) throw new PathTraversalError(root, path);
  return posix.join(root, ...segments.slice(own.length));
}

/** What follows `base`, with a leading slash, in a path that spells it out. A `%` in the base's own name is no escape. */
export function pathAfter(base: string, path: string): string | undefined {
  if (typeof path !== "string" || isUNCPath(base) || isUNCPath(path)) return undefined;
  const root = normalize(base);
  const after = (spelling: string): string | undefined => {
    const slashed = spelling.replaceAll("\\", "/");
    const isFull = /^(?:\/|[a-z]:)/i.test(slashed) && startsAt(root, slashed);
    return isFull ? slashed.slice(root.length).replace(/^\/*/, "/") : undefined;
  };
  try {
    return after(path) ?? after(decodeChecked(path));
  } catch {
    // Whoever goes on to use the path is told what is wrong with it.
    return undefined;
  }
}

function decodeChecked(path: string): string {
  let decoded: string;
  try {
    decoded = decodePathSafely(path);
  } catch (error) {
    throw new FailedToDecodePathError(path, error);
  }
  if (/\p{Cc}/u.test(decoded)) throw new IllegalCharacterInPathError(decoded);
  assertNotUNCPath(decoded);
  return decoded;
}

function normalize(path: string): string {
  const drive = getWindowsDriveLetter(path);
  const slashed = path.replaceAll("\\", "/");
  const tidy = posix.normalize(drive ? `/${slashed.slice(2)}` : slashed).replace(/(?<=.)\/$/, "");
  return drive ? `${drive}:${tidy}` : tidy;
}

function startsAt(root: string, path: string): boolean {
  const ignoreCase = !isCaseSensitive || isWindowsDrivePath(root);
  const head = path.slice(0, root.length);
  if (ignoreCase ? head.toLowerCase() !== root.toLowerCase() : head !== root) return false;
  return root.endsWith("/") || path.length === root.length || path[root.length] === "/";
}
