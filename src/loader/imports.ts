import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, extname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Plugin } from "rolldown";
import { BundleResolveError } from "./errors.ts";
import type { SourceLocation } from "./errors.ts";
import { tryResolve } from "./rolldown.ts";

const OWN_PACKAGE = /^vite-plugin-ucd(?:\/|$)/;
const INSTALLED_SCRIPT = /[\\/]node_modules[\\/].*\.(?:[cm]?js|node)$|\.node$/;
export const EXTENSIONS = [".ts", ".tsx", ".mts", ".js", ".mjs", ".jsx", ".json"];

/** A module that the bundle leaves to Node. */
export interface External {
  specifier: string;
  path: string;
}

export interface ImportLog {
  /** By the id that the bundle imports. */
  externals: Map<string, External>;
  watchFiles: Set<string>;
  unresolved: BundleResolveError[];
}

/**
 * Bundles local files, linked packages included, so that edits to them are seen. Installed packages stay outside,
 * under absolute URLs, because a `data:` module resolves nothing else.
 */
export function importsPlugin(entryPath: string, root: string | undefined, log: ImportLog): Plugin {
  return {
    name: "ucd-imports",
    async resolveId(specifier, importer, { kind }) {
      if (!importer || specifier.startsWith("\0")) return null;
      if (isBuiltin(specifier) || specifier.startsWith("data:")) return { id: specifier, external: true };

      const source = specifier.startsWith("file:") ? fileURLToPath(specifier) : specifier;
      const local = source.startsWith(".") || isAbsolute(source);
      const own = OWN_PACKAGE.test(source);
      const find = async (from: string): Promise<string | undefined> => {
        const found = await this.resolve(source, from, { kind });
        return found && !found.external ? found.id : undefined;
      };
      let path = own ? tryResolve(source, import.meta.url) : await find(importer);
      if (!path && !own && !local && root) path = await find(join(root, "package.json"));
      if (!path && /^zod(?:\/|$)/.test(source)) path = await find(fileURLToPath(import.meta.url));

      if (!path) {
        // An optional require() sits in a try block, and has to fail when it runs.
        if (kind === "require-call") return { id: specifier, external: true };
        if (local) for (const file of candidatesOf(resolve(dirname(importer), source))) log.watchFiles.add(file);
        const problem = `cannot resolve the import "${specifier}". ${adviceFor(source, local)}`;
        const location = findImport(importer, specifier);
        log.unresolved.push(new BundleResolveError(entryPath, specifier, problem, { location }));
        return { id: specifier, external: true };
      }
      const installed = !local && (INSTALLED_SCRIPT.test(path) || (own && !path.endsWith(".json")));
      if (!installed) {
        log.watchFiles.add(path);
        return path;
      }
      const id = kind === "require-call" ? path : pathToFileURL(path).href;
      log.externals.set(id, { specifier, path });
      return { id, external: "absolute" };
    },
  };
}

function adviceFor(source: string, local: boolean): string {
  if (local) return "There is no such file.";
  if (OWN_PACKAGE.test(source)) return "vite-plugin-ucd has no such entry.";
  if (source.startsWith("virtual:")) return "To read a property in a route, name its route in `depends`.";
  return "Is the package installed?";
}

/** The files whose creation would resolve an import of `path`. */
function candidatesOf(path: string): string[] {
  const extension = extname(path);
  if (/^\.[cm]?jsx?$/.test(extension)) return [path, path.slice(0, -extension.length) + extension.replace("j", "t")];
  if (EXTENSIONS.includes(extension)) return [path];
  return EXTENSIONS.flatMap((ending) => [path + ending, join(path, `index${ending}`)]);
}

/** Where `file` imports `specifier`. Rolldown gives a resolver no position. */
export function findImport(file: string, specifier: string): SourceLocation {
  const lines = readFileSync(file, "utf8").split("\n");
  for (const [index, text] of lines.entries()) {
    if (/^\s*(?:\/\/|\/?\*|import type )/.test(text)) continue;
    for (const found of text.matchAll(/(?<=(?:^|from|import)[\s(]*)(["'`])(.*?)\1/g)) {
      if (found[2] === specifier) return { file, line: index + 1, column: found.index + 1 };
    }
  }
  return { file };
}
