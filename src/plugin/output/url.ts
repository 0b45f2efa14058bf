import { posix } from "node:path";
import type { OutputBundle } from "rolldown";
import { memo } from "../../support/memo.ts";
import type { Asset } from "../../modules/assets.ts";
import type { Context, Host } from "../host.ts";

/** Emits an asset, and gives the expression for its URL. */
export function builtUrl(context: Context, host: Host, asset: Asset): string {
  const config = context.environment?.config;
  // Only a site knows the base that it is served from. A server or a library finds the file beside its own code.
  if (config?.consumer === "client" && !config.build.lib) return `"__VITE_ASSET__${context.emitFile(asset)}__"`;
  const urlOf = (file: Asset): string => `import.meta.ROLLUP_FILE_URL_${context.emitFile(file)}`;
  if (config?.build.emitAssets !== false) return urlOf(asset);
  // Vite drops the assets of a server build, just before this plugin's `generateBundle`.
  if ("name" in asset) {
    host.buildOf(context).dropped.add(asset.source);
    return urlOf(asset);
  }
  // Rolldown takes a file name only once, so a neighbour is dropped in the asset's place.
  const neighbour = urlOf({ ...asset, fileName: `${asset.fileName}~` });
  return `new URL(${JSON.stringify(posix.basename(asset.fileName))}, ${neighbour}).href`;
}

/** The expression for a file's URL from the chunk that asks, in the chunk's format. */
export function relativeUrl({ format, relativePath }: { format: string; relativePath: string }): string | null {
  const inNode = 'require("url").pathToFileURL(__filename)';
  const inPage = "document.currentScript && document.currentScript.src || document.baseURI";
  const inBrowser = `typeof document === "undefined" ? location.href : ${inPage}`;
  const base = {
    es: "import.meta.url",
    cjs: inNode,
    iife: inBrowser,
    umd: `typeof __filename === "string" ? ${inNode} : ${inBrowser}`,
  }[format];
  const path = relativePath.split("/").map(encodeURIComponent).join("/");
  return base ? `new URL(${JSON.stringify(path.startsWith("../") ? path : `./${path}`)}, ${base}).href` : null;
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
