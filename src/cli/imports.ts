import { PREFIX } from "../modules/ids.ts";
import { importModule } from "../modules/module.ts";
import type { Module } from "../modules/module.ts";
import type { Project } from "../project/project.ts";

/** The module of `id`, which may lack its prefix. `project.finish()` then locks its files. */
export function readImport(project: Project, id: string): Promise<Module> {
  return importModule(project, id.startsWith(PREFIX) ? id : PREFIX + id);
}
