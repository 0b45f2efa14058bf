import type { Property } from "../project/engine/properties.ts";
import type { Project } from "../project/project.ts";
import { sha256 } from "../support/hash.ts";
import { jsonText } from "../support/json-text.ts";
import type { Spelling } from "../ucd/values.ts";
import { keyOf } from "./ids.ts";

export type Asset = { type: "asset"; source: string } & ({ name: string } | { fileName: string });

/** Names one of a version's JSON assets. */
export interface AssetName {
  /** Its canonical name. */
  property: string;
  spelling?: Spelling;
  /** The module is its URL, so it is emitted whatever the option `assets` says. */
  isLinked?: boolean;
}

/** What the manifest lists an asset under. */
export function manifestKey({ property, spelling }: AssetName): string {
  return spelling ? `${property}?values=${spelling}` : property;
}

export async function readAsset(project: Project, version: string, name: AssetName): Promise<Asset> {
  const key = keyOf("asset", { version, names: [name.property], spelling: name.spelling });
  const { value } = await project.answer(key, async (reader) => {
    const property = await reader.property(version, name.property);
    // The route's `out` has a say.
    if (property.own) reader.doNotKeep();
    const { inSpelling } = await import("../ucd/tables.ts");
    return assetOf({ ...property, ...inSpelling(property, name.spelling) }, name.spelling);
  });
  return value;
}

/** One plain file name, whatever the data said. */
function safeName(text: string): string {
  // A literal with \p would be compiled as the plugin loads, which takes 2 ms. Few names need it.
  const plain = /^[\w.-]*$/.test(text) ? text : text.replace(new RegExp("[^\\p{L}\\p{N}_.-]+", "gu"), "_");
  return plain.replace(/^\.+|\.{2,}/g, "_").slice(0, 120) || "_";
}

function assetOf({ json, result }: Property, spelling?: Spelling): Asset {
  const { id, out } = result.route;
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
