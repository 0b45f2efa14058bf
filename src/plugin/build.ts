import type { NormalizedOutputOptions, OutputBundle, RolldownLog } from "rolldown";
import { assetsFor, lockOf, manifestOf } from "../modules/assets.ts";
import { provenanceOf } from "../modules/code.ts";
import { PLUGIN_NAME } from "../modules/errors.ts";
import { parseResolved, RESOLVED_PREFIX } from "../modules/ids.ts";
import type { Request } from "../modules/ids.ts";
import type { Provenance } from "../project/engine/properties.ts";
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

export async function endBuild(context: Context, host: Host, error: Error | undefined): Promise<void> {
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
    const contents = contentsOf(project, bundle);
    if (isWorker(context)) return noteForMainBuild(context, contents);
    const build = host.buildOf(context);
    const requests = [...contents.ids.toSorted().map(parseResolved), ...build.globbed];
    const behind = (request: Request): Promise<Provenance[]> => provenanceOf(project, request);
    const results = await Promise.all([...requests, ...contents.compiled].map(behind));
    if (results.flat().length === 0) return;

    const assets = await assetsFor(project, requests);
    const manifest = manifestOf(assets, assetPlacer(context, host, bundle));
    if (folder !== false) {
      const texts = { "manifest.json": manifest, ...lockOf(results.flat().flatMap(({ files }) => files)) };
      const files = Object.fromEntries(Object.entries(texts).map(([path, text]) => [folder + path, text]));
      if (output) warnOfClash(context, bundle, folderOf(output, root), files);
      for (const [fileName, source] of Object.entries(files)) context.emitFile({ type: "asset", fileName, source });
    }
    const json = [...assets.values()].flatMap((named) => [...named.values()]);
    // A module's further results only went into the making of it.
    const counted = new Set(results.flatMap((each) => each.slice(0, 1)));
    build.summary = { results: counted, codeBytes: contents.bytes, assets: json };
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
