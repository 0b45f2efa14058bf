import { memo } from "../pipeline/memo.ts";
import type { Project } from "../project/project.ts";
import type { SourceFile } from "../project/properties.ts";

const modules = new WeakMap<Project, Map<string, SourceFile[]>>();

/** The ids of modules with a compiled regex, which import nothing that stands for their data, and the files behind each. */
export function taggedModules(project: Project): Map<string, SourceFile[]> {
  return memo(modules, project, () => new Map<string, SourceFile[]>());
}
