import { memo } from "../../support/memo.ts";
import type { Project } from "../../project/project.ts";
import type { Property } from "../../project/properties.ts";

const modules = new WeakMap<Project, Map<string, Property[]>>();

/** The properties behind each module's compiled regexes, for which it imports nothing. */
export function taggedModules(project: Project): Map<string, Property[]> {
  return memo(modules, project, () => new Map<string, Property[]>());
}
