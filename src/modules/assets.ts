import { sha256 } from "../support/hash.ts";
import { memo } from "../support/memo.ts";
import type { Project } from "../project/project.ts";
import type { Property, SourceFile } from "../project/engine/properties.ts";
import { buildDate } from "../support/build-date.ts";
import { jsonText } from "../support/json-text.ts";
import { inSpelling } from "../ucd/tables.ts";
import type { FileRecords } from "../store/lock-format.ts";
import { renderJson } from "../store/lock-format.ts";
import { renderLock } from "../store/locked-files.ts";
import type { Spelling } from "../ucd/values.ts";
import type { Request } from "./ids.ts";

export type Asset = { type: "asset"; source: string } & ({ name: string } | { fileName: string });

/** One plain file name, whatever the data said. */
function safeName(text: string): string {
  // A literal with \p would be compiled as the plugin loads, which takes 2 ms. Few names need it.
  const plain = /^[\w.-]*$/.test(text) ? text : text.replace(new RegExp("[^\\p{L}\\p{N}_.-]+", "gu"), "_");
  return plain.replace(/^\.+|\.{2,}/g, "_").slice(0, 120) || "_";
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

/** The JSON assets that requests call for, by version and then by their key in the manifest. */
export async function assetsFor(
  project: Project,
  requests: readonly Request[],
): Promise<Map<string, Map<string, Asset>>> {
  const assets = new Map<string, Map<string, Asset>>();
  const add = (property: Property, spelling?: Spelling): void => {
    const { version, property: name } = property.json;
    const ofVersion = memo(assets, version, () => new Map<string, Asset>());
    memo(ofVersion, spelling ? `${name}?values=${spelling}` : name, () => assetOf(property, spelling));
  };
  for (const request of requests) {
    if (request.type !== "property" && request.type !== "set") continue;
    const property = await project.property(request.version, request.property);
    const { spelling, url } = request.type === "property" ? request : { spelling: undefined, url: false };
    if (project.options.assets !== false) add(property);
    if (project.options.assets !== false || url) add(property, spelling);
  }
  return assets;
}

/** The text of the manifest. `place` puts an asset where it can be loaded, and gives its path. */
export function manifestOf(assets: Map<string, Map<string, Asset>>, place: (asset: Asset) => string): string {
  const pathsOf = (named: Map<string, Asset>): object =>
    Object.fromEntries([...named].map(([key, asset]) => [key, place(asset)]));
  return renderJson(Object.fromEntries([...assets].map(([version, named]) => [version, pathsOf(named)])));
}

/** The texts of a lock that holds just these files, by path. */
export function lockOf(files: readonly SourceFile[]): Record<string, string> {
  const locked: Record<string, FileRecords> = {};
  for (const { version, path, record } of files) (locked[version] ??= {})[path] ??= record;
  return renderLock(locked, buildDate());
}
