import { statSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";
import type { Plugin } from "rolldown";
import { loadRolldown } from "../../loader/rolldown.ts";
import { pluginError } from "../../modules/errors.ts";
import { formatImport, parseImport, PREFIX, resolvedInner } from "../../modules/ids.ts";
import { taggedModules } from "../../modules/rewrite/regex-modules.ts";
import { Project } from "../../project/project.ts";
import type { ResolvedOptions } from "../../project/options.ts";
import { bundlerFaults } from "../../support/error-place.ts";
import { displayPath } from "../../support/paths.ts";
import { normalizeVersion } from "../../support/version.ts";
import { modulesPlugin } from "../generate/plugin.ts";
import { UsageError, warn } from "../output.ts";

const SCRIPT = /\.[cm]?[jt]sx?$/;
/** Files that may import an id, and that only a framework can read. */
const COMPONENT = /\.(?:vue|svelte|astro|mdx|html)$/;

/** The ids of `versions` that a file imports, itself or through others, and the properties in its `regex` tags. */
export async function idsImportedBy(file: string, options: ResolvedOptions, versions: string[]): Promise<string[]> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new UsageError(`--entry names ${file}, which is no file`);
  const { root } = options;
  const project = new Project({
    ...options,
    versions: options.versions && [...new Set([...options.versions, ...versions])],
  });
  const ids = new Set<string>();
  const collector: Plugin = {
    ...modulesPlugin(project).plugin,
    async resolveId(source, importer, { kind }) {
      const outside = { id: source, external: true };
      if (resolvedInner(source)) return outside;
      if (source.startsWith(PREFIX)) {
        try {
          const id = parseImport(source);
          if (id.names.length > 0 && versions.includes(normalizeVersion(id.version)!))
            ids.add(formatImport(id).slice(id.version.length + 1));
        } catch (error) {
          throw pluginError(error, { root, importer });
        }
        return outside;
      }
      if (!importer) return undefined;
      const found = await this.resolve(source, importer, { kind });
      if (found && (found.external || SCRIPT.test(found.id) || !isAbsolute(found.id))) return found;
      if (found ? COMPONENT.test(found.id) : !/^virtual:|\?/.test(source))
        warn(`${displayPath(root, importer)} imports "${source}", which can't be read. Its ids are left out.`);
      return outside;
    },
  };

  const input = resolve(file);
  const rolldown = await loadRolldown(input, root);
  const build = await rolldown({ input, cwd: root, platform: "node", logLevel: "silent", plugins: [collector] });
  try {
    await build.generate();
  } catch (cause) {
    throw new Error(bundlerFaults(cause, root)[0].problem, { cause });
  } finally {
    await build.close();
  }
  for (const { version, property } of [...taggedModules(project).values()].flat())
    if (versions.includes(version)) ids.add(property);
  if (ids.size === 0) throw new Error(`${file} imports no table of Unicode ${versions.join(" or ")}.`);
  return [...ids].toSorted();
}
