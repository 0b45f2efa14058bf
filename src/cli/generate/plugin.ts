// All that `generate` asks about our ids. Here they have their prefix, and any spelling.
import type { Plugin } from "rolldown";
import { RUNTIME_ID } from "../../codegen/module.ts";
import { runtimeSource } from "../../codegen/runtime-source.ts";
import { canonicalRequest, moduleCode } from "../../modules/code.ts";
import { PLUGIN_NAME, pluginError } from "../../modules/errors.ts";
import { assetQuery, formatResolved, NEEDS_REWRITE, parseImport, parseResolved } from "../../modules/ids.ts";
import { PREFIX, RESOLVED_PREFIX } from "../../modules/ids.ts";
import { rewrite } from "../../modules/rewrite/index.ts";
import { taggedModules } from "../../modules/rewrite/regex-modules.ts";
import { moduleTypes } from "../../modules/types.ts";
import type { Project } from "../../project/project.ts";
import { sortedVersions } from "../../store/context.ts";

/** A plugin that serves our ids to one bundle; and, once that is made, the Unicode versions that it used, in order. */
export function modulesPlugin(project: Project): { plugin: Plugin; versions(): string[] } {
  const { root } = project.options;
  const imported: string[] = [];
  const plugin: Plugin = {
    name: PLUGIN_NAME,
    async resolveId(source, importer) {
      if (source === RUNTIME_ID) return { id: `\0${source}`, moduleSideEffects: false };
      if (!source.startsWith(PREFIX)) return undefined;
      try {
        const request = parseImport(source);
        if (request.type === "property" && request.url) {
          throw new Error(`"${source}" is the URL of an asset, and \`generate\` emits none. Import the table itself.`);
        }
        const canonical = await canonicalRequest(project, request);
        imported.push(canonical.version);
        return { id: formatResolved(canonical), moduleSideEffects: false };
      } catch (error) {
        throw pluginError(error, { root, importer });
      }
    },
    async load(id) {
      if (id === `\0${RUNTIME_ID}`) return { code: await runtimeSource(RUNTIME_ID), moduleType: "js" };
      if (!id.startsWith(RESOLVED_PREFIX)) return undefined;
      return { code: await moduleCode(project, parseResolved(id)), moduleType: "js" };
    },
    transform(code, id) {
      if (id.startsWith("\0") || !NEEDS_REWRITE.test(code)) return undefined;
      return rewrite(
        { parse: (...args) => this.parse(...args), fail: (error) => this.error(error) },
        project,
        code,
        id,
      );
    },
  };
  const tagged = (): string[] => [...taggedModules(project).values()].flat().map(({ json }) => json.version);
  return { plugin, versions: () => sortedVersions([...imported, ...tagged()]) };
}

/**
 * The exact types of a module, as the lines inside a `declare module`. They import nothing, and each statement begins
 * a line, unindented.
 */
export async function typeLinesOf(project: Project, id: string): Promise<string[]> {
  return moduleTypes(project, await canonicalRequest(project, parseImport(id)));
}

/** The one spelling of an id: "virtual:ucd/16.0.0/East_Asian_Width" for "virtual:ucd/16/ea". */
export async function canonicalId(project: Project, id: string): Promise<string> {
  const request = await canonicalRequest(project, parseImport(id));
  const base = PREFIX + request.version;
  switch (request.type) {
    case "version":
      return base;
    case "route":
      return `${base}/routes/${request.routeId}`;
    case "text":
      return `${base}/text/${request.name}`;
    case "set":
      return `${base}/${request.property}/${request.value}`;
    case "property": {
      const query = [request.spelling && `values=${request.spelling}`, assetQuery(request)].filter(Boolean).join("&");
      return `${base}/${request.property}${query && `?${query}`}`;
    }
  }
}
