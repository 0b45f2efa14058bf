import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import type { OutputChunk, Plugin, PluginContext } from "rolldown";
import { isInstalled } from "../../loader/imports.ts";
import { moduleMetaPlugin } from "../../loader/module-meta.ts";
import { loadRolldown } from "../../loader/rolldown.ts";
import type { Project } from "../../project/project.ts";
import { bundlerFaults, formatPlace } from "../../support/error-place.ts";
import { displayPath } from "../../support/paths.ts";
import { modulesPlugin } from "./plugin.ts";
import type { Request } from "./request.ts";
import { starsPlugin } from "./stars.ts";
import type { Star } from "./stars.ts";

export type Parse = PluginContext["parse"];

export interface Bundle {
  /** `"run"` is an ES module for this machine alone, which may use Node and any package. The others import nothing. */
  format: "esm" | "cjs" | "run";
  /** It is CommonJS, and `module.exports` is the default export. */
  isWhole: boolean;
  code: string;
  /** A source map with absolute paths. */
  map: string | undefined;
  /** The Unicode versions that the entry uses. */
  versions: string[];
  stars: Star[];
  warnings: string[];
  /** The parser of the Rolldown that was found. */
  parse: Parse;
}

export async function bundleEntry(project: Project, request: Request): Promise<Bundle> {
  const { root } = project.options;
  const { entry } = request;
  const format = request.isLiteral ? "run" : request.format === "cjs" ? "cjs" : "esm";
  const rolldown = await loadRolldown(entry.path, root).catch((cause: unknown) => {
    throw new Error("`generate` needs Rolldown, which is not installed. Run `npm install --save-dev rolldown`.", {
      cause,
    });
  });
  await project.pipelines();
  const modules = modulesPlugin(project);
  const stars: Star[] = [];
  const warnings: string[] = [];
  let parse!: Parse;
  const parserPlugin: Plugin = {
    name: "parser",
    buildStart() {
      parse = this.parse.bind(this);
    },
  };
  const build = await rolldown({
    input: entry.id ?? entry.path,
    cwd: root,
    platform: format === "run" ? "node" : "neutral",
    resolve: { mainFields: format === "run" ? ["main", "module"] : ["module", "main"] },
    experimental: { attachDebugInfo: "none" },
    checks: { pluginTimings: false },
    plugins: [
      modules.plugin,
      starsPlugin(stars),
      parserPlugin,
      format === "run" && [packagesPlugin(), moduleMetaPlugin()],
    ],
    onLog(level, log) {
      const problem = bundlerFaults(log, root)[0].problem.replaceAll("\\0virtual:", "virtual:");
      if (log.code === "UNRESOLVED_IMPORT") {
        const where = displayPath(root, log.id ?? entry.path);
        const hint =
          format === "run" ? "" : " A generated module imports nothing; with --literal, an entry may use Node.";
        throw new Error(`${where} imports "${log.exporter}", which can't be found.${hint}`);
      }
      // A package may test for an export on purpose.
      if (log.code === "IMPORT_IS_UNDEFINED" && !isInstalled(log.id ?? "")) throw new Error(problem);
      if (level === "warn") warnings.push(problem);
    },
  });
  const isWhole = request.isWhole && format === "cjs";
  let chunk: OutputChunk;
  try {
    const { output } = await build.generate({
      dir: root,
      format: format === "cjs" ? "cjs" : "esm",
      // With other exports beside the default one, the caller has the better message.
      exports: isWhole ? "auto" : "named",
      esModule: true,
      strict: format === "cjs",
      codeSplitting: false,
      comments: { legal: true, annotation: true, jsdoc: false },
      sourcemap: "hidden",
      sourcemapExcludeSources: true,
      sourcemapPathTransform: (source, map) => new URL(source, pathToFileURL(map)).href,
    });
    [chunk] = output;
  } catch (error) {
    const [{ problem, plugin, place }] = bundlerFaults(error, root);
    throw new Error(plugin && place?.line ? `${problem}\n  at ${formatPlace(place, root)}` : problem, { cause: error });
  } finally {
    await build.close();
  }
  const [outside] =
    format === "run" ? [] : [...chunk.imports, ...chunk.dynamicImports.filter((id) => id !== chunk.fileName)];
  if (outside) throw new Error(`${entry.shown} needs "${outside}", but a generated module imports nothing.`);
  const code = chunk.code.replace(/^#!.*/, "").replaceAll("\r\n", "\n");
  const map = chunk.map?.toString();
  return {
    format,
    isWhole: isWhole && chunk.exports.join() === "default",
    code,
    map,
    versions: modules.versions(),
    stars,
    warnings,
    parse,
  };
}

/** Leaves imported packages where they are, for Node to load. */
function packagesPlugin(): Plugin {
  return {
    name: "packages",
    async resolveId(source, importer, { kind }) {
      if (!importer || /^[.#]/.test(source) || isAbsolute(source) || kind === "require-call") return undefined;
      const found = await this.resolve(source, importer, { kind });
      if (!found || !/[\\/]node_modules[\\/].*\.[cm]?js$/.test(found.id)) return found;
      return { id: pathToFileURL(found.id).href, external: true };
    },
  };
}
