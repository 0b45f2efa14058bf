import { memo } from "../pipeline/memo.ts";
import type { Project } from "../project/project.ts";
import type { Property } from "../project/properties.ts";

const modules = new WeakMap<Project, Map<string, Property[]>>();

/** The ids of modules with a compiled regex, which import nothing that stands for their data, and the properties behind each. */
export function taggedModules(project: Project): Map<string, Property[]> {
  return memo(modules, project, () => new Map<string, Property[]>());
}
