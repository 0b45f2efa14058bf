import { existsSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { tryResolve } from "./rolldown.ts";

/**
 * Adds the files that say how the imports of `file` resolve and how it is compiled: its package.json and tsconfig.json,
 * the places where a nearer one could appear, and what a tsconfig.json names.
 */
export function addSettingsFiles(file: string, found: Set<string>): void {
  const folders = [dirname(file)];
  while (dirname(folders.at(-1)!) !== folders.at(-1)) folders.push(dirname(folders.at(-1)!));
  const packageAt = folders.findIndex((folder) => existsSync(join(folder, "package.json")));
  for (const [index, folder] of folders.entries()) {
    // Further up are folders such as /tmp, which are too busy to watch for a file that isn't there.
    const isNear = index <= Math.max(packageAt, 0);
    if (isNear) found.add(join(folder, "package.json"));
    if (isNear || existsSync(join(folder, "tsconfig.json"))) addTsconfig(join(folder, "tsconfig.json"), found);
  }
}

/** The text is only searched, since it may have comments or be half edited, and a file too many does no harm. */
function addTsconfig(path: string, found: Set<string>): void {
  if (found.has(path)) return;
  found.add(path);
  let text: string;
  try {
    text = readFileSync(path, "utf8");
  } catch {
    return;
  }
  for (const [, value] of text.matchAll(/"(?:extends|path)"\s*:\s*("[^"]*"|\[[^\]]*\])/g)) {
    for (const [, name = ""] of value!.matchAll(/"([^"]*)"/g)) {
      for (const each of name.endsWith(".json") ? [name] : [`${name}.json`, `${name}/tsconfig.json`]) {
        const isLocal = each.startsWith(".") || isAbsolute(each) || existsSync(resolve(dirname(path), each));
        const named = isLocal ? resolve(dirname(path), each) : (tryResolve(each, path) ?? tryResolve(name, path));
        if (named) addTsconfig(named, found);
      }
    }
  }
}
