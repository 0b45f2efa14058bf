import { showProgress } from "../fs/progress.ts";
import type { Progress } from "../fs/progress.ts";
import type { ResolvedOptions } from "../project/options.ts";
import { sortedVersions } from "../store/context.ts";
import type { FileRecord } from "../store/hash.ts";
import type { MirrorOptions, MirrorReport } from "../store/mirror.ts";
import type { UCDStore } from "../store/store.ts";
import type { Action } from "./action.ts";
import type { Flags } from "./flags.ts";
import { UsageError, warn } from "./output.ts";
import { filtersIn, openStore, readsStore, shownStore, unwrap, versionsIn } from "./project-store.ts";

export const mirror: Action = async (options, args, flags) => {
  const store = await openStore(options, flags);
  const lockedOnly = flags.has("locked");
  const versions = chosenVersions(store, lockedOnly ? { ...options, versions: [] } : options, args, "mirror");
  const data = await withProgress((onProgress) =>
    unwrap(store.mirror({ ...downloadOptions(flags), versions, lockedOnly, onProgress })),
  );
  return { data, lines: describe(data, options), problems: problemsIn(data) };
};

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
    ...errors.map(({ reason }) => reason),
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

function describe({ versions }: MirrorReport, options: ResolvedOptions): string[] {
  if (!readsStore(options)) {
    warn(`Builds won't read the vendored files until the option "sources" has ${JSON.stringify(shownStore(options))}.`);
  }
  return [...versions.values()].flatMap(({ version, counts, relocked }) => [
    `Unicode ${version}: ${counts.success} downloaded, ${counts.skipped} skipped, ${counts.failed} failed`,
    ...relocked.flatMap(({ name, from, to }) => [`Changed the lock of ${version}/${name}`, ...hashLines(from, to)]),
  ]);
}
