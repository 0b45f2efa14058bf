import { messageOf } from "../support/errors.ts";
import { isOffline } from "../support/offline.ts";
import { reportFile, requireWritable, sortedVersions } from "./context.ts";
import type { ReportFile, StoreContext } from "./context.ts";
import { UCDStoreVersionNotFoundError } from "./errors.ts";
import { loadLockfile, updateLock } from "./lock-update.ts";
import { lockedUnlessLost, mirror } from "./mirror.ts";
import type { MirrorOptions, MirrorReport } from "./mirror.ts";
import { getSnapshotPath, isDataPath } from "./paths.ts";
import { filesInFolder } from "./stored-files.ts";

export interface SyncOptions extends MirrorOptions {
  /** Take only the files that are locked already, except of a version that has none. */
  lockedOnly?: boolean;
  /** Take versions that upstream no longer has off the lockfile. */
  removeUnavailable?: boolean;
  /** Delete the data files in a version's folder that its snapshot doesn't list, and the files of removed versions. */
  cleanOrphaned?: boolean;
}

export interface SyncReport {
  timestamp: string;
  /** Versions of which no file was locked before. */
  added: string[];
  removed: string[];
  unchanged: string[];
  /** Locked versions that upstream doesn't have, removed or not. */
  unavailable: string[];
  /** Why upstream did not say which versions it has. Those not yet answered for count as available. */
  upstreamError?: string;
  /** The store's versions afterwards. */
  versions: string[];
  mirrorReport: MirrorReport;
  removedFiles: Map<string, ReportFile[]>;
}

export async function sync(context: StoreContext, options: SyncOptions): Promise<SyncReport> {
  requireWritable(context, "sync", options.cleanOrphaned ? ["remove"] : []);
  const upstream = context.openUpstream();
  const before = sortedVersions(Object.keys((await loadLockfile(context.storage))?.versions ?? {}));
  const asked = sortedVersions(options.versions ?? [...context.versions, ...before]);

  const unavailable = new Map<string, string[]>();
  const empty: string[] = [];
  const lost: string[] = [];
  let upstreamError: string | undefined;
  const assumePresent = (error: unknown): true => {
    // A source that may not ask its server has not failed, and its cache may still have the files.
    if (!isOffline(error)) upstreamError = messageOf(error);
    return true;
  };
  for (const version of asked) {
    const records = await lockedUnlessLost(context, version, options.force ?? false);
    const known = Object.keys(records ?? {});
    if (!records) lost.push(version);
    if (known.length === 0) empty.push(version);
    if (upstreamError || (await upstream.hasVersion(version, known).catch(assumePresent))) continue;
    if (!before.includes(version))
      throw new UCDStoreVersionNotFoundError(version, `Upstream has no Unicode ${version}`);
    unavailable.set(version, known);
  }

  const available = asked.filter((version) => !unavailable.has(version));
  const mirrorReport = await mirror(context, { ...options, versions: available }, upstream, empty);
  const removed = options.removeUnavailable ? [...unavailable.keys()] : [];
  await updateLock(context.storage, { drop: removed });
  for (const version of removed) context.versions.delete(version);

  const removedFiles = new Map<string, ReportFile[]>();
  for (const version of options.cleanOrphaned ? [...available, ...removed] : []) {
    // Any file may have been in a snapshot that is gone.
    if (lost.includes(version)) continue;
    // What lies in `ucd/` was not put there by a store.
    const stored = ((await filesInFolder(context, version)) ?? []).filter(isDataPath).toSorted();
    const wasLocked = unavailable.get(version);
    const doomed = wasLocked
      ? stored.filter((path) => wasLocked.includes(path))
      : await orphans(context, version, stored, mirrorReport);
    for (const path of doomed) await context.fs.remove(`${version}/${path}`, { force: true });
    if (wasLocked) await context.fs.remove(getSnapshotPath(version), { force: true });
    if (doomed.length > 0)
      removedFiles.set(
        version,
        doomed.map((path) => reportFile(version, path)),
      );
  }

  const added = empty.filter(
    (version) => !lost.includes(version) && mirrorReport.versions.get(version)?.counts.success,
  );
  return {
    timestamp: new Date().toISOString(),
    added,
    removed,
    unchanged: before.filter((version) => !removed.includes(version) && !added.includes(version)),
    ...(upstreamError && { upstreamError }),
    unavailable: [...unavailable.keys()],
    versions: sortedVersions(context.versions),
    mirrorReport,
    removedFiles,
  };
}

async function orphans(
  context: StoreContext,
  version: string,
  stored: string[],
  report: MirrorReport,
): Promise<string[]> {
  const locked = Object.keys(await context.lockedFiles(version));
  // With nothing locked, nothing shows that the folder is the store's.
  if (locked.length === 0) return [];
  const failed = report.versions.get(version)!.files.failed.map(({ name }) => name);
  // Where file names ignore case, another spelling is the locked file itself.
  const kept = new Set([...locked, ...failed].map((path) => path.toLowerCase()));
  return stored.filter((path) => !kept.has(path.toLowerCase()));
}
