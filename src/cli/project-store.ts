import { resolve } from "node:path";
import { fileAt } from "../pipeline/file.ts";
import { createLimiter } from "../support/limit.ts";
import type { PipelineSourceDefinition, SourceBackend } from "../pipeline/source.ts";
import { bind, toSource } from "../project/data.ts";
import type { BoundSource } from "../project/data.ts";
import { Lock } from "../project/lock.ts";
import { Observations } from "../project/observations.ts";
import type { ResolvedOptions } from "../project/options.ts";
import { checkVersion } from "../ucd/versions.ts";
import { displayPath } from "../support/paths.ts";
import { unicodeOrgSource } from "../sources/unicode-org.ts";
import { dataOf, statusOf } from "../store/errors.ts";
import type { Result } from "../store/errors.ts";
import type { PathFilters } from "../store/lock-format.ts";
import { createNodeUCDStore } from "../store/store.ts";
import type { UCDStore } from "../store/store.ts";
import { OFFICIAL_PATHS, UNIHAN_ARCHIVE } from "../ucd/files.ts";
import type { Flags } from "./flags.ts";
import { asUsage, warn } from "./output.ts";

/** The project's store, with its sources as upstream. Opening it writes nothing. */
export function openStore(options: ResolvedOptions, flags: Flags): Promise<UCDStore> {
  return createNodeUCDStore({ basePath: options.storeDir, source: upstreamOf(options, flags) });
}

export function shownStore({ root, storeDir }: ResolvedOptions): string {
  return displayPath(root, storeDir);
}

export function versionsIn(args: readonly string[]): string[] {
  return asUsage(() => args.map((text) => checkVersion(text)));
}

export function filtersIn(flags: Flags): PathFilters {
  return { include: flags.list("include"), exclude: flags.list("exclude") };
}

export async function unwrap<Data>(operation: Promise<Result<Data>>): Promise<Data> {
  return dataOf(await operation);
}

/** Whether builds read the vendored files. */
export function readsStore(options: ResolvedOptions): boolean {
  return !options.sources || sourcesOf(options).some(isVendored);
}

/** `--from`. As any path on a command line, a folder counts from the current one. */
export function sourceNamedIn(flags: Flags): string | undefined {
  const from = flags.text("from");
  return from === undefined || from.includes("://") ? from : resolve(from);
}

/** `--from`, else the project's sources without its store, else unicode.org. */
export function upstreamOf(options: ResolvedOptions, flags: Flags): PipelineSourceDefinition[] {
  const { root, cacheDir, offline } = options;
  const from = sourceNamedIn(flags);
  const named = from === undefined ? undefined : [from];
  const given = sourcesOf({ ...options, sources: named ?? options.sources }).filter((source) => !isVendored(source));
  // What is vendored goes into the lock, so a cached copy, which may be older than the lock, is not trusted.
  const context = { root, cacheDir, offline, refresh: true };
  return (given.length > 0 ? given : [unicodeOrgSource()]).map((source) => {
    const bound = bind(source, context, new Observations());
    if (bound.origin !== "download" || !bound.backend.findFiles) return bound;
    if (offline) return { ...bound, backend: cacheOnly(bound, options) };
    return given.length > 0 ? { ...bound, backend: withoutListing(bound.backend) } : bound;
  });
}

function sourcesOf(options: ResolvedOptions): PipelineSourceDefinition[] {
  return asUsage(() => options.sources?.map((source, index) => toSource(source, index, options)) ?? []);
}

function isVendored(source: PipelineSourceDefinition): boolean {
  return "origin" in source && source.origin === "vendored";
}

/** Offline, the cache stands in for a server. It must neither lose a file nor change the lock. */
function cacheOnly({ backend }: BoundSource, options: ResolvedOptions): SourceBackend {
  const lock = new Lock({ dir: options.storeDir, shown: shownStore(options), mode: "frozen" });
  return {
    ...backend,
    forget: undefined,
    async readBytes(file) {
      const bytes = await backend.readBytes!(file);
      if (await lock.accepts(file, bytes)) return bytes;
      throw new Error(
        `The cached copy of ${backend.locate!(file)} differs from the lock. Pass --online to download it.`,
      );
    },
  };
}

/** A mirror that has no UCD.zip can't list its files, and is asked for each well-known one instead. */
function withoutListing(backend: SourceBackend): SourceBackend {
  return {
    ...backend,
    async listFiles(version, wanted = () => true) {
      try {
        return await backend.listFiles(version, wanted);
      } catch (error) {
        if (statusOf(error) !== 404) throw error;
        const limit = createLimiter(5);
        const paths = OFFICIAL_PATHS.filter((path) =>
          wanted(fileAt(version, path.endsWith(UNIHAN_ARCHIVE) ? "Unihan_Readings.txt" : path)),
        );
        const files = (await Promise.all(paths.map((path) => limit(() => backend.findFiles!(version, path))))).flat();
        if (files.length === 0) throw error;
        warn(`The mirror has no UCD.zip to list Unicode ${version}, so it was asked only for the well-known files.`);
        return files;
      }
    },
  };
}
