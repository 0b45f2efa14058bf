import { isAbsolute, relative, sep } from "node:path";

/** A path as messages show it: from the root, if it lies inside. */
export function displayPath(root: string, path: string): string {
  const inner = relative(root, path);
  return (inner.split(sep)[0] === ".." || isAbsolute(inner) ? path : inner || ".").replaceAll(sep, "/");
}
