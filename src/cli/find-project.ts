import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { LOCKFILE_NAME } from "../store/paths.ts";

const CONFIG_NAMES = ["vite", "rolldown"].flatMap((host) =>
  ["js", "mjs", "ts", "cjs", "mts", "cts"].map((extension) => `${host}.config.${extension}`),
);

export function configsIn(folder: string): string[] {
  return CONFIG_NAMES.map((name) => join(folder, name)).filter(existsSync);
}

/** The folders that have a config or a lock, from `start` upwards as far as the first package.json. */
export function projectsAround(start: string): string[] {
  const isProject = configsIn(start).length > 0 || existsSync(join(start, ".ucd", LOCKFILE_NAME));
  const isLast = dirname(start) === start || existsSync(join(start, "package.json"));
  return [...(isProject ? [start] : []), ...(isLast ? [] : projectsAround(dirname(start)))];
}
