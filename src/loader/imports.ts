import { existsSync, readFileSync, statSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, extname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Plugin } from "rolldown";
import type { SourceLocation } from "../support/error-place.ts";
import { BundleResolveError } from "./errors.ts";
import { tryResolve } from "./rolldown.ts";
import { addSettingsFiles } from "./settings-files.ts";

const OWN_PACKAGE = /^vite-plugin-ucd(?:\/|$)/;
const ZOD = /^zod(?:\/|$)/;
const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;
/** Bundling takes about a second for each megabyte, in every build. */
const MOST_PACKAGE_BYTES = 1_000_000;
const COMMONJS = "\0commonjs:";
export const EXTENSIONS = [".ts", ".tsx", ".mts", ".js", ".mjs", ".jsx", ".json"];

/** A module that the bundle leaves to Node. */
export interface External {
  specifier: string;
  /** Stands for it in a hash, wherever it is installed. Only this package and zod are trusted to have one. */
  identity?: string;
}

export interface ImportLog {
  /** By the id that the bundle imports. */
  externals: Map<string, External>;
  watchFiles: Set<string>;
  unresolved: BundleResolveError[];
}

export function isInstalled(path: string): boolean {
  return /[\\/]node_modules[\\/]/.test(path);
}

interface ImportOptions {
  entryPath: string;
  root: string | undefined;
  /** Whether to bundle installed packages. If they can't be, the error has the `id` of a file in one. */
  packages: boolean;
}

/**
 * Bundles packages as it does local files, so that one hash covers their code, and each evaluation gets their state
 * afresh. What stays outside goes by an absolute URL.
 */
export function importsPlugin({ entryPath, root, packages }: ImportOptions, log: ImportLog): Plugin {
  const counted = new Set<string>();
  let packageBytes = 0;
  return {
    name: "ucd-imports",
    async resolveId(specifier, importer, { kind }) {
      if (!importer || specifier.startsWith("\0")) return null;
      if (importer.startsWith(COMMONJS)) return specifier;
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
      if (!path && ZOD.test(source)) path = await find(fileURLToPath(import.meta.url));

      // One of the helpers with which Rolldown compiles newer syntax.
      if (path?.startsWith("\0")) return path;

      const isInPackage = importer !== entryPath && isInstalled(importer);
      if (local && !isInPackage) {
        const candidates = candidatesOf(resolve(dirname(importer), source));
        for (const file of path ? candidates.slice(0, candidates.indexOf(path) + 1) : candidates)
          log.watchFiles.add(file);
      }
      if (!path) {
        // An optional import sits in a try block, and has to fail when it runs.
        if (kind === "require-call" || (isInPackage && kind === "dynamic-import"))
          return { id: specifier, external: true };
        // Node may never come to load this part of the package.
        if (isInPackage && packages) return this.error({ message: `Unresolved: ${specifier}`, id: importer });
        const problem = `cannot resolve the import "${specifier}". ${adviceFor(source, local)}`;
        const location = findImport(importer, specifier);
        log.unresolved.push(new BundleResolveError(entryPath, specifier, problem, { location }));
        return { id: specifier, external: true };
      }

      const folder = !local && /\.[cm]?js$/.test(path) ? PACKAGE_FOLDER.exec(path)?.[0] : undefined;
      const isTrusted = own ? !path.endsWith(".json") : ZOD.test(source) && folder !== undefined;
      const isNative = path.endsWith(".node") || (folder && existsSync(join(folder, "binding.gyp")));
      if (isTrusted || isNative || (folder && !packages)) {
        const id = kind === "require-call" ? path : pathToFileURL(path).href;
        const manifest = isTrusted && !own ? readFileSync(join(folder!, "package.json"), "utf8") : "";
        log.externals.set(id, { specifier, identity: isTrusted ? specifier + manifest : undefined });
        return { id, external: "absolute" };
      }
      if ((folder || isInPackage) && !path.endsWith(".json") && !counted.has(path)) {
        counted.add(path);
        packageBytes += statSync(path, { throwIfNoEntry: false })?.size ?? 0;
        if (packages && packageBytes > MOST_PACKAGE_BYTES) return this.error({ message: "Too large", id: path });
      }
      if (!folder && !isInPackage) addSettingsFiles(path, log.watchFiles.add(path));
      return folder && kind !== "require-call" && isTranspiled(path) ? `${COMMONJS}${path}.cjs` : path;
    },
    // Node gives such a package's `module.exports` as its default export, where a bundler may give `exports.default`.
    load: {
      filter: { id: new RegExp(`^${COMMONJS}`) },
      handler: (id) => `const all = require(${JSON.stringify(id.slice(COMMONJS.length, -".cjs".length))});
        module.exports = typeof all === "function" ? all : { ...all, __esModule: undefined };`,
    },
  };
}

/** Whether it is CommonJS that was compiled from an ES module. */
function isTranspiled(path: string): boolean {
  const code = readFileSync(path, "latin1");
  return /exports(?:, ?["']|\.)__esModule|__toCommonJS/.test(code) && !/^(?:import|export)[ {]/m.test(code);
}

function adviceFor(source: string, local: boolean): string {
  if (local) return "There is no such file.";
  if (OWN_PACKAGE.test(source)) return "vite-plugin-ucd has no such entry.";
  if (source.startsWith("virtual:"))
    return "To read a property, name it in the `from` of defineProperty(), or its route in `depends`.";
  return "Is the package installed?";
}

/** The files whose creation would resolve an import of `path`, in the order in which they are tried. */
function candidatesOf(path: string): string[] {
  const extension = extname(path);
  if (/^\.[cm]?jsx?$/.test(extension)) return [path, path.slice(0, -extension.length) + extension.replace("j", "t")];
  if (EXTENSIONS.includes(extension)) return [path];
  return [path, join(path, "index")].flatMap((base) => EXTENSIONS.map((ending) => base + ending));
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
