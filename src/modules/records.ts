// What is emitted beside the code of some modules: their JSON assets, the manifest of those, and the lock.
import type { ResolvedOptions } from "../project/options.ts";
import type { SourceFile } from "../project/state.ts";
import { renderJson } from "../store/lock-format.ts";
import type { FileRecords } from "../store/lock-format.ts";
import { renderLock } from "../store/locked-files.ts";
import { buildDate } from "../support/build-date.ts";
import { memo } from "../support/memo.ts";
import { manifestKey } from "./assets.ts";
import type { Asset } from "./assets.ts";
import type { Module } from "./module.ts";

/** The JSON assets that modules call for, by version and then by their key in the manifest. */
export async function assetsFor(
  options: ResolvedOptions,
  modules: readonly Module[],
): Promise<Map<string, Map<string, Asset>>> {
  const assets = new Map<string, Map<string, Asset>>();
  const all = modules.flatMap((module) => module.assets);
  const read = await Promise.all(
    all.map(async (asset) => (options.assets !== false || asset.isLinked) && asset.read()),
  );
  for (const [at, asset] of all.entries()) {
    const ofVersion = memo(assets, asset.version, () => new Map<string, Asset>());
    if (read[at]) ofVersion.set(manifestKey(asset), read[at]);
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
