import type { NormalizedOutputOptions, OutputBundle, RolldownLog } from "rolldown";
import { PLUGIN_NAME } from "../modules/errors.ts";
import { RESOLVED_PREFIX } from "../modules/ids.ts";
import { jsonModule, loadModule } from "../modules/module.ts";
import type { Module } from "../modules/module.ts";
import { assetsFor, lockOf, manifestOf } from "../modules/records.ts";
import { isServing, isWorker } from "./host.ts";
import type { Context, Host } from "./host.ts";
import { contentsOf, noteForMainBuild } from "./output/contents.ts";
import { warnOfLeaks } from "./output/library.ts";
import { folderOf, warnOfClash } from "./output/manifest.ts";
import { summarize } from "./output/summary.ts";
import { assetPlacer } from "./output/url.ts";

export async function startBuild(context: Context, host: Host): Promise<void> {
  host.buildOf(context).dropped.clear();
  const { shared } = host;
  await (isWorker(context) ? shared.refresh() : shared.begin(context.environment?.name ?? ""));
  const { revision } = shared;
  if (isServing(context)) return;
  if (context.meta.watchMode && !isWorker(context)) {
    const { BuildWatcher } = await import("./dev/build-watcher.ts");
    host.watcher ??= new BuildWatcher(shared);
    host.watcher.revision = revision;
  }
  try {
    await host.guard(() => host.project.pipelines());
  } catch (error) {
    watch(context, host, true);
    throw error;
  }
}

function watch(context: Context, host: Host, failed: boolean): void {
  host.addWatchFiles(context);
  host.watcher?.update(failed);
}

function loadAll({ project }: Host, ids: readonly string[]): Promise<Module[]> {
  return Promise.all(ids.toSorted().map((id) => loadModule(project, id)));
}

export async function endBuild(context: Context, host: Host, error: Error | undefined): Promise<void> {
  const { project } = host;
  let failed = true;
  try {
    await host.guard(async () => {
      if (isWorker(context)) return;
      if (Array.isArray(project.options.assets) && !error && !isServing(context)) {
        const { globbedModules } = await import("../modules/globs.ts");
        const ids = [...context.getModuleIds()].filter((id) => id.startsWith(RESOLVED_PREFIX));
        host.buildOf(context).globbed = await globbedModules(project, await loadAll(host, ids));
      }
      if (project.options.dts && !error) await (await import("../modules/dts/write.ts")).writeDeclarations(project);
      await project.finish();
    });
    failed = error !== undefined;
  } finally {
    if (!isServing(context)) watch(context, host, failed);
  }
}

/** Emits the JSON assets, the manifest and the lock for what a bundle holds. `output` is given if it is written. */
export function generateBundle(
  context: Context,
  host: Host,
  bundle: OutputBundle,
  output: NormalizedOutputOptions | undefined,
): Promise<void> {
  return host.guard(async () => {
    if (isServing(context)) return;
    const { project } = host;
    const { root, manifest: folder } = project.options;
    await warnOfLeaks(context, bundle, root);
    const contents = contentsOf(context, project, bundle);
    if (isWorker(context)) return noteForMainBuild(context, contents);
    const build = host.buildOf(context);
    const imported = await loadAll(host, contents.ids);
    const compiled = await Promise.all(contents.compiled.map((tag) => jsonModule(project, tag.version, tag.property)));
    const all = [...imported, ...build.globbed, ...compiled, ...(await loadAll(host, contents.inner))];
    if (all.every(({ hasNoData }) => hasNoData)) return;

    const assets = await assetsFor(project.options, [...imported, ...build.globbed]);
    const manifest = manifestOf(assets, assetPlacer(context, host, bundle));
    if (folder !== false) {
      const texts = { "manifest.json": manifest, ...lockOf(all.flatMap(({ files }) => files)) };
      const files = Object.fromEntries(Object.entries(texts).map(([path, text]) => [folder + path, text]));
      if (output) warnOfClash(context, bundle, folderOf(output, root), files);
      for (const [fileName, source] of Object.entries(files)) context.emitFile({ type: "asset", fileName, source });
    }
    const json = [...assets.values()].flatMap((named) => [...named.values()]);
    // A property that is here only as JSON, or in a pattern, counts as its module would.
    const others = [...build.globbed, ...compiled].filter(
      ({ version, properties }) => !imported.some(({ id }) => id === `${version}/${properties[0]}`),
    );
    const modules = new Set([...imported, ...others].filter(({ hasNoData }) => !hasNoData));
    build.summary = { modules, codeBytes: contents.bytes, assets: json };
  });
}

export function reportBuild(context: Context, host: Host): void {
  const build = host.buildOf(context);
  if (build.summary === undefined) return;
  const line = summarize(build.summary, host.shared.counted);
  build.summary = undefined;
  if (context.environment) context.environment.logger.info(`[${PLUGIN_NAME}] ${line}`);
  else context.info(line);
}

/** Rolldown takes the return of a dropped asset for a clash of names. */
export function isFalseAlarm(host: Host, { message }: RolldownLog): boolean {
  return [...host.restored].some((fileName) => message.includes(fileName));
}
