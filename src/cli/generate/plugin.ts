import type { Plugin } from "rolldown";
import { PLUGIN_NAME, pluginError } from "../../modules/errors.ts";
import { NEEDS_REWRITE, PREFIX, RESOLVED_PREFIX } from "../../modules/ids.ts";
import { loadModule, resolveImport } from "../../modules/module.ts";
import { rewrite } from "../../modules/rewrite/index.ts";
import { taggedModules } from "../../modules/rewrite/regex-modules.ts";
import type { Project } from "../../project/project.ts";
import { sortedVersions } from "../../store/context.ts";

/** A plugin that serves our ids to one bundle; and, once that is made, the Unicode versions that it used, in order. */
export function modulesPlugin(project: Project): { plugin: Plugin; versions(): string[] } {
  const { root } = project.options;
  const imported: string[] = [];
  const plugin: Plugin = {
    name: PLUGIN_NAME,
    async resolveId(source, importer) {
      if (!source.startsWith(PREFIX)) return undefined;
      try {
        const id = await resolveImport(project, source);
        const { code, isInner, version } = await loadModule(project, id);
        if (code === undefined) {
          throw new Error(`"${source}" is the URL of an asset, and \`generate\` emits none. Import the table itself.`);
        }
        if (!isInner) imported.push(version);
        return { id, moduleSideEffects: false };
      } catch (error) {
        throw pluginError(error, { root, importer });
      }
    },
    async load(id) {
      if (!id.startsWith(RESOLVED_PREFIX)) return undefined;
      return { code: (await loadModule(project, id)).code!, moduleType: "js" };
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
  const tagged = (): string[] => [...taggedModules(project).values()].flat().map(({ version }) => version);
  return { plugin, versions: () => sortedVersions([...imported, ...tagged()]) };
}
