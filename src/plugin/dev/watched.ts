import { statSync } from "node:fs";
import { resolve, sep } from "node:path";
import { isPipelineFile } from "../../loader/discover.ts";
import type { Project } from "../../project/project.ts";

export function kindOf(path: string): "file" | "folder" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder + sep);
}

/** Whether a change at `path` could change a result. `Project.refresh` tells whether it did. */
export function concerns(project: Project, changed: string): boolean {
  const path = resolve(changed);
  const { root, storeDir } = project.options;
  return (
    isPipelineFile(root, path) ||
    [storeDir, ...project.watchPaths].some((watched) => isWithin(watched, path) || isWithin(path, watched))
  );
}
