import { showProgress } from "../fs/progress.ts";
import type { Progress } from "../fs/progress.ts";
import { storePath } from "../pipeline/file.ts";
import type { ResolvedOptions } from "../project/options.ts";
import { embeddedSource } from "../sources/embedded.ts";
import { sortedVersions } from "../store/context.ts";
import type { FileRecord } from "../store/hash.ts";
import type { MirrorOptions, MirrorReport } from "../store/mirror.ts";
import type { UCDStore } from "../store/store.ts";
import { memo } from "../support/memo.ts";
import type { Action } from "./action.ts";
import type { Flags } from "./flags.ts";
import { readImport } from "./imports.ts";
import { problemOf, UsageError, warn } from "./output.ts";
import { filtersIn, openStore, readsStore, shownStore, sourceNamedIn, unwrap, versionsIn } from "./project-store.ts";
import { projectToRead } from "./properties.ts";
import { originOf } from "./relock.ts";

export const mirror: Action = async (options, args, flags) => {
  const ids = args.filter((text) => /^(?:virtual:ucd\/)?\w[\w.]*\/./.test(text));
  if (ids.length > 0 && ids.length < args.length) throw new UsageError("Name either versions or imports, not both");
  const data = await (ids.length > 0 ? mirrorImports(options, ids, flags) : mirrorVersions(options, args, flags));
  const lines = data.versions.size > 0 ? describe(data, options) : ["Nothing to vendor: the package has these files"];
  return { data, lines, problems: problemsIn(data) };
};

async function mirrorVersions(options: ResolvedOptions, args: string[], flags: Flags): Promise<MirrorReport> {
  const store = await openStore(options, flags);
  const lockedOnly = flags.has("locked");
  const versions = chosenVersions(store, lockedOnly ? { ...options, versions: [] } : options, args, "mirror");
  return withProgress((onProgress) =>
    unwrap(store.mirror({ ...downloadOptions(flags), versions, lockedOnly, onProgress })),
  );
}

/** Reads and locks the files of imports as a build would, and vendors those that the package lacks. */
async function mirrorImports(options: ResolvedOptions, ids: string[], flags: Flags): Promise<MirrorReport> {
  const from = sourceNamedIn(flags);
  const sources =
    from === undefined ? options.sources : [from, ...(options.sources ? [] : [embeddedSource()]), options.storeDir];
  const project = await projectToRead({ ...options, sources, lockfile: options.lockfile || "update" });
  const needed = new Map<string, string[]>();
  for (const id of ids) {
    for (const { input } of (await readImport(project, id)).files) {
      if (originOf(input) !== "embedded") memo(needed, input.file.version, () => []).push(storePath(input.file.path));
    }
  }
  await project.finish();

  const store = await openStore(options, flags);
  const settings = { ...downloadOptions(flags), lockedOnly: true };
  const report = await unwrap(store.mirror({ ...settings, versions: [] }));
  for (const [version, include] of needed) {
    const filters = { include, exclude: flags.list("exclude") };
    const { versions, summary } = await unwrap(store.mirror({ ...settings, versions: [version], filters }));
    report.versions.set(version, versions.get(version)!);
    for (const key of ["total", "success", "skipped", "failed"] as const)
      report.summary.counts[key] += summary.counts[key];
  }
  return report;
}

export const sync: Action = async (options, args, flags) => {
  const store = await openStore(options, flags);
  const settings = {
    ...downloadOptions(flags),
    versions: chosenVersions(store, options, args, "sync"),
    lockedOnly: !flags.has("all") && !flags.has("unihan"),
    cleanOrphaned: flags.has("cleanOrphaned"),
    removeUnavailable: flags.has("removeUnavailable"),
  };
  const data = await withProgress((onProgress) => unwrap(store.sync({ ...settings, onProgress })));
  if (data.upstreamError) warn(`The versions were not checked upstream. ${data.upstreamError}`);
  const lines = [
    ...describe(data.mirrorReport, options),
    ...data.added.map((version) => `Added Unicode ${version} to the lock`),
    ...data.removed.map((version) => `Removed Unicode ${version} from the lock`),
    ...[...data.removedFiles.values()].flat().map(({ filePath }) => `Deleted ${shownStore(options)}${filePath}`),
  ];
  const gone = data.unavailable
    .filter((version) => !data.removed.includes(version))
    .map((version) => `Upstream has no Unicode ${version}. To take it off the lock, pass --remove-unavailable.`);
  return { data, lines, problems: [...problemsIn(data.mirrorReport), ...gone] };
};

/** The lines that show a change of a locked hash. */
export function hashLines(from: FileRecord, to: FileRecord): string[] {
  return [`  was ${from.fileHash}`, `  now ${to.fileHash}`];
}

export async function withProgress<T>(task: (onProgress: MirrorOptions["onProgress"]) => Promise<T>): Promise<T> {
  let progress: Progress | undefined;
  try {
    // Until the first file is done, the line is left to the download of the listing.
    return await task(({ done, total }) => (progress ??= showProgress("Mirroring", "file")).update(done, total));
  } finally {
    progress?.end();
  }
}

export function problemsIn({ versions }: MirrorReport): string[] {
  return [...versions.values()].flatMap(({ version, files, errors, counts }) => [
    ...errors.map(({ reason, offline = false }) => problemOf(reason, offline)),
    ...files.unavailable.map(
      ({ name }) =>
        `${version}/${name} is locked, but upstream doesn't have it. Name another source with --from; ` +
        "if no build needs the file, unlock it with `npx vite-plugin-ucd lock update --prune`.",
    ),
    ...(counts.total + files.unavailable.length > 0 ? [] : [`No file of Unicode ${version} was selected.`]),
  ]);
}

function chosenVersions(store: UCDStore, options: ResolvedOptions, args: string[], action: string): string[] {
  const versions = sortedVersions(
    args.length > 0 ? versionsIn(args) : [...store.versions, ...(options.versions ?? [])],
  );
  if (versions.length > 0) return versions;
  throw new UsageError(
    `Nothing is locked in ${shownStore(options)} yet. Build first, or name a version: \`vite-plugin-ucd store ${action} 17.0.0\`.`,
  );
}

function downloadOptions(flags: Flags): MirrorOptions {
  return {
    filters: filtersIn(flags),
    force: flags.has("force"),
    concurrency: flags.count("concurrency"),
    unihan: flags.has("unihan") || undefined,
  };
}

function describe({ versions, warnings }: MirrorReport, options: ResolvedOptions): string[] {
  for (const warning of warnings) warn(warning);
  if (!readsStore(options)) {
    warn(`Builds won't read the vendored files until the option "sources" has ${JSON.stringify(shownStore(options))}.`);
  }
  return [...versions.values()].flatMap(({ version, counts, relocked }) => [
    `Unicode ${version}: ${counts.success} downloaded, ${counts.skipped} skipped, ${counts.failed} failed`,
    ...relocked.flatMap(({ name, from, to }) => [`Changed the lock of ${version}/${name}`, ...hashLines(from, to)]),
  ]);
}
