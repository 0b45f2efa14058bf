import type { PartialResolvedId, SourceDescription, TransformPluginContext } from "rolldown";
import { RUNTIME_ID } from "../codegen/module.ts";
import { runtimeSource } from "../codegen/runtime-source.ts";
import { assetOf } from "../modules/assets.ts";
import { isServing } from "./host.ts";
import type { Context, Host } from "./host.ts";
import { formatResolved, parseImport, parseResolved, RESOLVED_PREFIX } from "../modules/ids.ts";
import { canonicalRequest, moduleCode } from "../modules/code.ts";
import { builtUrl } from "./output/url.ts";

/** Runs a task whose result goes into a module, and sees that the module is made again when the result changes. */
async function tracked<Result>(
  context: Context,
  host: Host,
  module: { id: string | undefined; step: string },
  task: () => Promise<Result>,
): Promise<Result> {
  const dev = isServing(context) ? host.dev : undefined;
  if (!dev) return task();
  const result = await dev.track(module, task);
  // A dev server has no end of the build to write the lock at.
  await host.guard(() => host.project.finish());
  return result;
}

/** Hosts that rebuild only some modules, or run only some tests, go by the files that each module names. */
function nameDependencies(context: Context, host: Host): void {
  if (isServing(context) ? !host.dev?.sendsUpdates : host.watcher) host.addWatchFiles(context);
}

export async function resolveId(
  context: Context,
  host: Host,
  source: string,
  importer: string | undefined,
  isScan: boolean,
): Promise<PartialResolvedId> {
  // Vite's scan for dependencies only needs to know that this is none, and would give up at an error.
  if (isScan || source.startsWith(RUNTIME_ID)) return { id: `\0${source}`, moduleSideEffects: false };
  const id = await tracked(context, host, { id: importer, step: source }, () =>
    host.guard(async () => formatResolved(await canonicalRequest(host.project, parseImport(source))), importer),
  );
  return { id, moduleSideEffects: false };
}

async function codeOf(context: Context, host: Host, id: string): Promise<string> {
  const request = parseResolved(id);
  if (request.type !== "property" || !request.url) return moduleCode(host.project, request);
  const asset = assetOf(await host.project.property(request.version, request.property), request.spelling);
  const url = isServing(context)
    ? await host.dev!.assets.url(asset, context.environment!)
    : builtUrl(context, host, asset);
  return `export default ${url};\n`;
}

export async function load(context: Context, host: Host, id: string): Promise<SourceDescription> {
  // Without a map, a dev server would make one up, with a copy of the table in it.
  const rest = { map: { mappings: "" }, moduleType: "js", moduleSideEffects: false };
  if (!id.startsWith(RESOLVED_PREFIX)) return { code: await host.guard(() => runtimeSource(id.slice(1))), ...rest };
  const code = await tracked(context, host, { id, step: "load" }, () => host.guard(() => codeOf(context, host, id)));
  nameDependencies(context, host);
  return { code, ...rest };
}

export async function transform(
  context: Context & TransformPluginContext,
  host: Host,
  code: string,
  id: string,
): Promise<SourceDescription | undefined> {
  const { rewrite } = await import("../modules/rewrite/index.ts");
  const result = await tracked(context, host, { id, step: "transform" }, () =>
    rewrite(context, host.project, code, id),
  );
  if (result) nameDependencies(context, host);
  return result;
}
