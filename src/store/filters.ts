import picomatch from "picomatch";
import type { PathFilters } from "./lock-format.ts";

const DEFAULT_EXCLUSIONS = ["**/*.{zip,tar,gz,tgz,bz2,xz,7z}", "**/*.pdf"];

export interface PathFilter {
  (path: string): boolean;
  include: string[];
  exclude: string[];
}

/** Tests paths like `emoji/emoji-data.txt`. An operation's filters narrow the store's. */
export function createFilter(global: PathFilters = {}, own: PathFilters = {}): PathFilter {
  const disabled = own.disableDefaultExclusions ?? global.disableDefaultExclusions;
  const exclude = [...(disabled ? [] : DEFAULT_EXCLUSIONS), ...(global.exclude ?? []), ...(own.exclude ?? [])];
  const includes = [global.include ?? [], own.include ?? []].filter((globs) => globs.length > 0);
  const isExcluded = matcher(exclude);
  const tests = includes.map(matcher);
  const passes = (path: string): boolean => tests.every((isIncluded) => isIncluded(path)) && !isExcluded(path);
  return Object.assign(passes, { include: includes.flat(), exclude });
}

function matcher(globs: string[]): (path: string) => boolean {
  // A folder's name stands for what is in it.
  const patterns = globs.map((glob) => glob.replace(/^\/|\/$/g, "") || "**");
  const contents = patterns.filter((glob) => !glob.includes("*") && !glob.startsWith("!")).map((glob) => `${glob}/**`);
  const isMatch = picomatch([...patterns, ...contents], { nocase: true });
  return (path) => isMatch(path);
}
