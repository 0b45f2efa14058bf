import { canonicalRequest, provenanceOf } from "../modules/code.ts";
import { parseImport, PREFIX } from "../modules/ids.ts";
import type { Project } from "../project/project.ts";
import type { Provenance } from "../project/engine/properties.ts";

/** Reads what an import of `id` would, which may lack its prefix. `project.finish()` then locks the files. */
export async function readImport(project: Project, id: string): Promise<Provenance[]> {
  return provenanceOf(project, await canonicalRequest(project, parseImport(id.startsWith(PREFIX) ? id : PREFIX + id)));
}
