import { sha256 } from "../pipeline/hash.ts";
import type { Project } from "../project/project.ts";
import type { Property, SourceFile } from "../project/properties.ts";
import { buildDate } from "../project/runner.ts";
import { inSpelling, jsonText } from "../project/tables.ts";
import type { FileRecords } from "../store/lock-format.ts";
import { renderJson } from "../store/lock-format.ts";
import { renderLock } from "../store/locked-files.ts";
import type { Spelling } from "../ucd/values.ts";
import type { Request } from "./ids.ts";
import { provenanceOf } from "./modules.ts";

export type Asset = { type: "asset"; source: string } & ({ name: string } | { fileName: string });

/** What `generateBundle` needs of a bundler. */
export interface Emitter {
  emitFile(asset: Asset): string;
  getFileName(reference: string): string;
}

/** One plain file name, whatever the data said. */
function safeName(text: string): string {
  return (
    text
      .replace(/[^\p{L}\p{N}_.-]+/gu, "_")
      .replace(/^\.+|\.{2,}/g, "_")
      .slice(0, 120) || "_"
  );
}

/** The JSON asset of a property. */
export function assetOf(property: Property, spelling?: Spelling): Asset {
  const { json } = inSpelling(property, spelling);
  const { id, out } = property.result.route;
  const source = jsonText(json);
  const chosen: unknown = out?.fileName?.(json) ?? `${json.property}-${json.version}`;
  if (typeof chosen !== "string") throw new Error(`out.fileName of route "${id}" must give a string`);
  const base = safeName(chosen.replace(/\.json$/, "")) + (spelling ? `-${spelling}` : "");
  if (!out?.dir) return { type: "asset", name: `${base}.json`, source };

  const folders = out.dir.split(/[\\/]/).filter((name) => name !== "" && name !== ".");
  if (folders.includes("..") || /^(?:[\\/]|[a-z]:)/i.test(out.dir)) {
    throw new Error(`out.dir of route "${id}" must be a relative path inside the output folder, not "${out.dir}"`);
  }
  return {
    type: "asset",
    fileName: [...folders.map(safeName), `${base}-${sha256(source).slice(0, 8)}.json`].join("/"),
    source,
  };
}

/** Emits the JSON assets, the manifest and the lock for the modules that a bundle holds. */
export async function emitAssets(
  project: Project,
  requests: readonly Request[],
  emitter: Emitter,
  regexFiles: readonly SourceFile[],
): Promise<void> {
  const manifest: Record<string, Record<string, string>> = {};
  const files = [...regexFiles];
  const emit = (property: Property, spelling?: Spelling): void => {
    const { version, property: name } = property.json;
    const names = (manifest[version] ??= Object.create(null) as Record<string, string>);
    names[spelling ? `${name}?values=${spelling}` : name] ??= emitter.getFileName(
      emitter.emitFile(assetOf(property, spelling)),
    );
  };

  for (const request of requests) {
    for (const { files: behind } of await provenanceOf(project, request)) files.push(...behind);
    if (request.type !== "property" && request.type !== "set") continue;
    const property = await project.property(request.version, request.property);
    const { spelling, url } = request.type === "property" ? request : { spelling: undefined, url: false };
    if (project.options.assets !== false) emit(property);
    if (project.options.assets !== false || url) emit(property, spelling);
  }
  if (files.length === 0) return;

  const locked: Record<string, FileRecords> = {};
  for (const { version, path, record } of files) (locked[version] ??= {})[path] ??= record;
  const texts = { "manifest.json": renderJson(manifest), ...renderLock(locked, buildDate()) };
  for (const [path, source] of Object.entries(texts))
    emitter.emitFile({ type: "asset", fileName: `ucd/${path}`, source });
}
