import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";

/** A path as messages show it: from the root, if it lies inside. */
export function displayPath(root: string, path: string): string {
  const inner = relative(root, path);
  return (inner.split(sep)[0] === ".." || isAbsolute(inner) ? path : inner || ".").replaceAll(sep, "/");
}

/** The nearest folder, from `folder` up, that has `path` in it. */
export function nearest(folder: string, path: string): string | undefined {
  if (existsSync(join(folder, path))) return folder;
  return dirname(folder) === folder ? undefined : nearest(dirname(folder), path);
}

/** A file that the package's build puts in dist. This code runs from there, and in tests from src/support. */
export function builtFile(name: string): URL {
  return new URL(import.meta.url.endsWith(".ts") ? `../../dist/${name}` : name, import.meta.url);
}
