import { isAbsolute, relative, sep } from "node:path";

/** A path as messages show it: from the root, if it lies inside. */
export function displayPath(root: string, path: string): string {
  const inner = relative(root, path);
  return (inner.split(sep)[0] === ".." || isAbsolute(inner) ? path : inner || ".").replaceAll(sep, "/");
}

/** A file that the package's build puts in dist. This code runs from there, and in tests from src/support. */
export function builtFile(name: string): URL {
  return new URL(import.meta.url.endsWith(".ts") ? `../../dist/${name}` : name, import.meta.url);
}
