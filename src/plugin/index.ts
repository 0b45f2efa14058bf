import { prefixRegex } from "@rolldown/pluginutils";
import type { Plugin } from "vite";
import { RUNTIME_ID } from "../codegen/module.ts";
import { runtimeSource } from "../codegen/runtime-source.ts";
import { checkOptions, resolveOptions } from "../project/options.ts";
import type { UcdPluginOptions } from "../project/options.ts";
import { Project } from "../project/project.ts";
import { assetOf, emitAssets } from "./assets.ts";
import { PLUGIN_NAME, pluginError } from "./errors.ts";
import { formatResolved, parseImport, parseResolved, PREFIX, RESOLVED_PREFIX } from "./ids.ts";
import { canonicalRequest, moduleCode } from "./modules.ts";
import { taggedModules } from "./regex-modules.ts";

/** Serves `virtual:ucd/<version>/<Property>` as packed lookup tables, in Vite and Rolldown. */
export function ucdPlugin(options: UcdPluginOptions = {}): Plugin {
  try {
    checkOptions(options);
  } catch (error) {
    throw pluginError(error);
  }
  let project: Project;
  let viteRoot: string | undefined;
  let isServing = false;
  const guarded = async <Result>(task: () => Promise<Result>, importer?: string): Promise<Result> =>
    task().catch((error: unknown) => Promise.reject(pluginError(error, { root: project.options.root, importer })));

  return {
    name: PLUGIN_NAME,
    api: { options },
    // After the plugins that turn components into scripts, wherever they are listed.
    enforce: "post",
    sharedDuringBuild: true,

    configResolved(config) {
      viteRoot = config.root;
      isServing = config.command === "serve";
      project = new Project(resolveOptions(options, viteRoot));
    },

    async configureServer(server) {
      const { serve } = await import("./dev-server.ts");
      serve(server, project);
    },

    async buildStart({ cwd }) {
      const resolved = resolveOptions(options, viteRoot ?? cwd ?? process.cwd());
      if (project?.options.root !== resolved.root) project = new Project(resolved);
      await project.refresh();
      if (!isServing) await guarded(() => project.pipelines());
    },

    resolveId: {
      filter: { id: [prefixRegex(PREFIX), prefixRegex(RUNTIME_ID)] },
      async handler(source, importer) {
        if (source.startsWith(RUNTIME_ID)) return { id: `\0${source}`, moduleSideEffects: false };
        const request = await guarded(async () => canonicalRequest(project, parseImport(source)), importer);
        return { id: formatResolved(request), moduleSideEffects: false };
      },
    },

    load: {
      filter: { id: [prefixRegex(RESOLVED_PREFIX), prefixRegex(`\0${RUNTIME_ID}`)] },
      async handler(id) {
        const code = await guarded(async () => {
          if (!id.startsWith(RESOLVED_PREFIX)) return runtimeSource(id.slice(1));
          const request = parseResolved(id);
          if (request.type !== "property" || !request.url) return moduleCode(project, request);
          const asset = assetOf(await project.property(request.version, request.property), request.spelling);
          return `export default import.meta.ROLLUP_FILE_URL_${this.emitFile(asset)};\n`;
        });
        if (isServing) await guarded(() => project.finish());
        return { code, map: { mappings: "" }, moduleType: "js", moduleSideEffects: false };
      },
    },

    transform: {
      filter: { code: PREFIX },
      async handler(code, id) {
        const { rewrite } = await import("./rewrite.ts");
        return rewrite(this, project, code, id);
      },
    },

    async buildEnd() {
      for (const path of project?.watchPaths ?? []) this.addWatchFile(path);
      await guarded(async () => project?.finish());
    },

    async generateBundle(_options, bundle) {
      const chunks = Object.values(bundle).filter((file) => file.type === "chunk");
      const ids = chunks.flatMap((chunk) => chunk.moduleIds).filter((id) => id.startsWith(RESOLVED_PREFIX));
      const regexFiles = chunks
        .flatMap((chunk) => chunk.moduleIds)
        .flatMap((id) => taggedModules(project).get(id) ?? []);
      await guarded(() => emitAssets(project, ids.toSorted().map(parseResolved), this, regexFiles));
    },
  };
}
