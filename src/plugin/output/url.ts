import type { OutputBundle } from "rolldown";
import type { Asset } from "../../modules/assets.ts";
import { memo } from "../../support/memo.ts";
import type { Context, Host } from "../host.ts";
import { fileUrl } from "./render.ts";

/** Emits an asset, and gives the expression for its URL: for `?href`, the public one on a server too. */
export function builtUrl(context: Context, host: Host, asset: Asset, href: boolean): string {
  const config = context.environment?.config;
  // Only a site knows the base that it is served from. Other code finds the file beside itself.
  const isPublic = config && !config.build.lib && (href || config.consumer === "client");
  const urlOf = (file: Asset): string =>
    isPublic ? `"__VITE_ASSET__${context.emitFile(file)}__"` : fileUrl(context.emitFile(file));
  if (config?.build.emitAssets !== false) return urlOf(asset);
  // Vite drops the assets of a server build, just before this plugin's `generateBundle`.
  if ("name" in asset) {
    host.buildOf(context).dropped.add(asset.source);
    return urlOf(asset);
  }
  // Rolldown takes a file name only once, so a neighbour is dropped in the asset's place.
  return `(${urlOf({ ...asset, fileName: `${asset.fileName}~` })}).replace(".json~", ".json")`;
}

/** A function that sees that the bundle has an asset, and gives its file name. */
export function assetPlacer(context: Context, host: Host, bundle: OutputBundle): (asset: Asset) => string {
  // `?url` may have emitted it already, here or in a worker.
  const present = new Map<string, string>();
  for (const [fileName, file] of Object.entries(bundle))
    if (file.type === "asset" && fileName.endsWith(".json")) present.set(Buffer.from(file.source).toString(), fileName);

  return (asset) =>
    memo(present, asset.source, () => {
      const fileName = context.getFileName(context.emitFile(asset));
      if (host.buildOf(context).dropped.has(asset.source)) {
        host.restored.add(fileName);
        context.emitFile({ type: "asset", fileName, source: asset.source });
      }
      return fileName;
    });
}
