import type { PartialResolvedId, SourceDescription, TransformPluginContext } from "rolldown";
import { RUNTIME_ID } from "../codegen/module.ts";
import { runtimeSource } from "../codegen/runtime-source.ts";
import { assetOf } from "../modules/assets.ts";
import { isServing } from "./host.ts";
import type { Context, Host } from "./host.ts";
import { formatResolved, parseImport, parseResolved, RESOLVED_RUNTIME } from "../modules/ids.ts";
import { canonicalRequest, moduleCode } from "../modules/code.ts";
import type { RewriteTools } from "../modules/rewrite/index.ts";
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
  if (source === RUNTIME_ID || `\0${source}` === RESOLVED_RUNTIME)
    return { id: RESOLVED_RUNTIME, moduleSideEffects: false };
  // Vite's scan for dependencies only needs to know that this is none, and would give up at an error.
  if (isScan) return { id: `\0${source}`, moduleSideEffects: false };
  const { project } = host;
  const canonical = async (): Promise<string> =>
    formatResolved(await canonicalRequest(project, parseImport(source, project.options.versions)));
  const id = await tracked(context, host, { id: importer, step: source }, () => host.guard(canonical, importer));
  return { id, moduleSideEffects: false };
}

async function codeOf(context: Context, host: Host, id: string): Promise<string> {
  const request = parseResolved(id);
  if (request.type !== "property" || !request.url) return moduleCode(host.project, request);
  const asset = assetOf(await host.project.property(request.version, request.property), request.spelling);
  if (!isServing(context)) return `export default ${builtUrl(context, host, asset, request.href === true)};\n`;
  const { assets } = await host.dev();
  const isServer = host.runsInNode || context.environment!.config.consumer === "server";
  const url = request.href ? assets.href(asset) : isServer ? assets.fileUrl(asset) : assets.pageUrl(asset);
  return `export default ${JSON.stringify(await url)};\n`;
}

export async function load(context: Context, host: Host, id: string): Promise<SourceDescription> {
  // Without a map, a dev server would make one up, with a copy of the table in it.
  const rest = { map: { mappings: "" }, moduleType: "js", moduleSideEffects: false };
  if (id === RESOLVED_RUNTIME) return { code: await host.guard(() => runtimeSource(RUNTIME_ID)), ...rest };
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
