import type { OutputBundle, RolldownLog } from "rolldown";
import { assetsFor, lockOf, MANIFEST_PATH, manifestOf } from "../modules/assets.ts";
import { contentsOf, noteForMainBuild } from "./output/contents.ts";
import { PLUGIN_NAME } from "../modules/errors.ts";
import { isServing, isWorker } from "./host.ts";
import type { Context, Host } from "./host.ts";
import { warnOfLeaks } from "./output/library.ts";
import { parseResolved, RESOLVED_PREFIX } from "../modules/ids.ts";
import { provenanceOf } from "../modules/code.ts";
import { summarize } from "./output/summary.ts";
import { assetPlacer } from "./output/url.ts";

export async function startBuild(context: Context, host: Host, cwd = process.cwd()): Promise<void> {
  host.open(context.environment?.config.root ?? cwd);
  host.buildOf(context).dropped.clear();
  await host.project.refresh();
  if (isServing(context)) return;
  if (context.meta.watchMode && !isWorker(context)) {
    const { BuildWatcher } = await import("./dev/build-watcher.ts");
    host.watcher ??= new BuildWatcher(host.project);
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

export async function endBuild(context: Context, host: Host, error: Error | undefined): Promise<void> {
  // Rollup ends a build that another plugin failed before this one began it.
  if (!host.project) return;
  const { project } = host;
  let failed = true;
  try {
    await host.guard(async () => {
      if (isWorker(context)) return;
      if (Array.isArray(project.options.assets) && !error && !isServing(context)) {
        const { globbedRequests } = await import("../modules/globs.ts");
        const ids = [...context.getModuleIds()].filter((id) => id.startsWith(RESOLVED_PREFIX));
        host.buildOf(context).globbed = await globbedRequests(project, ids.map(parseResolved));
      }
      if (project.options.dts && !error) await (await import("../modules/declarations.ts")).writeDeclarations(project);
      await project.finish();
    });
    failed = error !== undefined;
  } finally {
    if (!isServing(context)) watch(context, host, failed);
  }
}

/** Emits the JSON assets, the manifest and the lock for what a bundle holds. */
export function generateBundle(context: Context, host: Host, bundle: OutputBundle): Promise<void> {
  return host.guard(async () => {
    if (isServing(context)) return;
    warnOfLeaks(context, bundle);
    const contents = contentsOf(host.project, bundle);
    if (isWorker(context)) return noteForMainBuild(context, contents);
    const { project } = host;
    const build = host.buildOf(context);
    const requests = [...contents.ids.toSorted().map(parseResolved), ...build.globbed];
    const results = (
      await Promise.all([...requests, ...contents.compiled].map((request) => provenanceOf(project, request)))
    ).flat();
    if (results.length === 0) return;

    const assets = await assetsFor(project, requests);
    context.emitFile({
      type: "asset",
      fileName: MANIFEST_PATH,
      source: manifestOf(assets, assetPlacer(context, host, bundle)),
    });
    for (const [path, source] of Object.entries(lockOf(results.flatMap(({ files }) => files))))
      context.emitFile({ type: "asset", fileName: `ucd/${path}`, source });
    const json = [...assets.values()].flatMap((named) => [...named.values()]);
    build.summary = { results: new Set(results), codeBytes: contents.bytes, assets: json };
  });
}

export function reportBuild(context: Context, host: Host): void {
  const build = host.buildOf(context);
  if (build.summary === undefined) return;
  const line = summarize(build.summary, host.counted);
  build.summary = undefined;
  if (context.environment) context.environment.logger.info(`[${PLUGIN_NAME}] ${line}`);
  else context.info(line);
}

/** Rolldown takes the return of a dropped asset for a clash of names. */
export function isFalseAlarm(host: Host, { code, message }: RolldownLog): boolean {
  return code === "FILE_NAME_CONFLICT" && [...host.restored].some((fileName) => message.includes(fileName));
}
