import type { PartialResolvedId, SourceDescription, TransformPluginContext } from "rolldown";
import { loadModule, resolveImport } from "../modules/module.ts";
import type { RewriteTools } from "../modules/rewrite/index.ts";
import { isServing } from "./host.ts";
import type { Context, Host } from "./host.ts";
import { builtUrl } from "./output/url.ts";

/** Runs a task whose result goes into a module, and sees that the module is made again when the result changes. */
async function tracked<Result>(
  context: Context,
  host: Host,
  module: { id: string | undefined; step: string },
  task: () => Promise<Result>,
): Promise<Result> {
  if (!isServing(context)) return task();
  const result = await (await host.dev()).track(module, task);
  // A dev server has no end of the build to write the lock at.
  await host.guard(() => host.project.finish());
  return result;
}

/** Hosts that rebuild only some modules, or run only some tests, go by the files that each module names. */
async function nameDependencies(context: Context, host: Host): Promise<void> {
  if (isServing(context) ? !(await host.dev()).sendsUpdates : host.watcher) host.addWatchFiles(context);
}

export async function resolveId(
  context: Context,
  host: Host,
  source: string,
  importer: string | undefined,
  isScan: boolean,
): Promise<PartialResolvedId> {
  // Vite's scan for dependencies only needs to know that this is none, and would give up at an error.
  if (isScan) return { id: `\0${source}`, moduleSideEffects: false };
  const canonical = (): Promise<string> => resolveImport(host.project, source);
  const id = await tracked(context, host, { id: importer, step: source }, () => host.guard(canonical, importer));
  return { id, moduleSideEffects: false };
}

async function codeOf(context: Context, host: Host, id: string): Promise<string> {
  const { code, assets: linked, isPublic = false } = await loadModule(host.project, id);
  if (code !== undefined) return code;
  const asset = await linked.at(-1)!.read();
  if (!isServing(context)) return `export default ${builtUrl(context, host, asset, isPublic)};\n`;
  const { assets } = await host.dev();
  const isServer = host.runsInNode || context.environment!.config.consumer === "server";
  const url = isPublic ? assets.href(asset) : isServer ? assets.fileUrl(asset) : assets.pageUrl(asset);
  return `export default ${JSON.stringify(await url)};\n`;
}

export async function load(context: Context, host: Host, id: string): Promise<SourceDescription> {
  // Without a map, a dev server would make one up, with a copy of the table in it.
  const rest = { map: { mappings: "" }, moduleType: "js", moduleSideEffects: false };
  const code = await tracked(context, host, { id, step: "load" }, () => host.guard(() => codeOf(context, host, id)));
  await nameDependencies(context, host);
  return { code, ...rest };
}

export async function transform(
  context: Context & TransformPluginContext,
  host: Host,
  code: string,
  id: string,
): Promise<SourceDescription | undefined> {
  const { rewrite } = await import("../modules/rewrite/index.ts");
  const tools: RewriteTools = {
    parse: (text, options) => context.parse(text, options),
    fail: (error) => context.error(error),
  };
  const result = await tracked(context, host, { id, step: "transform" }, () => rewrite(tools, host.project, code, id));
  if (result) await nameDependencies(context, host);
  return result;
}
