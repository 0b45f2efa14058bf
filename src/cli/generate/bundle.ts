import { dirname, isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { stripVTControlCharacters } from "node:util";
import MagicString from "magic-string";
import type { OutputChunk, Plugin, RolldownError } from "rolldown";
import { isImportMeta, walk } from "../../loader/ast.ts";
import type { Node } from "../../loader/ast.ts";
import { loadRolldown } from "../../loader/rolldown.ts";
import type { Project } from "../../project/project.ts";
import { displayPath } from "../../support/paths.ts";
import { modulesPlugin } from "./plugin.ts";

/** A module of the user's, or with `id` one of ours, for which `path` names no file. */
export interface Entry {
  shown: string;
  path: string;
  id?: string;
}

/** `"run"` is an ES module for this machine alone, which may use Node and any package. The others import nothing. */
type Format = "esm" | "cjs" | "run";

export interface Bundle {
  format: Format;
  code: string;
  /** A source map with absolute paths. */
  map: string | undefined;
  /** The Unicode versions that the entry uses. */
  versions: string[];
}

export async function bundleEntry(project: Project, entry: Entry, format: Format): Promise<Bundle> {
  const { root } = project.options;
  const rolldown = await loadRolldown(entry.path, root).catch((cause: unknown) => {
    throw new Error("`generate` needs Rolldown, which is not installed. Run `npm install --save-dev rolldown`.", {
      cause,
    });
  });
  await project.pipelines();
  const modules = modulesPlugin(project);
  const build = await rolldown({
    input: entry.id ?? entry.path,
    cwd: root,
    platform: format === "run" ? "node" : "neutral",
    resolve: { mainFields: format === "run" ? ["main", "module"] : ["module", "main"] },
    experimental: { attachDebugInfo: "none" },
    plugins: [modules.plugin, format === "run" && inPlacePlugin()],
    onLog(_level, log) {
      if (log.code !== "UNRESOLVED_IMPORT") return;
      const where = displayPath(root, log.id ?? entry.path);
      const hint =
        format === "run" ? "" : " A generated module imports nothing; with --literal, an entry may use Node.";
      throw new Error(`${where} imports "${log.exporter}", which can't be found.${hint}`);
    },
  });
  let chunk: OutputChunk;
  try {
    const { output } = await build.generate({
      dir: root,
      format: format === "cjs" ? "cjs" : "esm",
      exports: "named",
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
    throw explain(error, root);
  } finally {
    await build.close();
  }
  const [outside] =
    format === "run" ? [] : [...chunk.imports, ...chunk.dynamicImports.filter((id) => id !== chunk.fileName)];
  if (outside) throw new Error(`${entry.shown} needs "${outside}", but a generated module imports nothing.`);
  const code = chunk.code.replace(/^#!.*/, "").replaceAll("\r\n", "\n");
  return { format, code, map: chunk.map?.toString(), versions: modules.versions() };
}

/** Lets a bundle that runs elsewhere find its files: packages stay where they are, and `import.meta` is its module's. */
function inPlacePlugin(): Plugin {
  return {
    name: "in-place",
    async resolveId(source, importer, { kind }) {
      if (!importer || /^[.#]/.test(source) || isAbsolute(source) || kind === "require-call") return undefined;
      const found = await this.resolve(source, importer, { kind });
      if (!found || !/[\\/]node_modules[\\/].*\.[cm]?js$/.test(found.id)) return found;
      return { id: pathToFileURL(found.id).href, external: true };
    },
    transform(code, id, { moduleType }) {
      if (!isAbsolute(id) || !code.includes("import.meta") || !/^[jt]sx?$/.test(moduleType)) return undefined;
      const meta = JSON.stringify({ url: pathToFileURL(id).href, filename: id, dirname: dirname(id) });
      const text = new MagicString(code);
      walk(this.parse(code, { lang: moduleType as "ts" }) as unknown as Node, (node) => {
        if (isImportMeta(node)) text.update(node.start, node.end, `Object(${meta})`);
      });
      return { code: text.toString(), map: text.generateMap({ hires: true }).toString() };
    },
  };
}

/** The first of Rolldown's errors, without its stack and its labels. */
function explain(cause: unknown, root: string): Error {
  const { message, loc, plugin } = (cause as { errors?: RolldownError[] }).errors?.[0] ?? (cause as RolldownError);
  const problem = stripVTControlCharacters(message).replace(/^\[[\w-]+\] (?:Error: )?/, "");
  // Rolldown's own messages show their place.
  const place = plugin && loc?.file ? `\n  at ${displayPath(root, loc.file)}:${loc.line}:${loc.column + 1}` : "";
  return new Error(problem.trimEnd() + place, { cause });
}
