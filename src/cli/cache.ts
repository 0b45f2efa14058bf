import { rmdir } from "node:fs/promises";
import { clearRemoteSourceCache } from "../loader/remote/cache.ts";
import { createFileCacheStore } from "../pipeline/file-cache.ts";
import { resultsFolder } from "../project/cache.ts";
import { displayPath } from "../support/paths.ts";
import { clearDownloads } from "../sources/download-cache.ts";
import type { Action } from "./action.ts";
import { plural } from "./output.ts";
import { remotesOf } from "./pins.ts";

/** `cacheDir` may be a folder that holds other things, so only files that are known to be ours are deleted. */
export const clear: Action = async (options, _args, flags) => {
  const { root, cacheDir } = options;
  const data = { downloads: 0, results: 0, pipelines: [] as string[] };
  const lines = ['There is no cache: the option "cacheDir" is false'];
  if (cacheDir !== false) {
    const results = createFileCacheStore(resultsFolder(cacheDir));
    data.results = (await results.stats()).entries;
    await results.clear();
    await rmdir(resultsFolder(cacheDir)).catch(() => {});
    data.downloads = await clearDownloads(cacheDir);
    lines[0] = `Deleted ${plural(data.downloads, "download")} and ${plural(data.results, "result")} from ${displayPath(root, cacheDir)}`;
  }
  for (const [key, [locator]] of flags.has("pipelines") ? remotesOf(options) : []) {
    if (await clearRemoteSourceCache({ ...locator!, ref: undefined })) data.pipelines.push(key);
  }
  return { data, lines: [...lines, ...data.pipelines.map((key) => `Deleted the copies of ${key}`)] };
};
