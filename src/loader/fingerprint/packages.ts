import { existsSync, readFileSync, realpathSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, join, relative } from "node:path";
import type { External } from "../imports.ts";
import { tryResolve } from "../rolldown.ts";

const IMPORTS = /\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)["']/g;
const OUTSIDE_WORLD = /^(?:node:)?(?:fs|child_process|https?|http2|net|tls|dgram|dns|os|worker_threads|sqlite)(?:\/|$)/;
const MAX_SCANNED_FILES = 2000;

interface Manifest {
  name?: string;
  version?: string;
  dependencies?: object;
  optionalDependencies?: object;
  peerDependencies?: object;
}

/** The pipeline API and zod: libraries that are known to keep no state and to read nothing. */
export function isKnownLibrary({ specifier }: External): boolean {
  return /^(?:vite-plugin-ucd\/pipeline$|zod(?:\/|$))/.test(specifier);
}

/** Stands for an installed module in a hash, wherever it is installed. Undefined if versions can't vouch for it. */
export function identifyPackage(external: External): string | undefined {
  const folder = packageFolderOf(external.path);
  if (!folder) return undefined;
  const { name, version } = manifestIn(folder);
  const identity = `${name}@${version}/${relative(folder, external.path).replaceAll("\\", "/")}`;
  if (isKnownLibrary(external)) return identity;
  if (name === "vite-plugin-ucd" || reachesOutside(external.path)) return undefined;
  return [identity, ...dependenciesOf(folder)].join(" ");
}

function manifestIn(folder: string): Manifest {
  try {
    return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  } catch {
    return {};
  }
}

function packageFolderOf(path: string): string | undefined {
  const folder = dirname(path);
  if (folder === path || folder.endsWith("node_modules")) return undefined;
  const { name, version } = manifestIn(folder);
  return name && version ? folder : packageFolderOf(folder);
}

/** Every package that the one in `root` can load, as installed: its own version doesn't fix theirs. */
function dependenciesOf(root: string): string[] {
  const folders = new Set([root]);
  const found: string[] = [];
  for (const folder of folders) {
    const { name, version, dependencies, optionalDependencies, peerDependencies } = manifestIn(folder);
    found.push(`${name}@${version}`);
    if (name === "vite-plugin-ucd") continue;
    const { resolve } = createRequire(join(folder, "package.json"));
    for (const dependency of Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })) {
      const place = resolve.paths(dependency)?.find((modules) => existsSync(join(modules, dependency)));
      if (place) folders.add(realpathSync(join(place, dependency)));
    }
  }
  return found;
}

/** Whether the module at `entry`, or one that it imports, takes in files, processes or the network, or is linked. */
function reachesOutside(entry: string): boolean {
  const files = new Set([entry]);
  for (const file of files) {
    if (file.endsWith(".node") || !file.includes("node_modules") || files.size > MAX_SCANNED_FILES) return true;
    if (file.endsWith(".json")) continue;
    const code = readFileSync(file, "utf8");
    if (/(?<![\w.])fetch\(/.test(code)) return true;
    for (const [, specifier = ""] of code.matchAll(IMPORTS)) {
      if (OUTSIDE_WORLD.test(specifier)) return true;
      if (isBuiltin(specifier) || isKnownLibrary({ specifier, path: file })) continue;
      const path = tryResolve(specifier, file);
      if (path) files.add(path);
    }
  }
  return false;
}
