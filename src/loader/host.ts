import fs from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { memo } from "../support/memo.ts";
import { isInstalled } from "./imports.ts";
import { tryResolve } from "./rolldown.ts";

/** Hears of the files that a pipeline's code uses by itself. */
export type FileListener = (use: "read" | "list" | "write", path: string) => void;

export type Exports = Record<string, unknown>;

/** All that a bundle has in place of a module system. Called, it is `import()`. */
export interface Host {
  (id: string, options?: ImportCallOptions): Promise<Exports>;
  /** For a static import of these names. */
  link(id: string, names: string[]): Promise<Exports>;
  /** `import.meta` of the bundle. */
  meta: object;
  /** `import.meta` of one of its source files, and that file's `require`. */
  metaOf(filename: string): object;
}

const USES = [
  ["list", /^(?:read|open)dir(?:Sync)?$/],
  ["read", /^(?:readFile|readlink|open|openAsBlob|l?stat|access|exists|createReadStream)(?:Sync)?$/],
  ["write", /^(?:writeFile|appendFile|createWriteStream|mkdir|rm|unlink)(?:Sync)?$/],
] as const;

function reporting(module: object, listener: FileListener): Exports {
  const members: Exports = { ...module };
  for (const [name, member] of Object.entries(members)) {
    const use = USES.find(([, pattern]) => pattern.test(name))?.[0];
    if (!use || typeof member !== "function") continue;
    members[name] = new Proxy(member, {
      apply(target, self, parameters: unknown[]) {
        const [file, flags] = parameters;
        const path = file instanceof URL && file.protocol === "file:" ? fileURLToPath(file) : file;
        const isOpenedToWrite = name.startsWith("open") && typeof flags === "string" && /[wa+]/.test(flags);
        if (typeof path === "string") listener(isOpenedToWrite ? "write" : use, resolve(path));
        return Reflect.apply(target, self, parameters);
      },
    });
  }
  return members;
}

/** The URL of a package's module, as `import` finds it; or else as `require` does, which also guesses extensions. */
function resolvePackage(specifier: string, parent: string): string {
  const require = createRequire(import.meta.url);
  const { moduleResolve } = require("import-meta-resolve") as typeof import("import-meta-resolve");
  try {
    return moduleResolve(specifier, new URL(parent), new Set(["node", "import"])).href;
  } catch (error) {
    const path = tryResolve(specifier, parent);
    if (!path) throw error;
    return pathToFileURL(path).href;
  }
}

/**
 * The host of one evaluation. Node would give a file of the user's as it first loaded it, so those that the code loads
 * by a computed name are loaded anew: by `importFile`, or past the cache of `require`.
 */
export function createHost(
  entryPath: string,
  listener: FileListener,
  importFile: (path: string) => Promise<Exports>,
): Host {
  const required = new Set<string>();
  const imported = new Map<string, Promise<Exports>>();

  function requireFrom(base: string | URL): NodeJS.Require {
    const load = createRequire(base);
    const withChildren = (path: string): string[] => {
      const paths = new Set([path]);
      for (const each of paths)
        for (const { filename } of load.cache[each]?.children ?? []) if (!isInstalled(filename)) paths.add(filename);
      return [...paths];
    };
    const require = (id: string): unknown => {
      if (isBuiltin(id)) return standIn(id) ?? load(id);
      const path = load.resolve(id);
      if (isInstalled(path) || path.endsWith(".node")) return load(path);
      for (const each of withChildren(path)) if (!required.has(each)) delete load.cache[each];
      listener("read", path);
      const exports: unknown = load(path);
      for (const each of withChildren(path)) if (required.add(each)) listener("read", each);
      return exports;
    };
    return Object.assign(require, load);
  }

  const standIns = new Map<string, Exports | undefined>();
  function standIn(id: string): Exports | undefined {
    const name = id.replace(/^node:/, "");
    return memo(standIns, name, () => {
      if (name === "fs/promises") return reporting(fs.promises, listener);
      if (name === "fs") return { ...reporting(fs, listener), promises: standIn("fs/promises") };
      if (name !== "module") return undefined;
      const get = (target: object, key: PropertyKey): unknown =>
        key === "createRequire" ? requireFrom : Reflect.get(target, key);
      return new Proxy(createRequire(entryPath)("node:module") as Exports, { get }) as Exports;
    });
  }

  async function load(id: string, options?: ImportCallOptions): Promise<Exports> {
    const own = standIn(id);
    if (own) return { ...own, default: own };
    if (!isBuiltin(id) && !URL.canParse(id))
      throw Object.assign(new Error(`Cannot find package '${id}'`), { code: "ERR_MODULE_NOT_FOUND" });
    return options ? import(/* @vite-ignore */ id, options) : import(/* @vite-ignore */ id);
  }

  function metaOf(filename: string): object {
    const url = pathToFileURL(filename).href;
    const resolve = (target: string | URL): string => {
      const specifier = String(target);
      if (/^\.{0,2}\//.test(specifier) || URL.canParse(specifier)) return new URL(specifier, url).href;
      return isBuiltin(specifier) ? `node:${specifier}` : resolvePackage(specifier, url);
    };
    const importComputed = async (target: string | URL, options?: ImportCallOptions): Promise<Exports> => {
      const id = resolve(target);
      const path = id.startsWith("file:") ? fileURLToPath(id) : undefined;
      if (path === undefined || isInstalled(path)) return load(id, options);
      listener("read", path);
      return fs.existsSync(path) ? memo(imported, path, () => importFile(path)) : load(id, options);
    };
    return { url, filename, dirname: dirname(filename), resolve, import: importComputed, require: requireFrom(url) };
  }

  async function link(id: string, names: string[]): Promise<Exports> {
    const exports = await load(id);
    const absent = names.find((name) => !(name in exports));
    if (absent === undefined) return exports;
    throw new SyntaxError(`The requested module '${id}' does not provide an export named '${absent}'`);
  }

  return Object.assign(load, { link, metaOf, meta: { url: pathToFileURL(entryPath).href } });
}
