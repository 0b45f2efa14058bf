import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { PLUGIN_NAME } from "../modules/errors.ts";
import { PREFIX } from "../modules/ids.ts";
import { nearest } from "../support/paths.ts";

type Dependencies = Record<string, string> | undefined;

interface Manifest {
  dependencies?: Dependencies;
  devDependencies?: Dependencies;
  optionalDependencies?: Dependencies;
  peerDependencies?: Dependencies;
  bin?: unknown;
  exports?: unknown;
  module?: string;
  main?: string;
}

/** How much of one package is searched, so that a huge one doesn't hold up the start. */
const LIMIT = { files: 200, bytes: 2_000_000 };
const OUR_IMPORT = new RegExp(`\\b(?:from|import)\\s*\\(?\\s*["'\`]${PREFIX}`);
const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*["'](\.\.?\/[^"']+)["']/g;

function readManifest(folder: string): Manifest {
  try {
    return JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) ?? {};
  } catch {
    return {};
  }
}

export function hasPluginAsPeer(root: string): boolean {
  return readManifest(nearest(root, "package.json") ?? root).peerDependencies?.[PLUGIN_NAME] !== undefined;
}

function locate(name: string, from: string): string | undefined {
  const path = join("node_modules", name);
  const owner = nearest(from, join(path, "package.json"));
  return owner && realpathSync.native(join(owner, path));
}

function targetsOf(exports: unknown): string[] {
  if (typeof exports === "string") return [exports];
  return Object.entries(exports ?? {}).flatMap(([key, inner]) => (key === "require" ? [] : targetsOf(inner)));
}

function sizeOf(path: string): number {
  try {
    const info = statSync(path);
    return info.isFile() ? info.size : Infinity;
  } catch {
    return Infinity;
  }
}

/** Whether the package's entries, or the files that they import, import one of the plugin's ids. */
function importsOurIds(folder: string, { exports, module, main = "index.js" }: Manifest): boolean {
  const paths = new Set(targetsOf(exports ?? [module, main]).map((target) => join(folder, target)));
  let { files, bytes } = LIMIT;
  for (const path of paths) {
    const size = /\.m?js$/.test(path) ? sizeOf(path) : Infinity;
    if (size > bytes) continue;
    if (files-- === 0) break;
    bytes -= size;
    const code = readFileSync(path, "latin1");
    if (code.includes(PREFIX) && OUR_IMPORT.test(code)) return true;
    for (const [, target] of code.matchAll(RELATIVE_IMPORT)) paths.add(join(dirname(path), target!));
  }
  return false;
}

/**
 * The installed packages that import the plugin's ids, and those that lead to them. A package says so by having the
 * plugin as a peer. The code of the project's direct dependencies is searched too, as they may not say it.
 */
export function findDependents(root: string): string[] {
  const project = nearest(root, "package.json") ?? root;
  const packages = new Map<string, { name: string; manifest: Manifest; users: string[] }>();
  const found = new Set<string>();

  const add = (name: string, user: string): string | undefined => {
    const folder = name === PLUGIN_NAME ? undefined : locate(name, user);
    if (!folder) return undefined;
    if (!packages.has(folder)) packages.set(folder, { name, manifest: readManifest(folder), users: [] });
    packages.get(folder)!.users.push(user);
    return folder;
  };

  const own = readManifest(project);
  for (const name of Object.keys({ ...own.devDependencies, ...own.optionalDependencies, ...own.dependencies })) {
    const folder = add(name, project);
    if (!folder) continue;
    const { manifest } = packages.get(folder)!;
    const isTool = manifest.bin && !own.dependencies?.[name] && !manifest.peerDependencies?.[PLUGIN_NAME];
    if (isTool) packages.delete(folder);
    else if (importsOurIds(folder, manifest)) found.add(folder);
  }
  // Both loops also visit what is added on the way.
  for (const [folder, { manifest }] of packages) {
    if (manifest.peerDependencies?.[PLUGIN_NAME]) found.add(folder);
    for (const name of Object.keys(manifest.peerDependencies ?? {}))
      packages.get(locate(name, folder)!)?.users.push(folder);
    for (const name of Object.keys(manifest.dependencies ?? {})) add(name, folder);
  }
  for (const folder of found) for (const user of packages.get(folder)?.users ?? []) found.add(user);
  return [...new Set([...found].flatMap((folder) => packages.get(folder)?.name ?? []))].toSorted();
}
