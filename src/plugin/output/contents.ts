import type { OutputBundle } from "rolldown";
import { sha256 } from "../../support/hash.ts";
import type { Project } from "../../project/project.ts";
import type { Context } from "../host.ts";
import { isImportedByOurs, RESOLVED_PREFIX } from "../../modules/ids.ts";
import { compiledInto } from "../../modules/rewrite/regex-modules.ts";

/** What a bundle holds of the plugin's. */
export interface Contents {
  ids: string[];
  /** The ids that only the plugin's own modules import. */
  inner: string[];
  /** The properties behind its compiled regexes, which have no module. */
  compiled: { version: string; property: string }[];
  /** Of their code, before minifying. */
  bytes: number;
}

const NOTE_PREFIX = "ucd/.worker-";

/**
 * Vite copies a worker's assets into the main bundle if the worker is in use, also when it doesn't build the worker
 * again. So an asset carries the worker's contents there, for one manifest and one lock to cover all.
 */
export function noteForMainBuild(context: Context, contents: Contents): void {
  if (contents.ids.length + contents.inner.length + contents.compiled.length === 0) return;
  const source = JSON.stringify(contents);
  context.emitFile({ type: "asset", fileName: NOTE_PREFIX + sha256(source).slice(0, 16), source });
}

/** Takes the workers' notes out of the bundle, and counts them in. */
export function contentsOf(context: Context, project: Project, bundle: OutputBundle): Contents {
  const ids: string[] = [];
  const inner: string[] = [];
  const compiled: Contents["compiled"] = [];
  let bytes = 0;
  for (const [fileName, file] of Object.entries(bundle)) {
    if (file.type === "chunk") {
      const { moduleIds } = file;
      // Rolldown copies a chunk's modules at each reading.
      let modules: typeof file.modules | undefined;
      const codeOf = (id: string): string => (modules ??= file.modules)[id]?.code ?? "";
      const own = moduleIds.filter((id) => id.startsWith(RESOLVED_PREFIX));
      for (const id of own) {
        bytes += Buffer.byteLength(codeOf(id));
        const { importers = [], dynamicImporters = [] } = context.getModuleInfo(id) ?? {};
        (isImportedByOurs([...importers, ...dynamicImporters]) ? inner : ids).push(id);
      }
      for (const { version, property } of moduleIds.flatMap((id) => compiledInto(project, id, () => codeOf(id))))
        compiled.push({ version, property });
    } else if (fileName.startsWith(NOTE_PREFIX)) {
      const note = JSON.parse(Buffer.from(file.source).toString()) as Contents;
      ids.push(...note.ids);
      inner.push(...note.inner);
      compiled.push(...note.compiled);
      bytes += note.bytes;
      delete bundle[fileName];
    }
  }
  return { ids, inner, compiled, bytes };
}
