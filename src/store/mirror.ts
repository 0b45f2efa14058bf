import { dirname, join } from "node:path";
import { removeAbandonedWrites } from "../fs/atomic.ts";
import { namesDevice } from "../fs/system.ts";
import { messageOf } from "../support/errors.ts";
import { createLimiter } from "../support/limit.ts";
import { isOffline } from "../support/offline.ts";
import { UCDApiError } from "./client.ts";
import { reportFile, requireWritable, sortedVersions } from "./context.ts";
import type { ReportFile, StoreContext } from "./context.ts";
import { draftNotice, isDraft } from "./draft.ts";
import { statusOf, UCDStoreGenericError, UCDStoreVersionNotFoundError } from "./errors.ts";
import { createFilter } from "./filters.ts";
import { matchesRecord, recordOf } from "./hash.ts";
import type { FileRecord } from "./hash.ts";
import { SnapshotMissingError } from "./lock-format.ts";
import type { FileRecords, PathFilters } from "./lock-format.ts";
import { updateLock } from "./lock-update.ts";
import { writeWithFolder } from "./lockfile.ts";
import { getSnapshotPath, isDataPath, isUnihanPath, SNAPSHOT_NAME } from "./paths.ts";
import { readStored } from "./stored-files.ts";
import type { Upstream } from "./upstream.ts";

export interface MirrorOptions {
  /** Default: the store's. One that the store lacks is added to it. */
  versions?: string[];
  /** Narrow the store's own. */
  filters?: PathFilters;
  /** Download files that match their hash too, and replace those that are not locked. */
  force?: boolean;
  /** @default 5 */
  concurrency?: number;
  /** Take the Unihan files too, unpacked. Those that are locked, or that an `include` glob names, are always taken. */
  unihan?: boolean;
  /** Take only the files that are locked already. That needs no listing. */
  lockedOnly?: boolean;
  /** Called after each file. */
  onProgress?(progress: { file: ReportFile; done: number; total: number }): void;
}

interface FileCounts {
  total: number;
  /** Downloaded. */
  success: number;
  skipped: number;
  failed: number;
}

interface MirrorVersionReport {
  version: string;
  files: {
    downloaded: ReportFile[];
    /** In the store already, and as locked. */
    skipped: ReportFile[];
    failed: ReportFile[];
    /** Locked, but neither in the store nor upstream, such as a project's own files. They stay locked. */
    unavailable: ReportFile[];
  };
  /** The downloads whose locked hash has changed. */
  relocked: (ReportFile & { from: FileRecord; to: FileRecord })[];
  /** Why each failed file did. `offline` is set where the plugin's option of that name forbade the download. */
  errors: (ReportFile & { reason: string; offline?: true })[];
  counts: FileCounts;
}

export interface MirrorReport {
  timestamp: string;
  versions: Map<string, MirrorVersionReport>;
  summary: { counts: FileCounts };
  /** One for each version that was locked afresh, because its snapshot was gone. */
  warnings: string[];
}

interface Plan {
  version: string;
  locked: FileRecords;
  /** Its snapshot is gone. */
  isLost: boolean;
  listed: Set<string>;
  paths: string[];
}

type Outcome =
  | { kind: "skipped" | "unavailable" }
  | { kind: "downloaded"; record: FileRecord }
  | { kind: "failed"; error: unknown };

export async function mirror(
  context: StoreContext,
  options: MirrorOptions,
  upstream: Upstream = context.openUpstream(),
  /** Versions to which `lockedOnly` doesn't apply. */
  whole: readonly string[] = [],
): Promise<MirrorReport> {
  requireWritable(context, "mirror");
  const plans: Plan[] = [];
  for (const version of sortedVersions(options.versions ?? context.versions)) {
    const lockedOnly = options.lockedOnly && !whole.includes(version);
    plans.push(await planVersion(context, upstream, version, { ...options, lockedOnly }));
  }

  const limit = createLimiter(options.concurrency ?? 5);
  const total = plans.reduce((sum, { paths }) => sum + paths.length, 0);
  let done = 0;
  const versions = new Map<string, MirrorVersionReport>();
  const warnings: string[] = [];
  for (const plan of plans) {
    const { version } = plan;
    await sweep(context, plan);
    const outcomes = await Promise.all(
      plan.paths.map(async (path) => {
        const outcome = await limit(() => mirrorFile(context, upstream, plan, path, options.force ?? false)).catch(
          (error: unknown): Outcome => ({ kind: "failed", error }),
        );
        options.onProgress?.({ file: reportFile(version, path), done: ++done, total });
        return outcome;
      }),
    );
    const { report, records } = summarize(plan, outcomes);
    // Files go first and the lock last: whatever a killed run leaves is unlocked or fails its hash, and is fetched again.
    if (Object.keys(records).length > 0 || (context.versions.has(version) && !plan.isLost)) {
      await updateLock(context.storage, { drop: plan.isLost ? [version] : [], record: { [version]: records } });
      context.versions.add(version);
      if (plan.isLost) {
        const snapshot = context.storage.locate(getSnapshotPath(version));
        warnings.push(
          `${snapshot} was missing, so the old hashes are gone. Unicode ${version} is locked as upstream has it now.`,
        );
      }
    }
    versions.set(version, report);
  }

  const counts: FileCounts = { total: 0, success: 0, skipped: 0, failed: 0 };
  for (const report of versions.values()) {
    for (const key of ["total", "success", "skipped", "failed"] as const) counts[key] += report.counts[key];
  }
  return { timestamp: new Date().toISOString(), versions, summary: { counts }, warnings };
}

/** A version's locked files; `undefined` if its snapshot is gone and the caller can do without. */
export function lockedUnlessLost(
  context: StoreContext,
  version: string,
  mayBeLost: boolean,
): Promise<FileRecords | undefined> {
  return context
    .lockedFiles(version)
    .catch((error: unknown) =>
      mayBeLost && error instanceof SnapshotMissingError ? undefined : Promise.reject(error),
    );
}

async function planVersion(
  context: StoreContext,
  upstream: Upstream,
  version: string,
  options: MirrorOptions,
): Promise<Plan> {
  const records = await lockedUnlessLost(context, version, !options.lockedOnly);
  const [locked, isLost] = [records ?? {}, !records];
  const filter = createFilter(context.filters, options.filters);
  const lockedPaths = Object.keys(locked).filter(filter);
  if (options.force) for (const path of ["UCD.zip", ...lockedPaths]) await upstream.forget(version, path);
  if (options.lockedOnly) return { version, locked, isLost, listed: new Set(), paths: lockedPaths.toSorted() };

  const unihan = options.unihan ?? filter.include.some((glob) => /unihan/i.test(glob));
  const wanted = (path: string): boolean => filter(path) && (unihan || !isUnihanPath(path));
  const all = await upstream.list(version, wanted).catch((error: unknown) => {
    // The UCD.js API calls the request for an unknown version a bad one.
    const unknown = statusOf(error) === 404 || (error instanceof UCDApiError && error.status === 400);
    throw unknown ? new UCDStoreVersionNotFoundError(version, messageOf(error)) : error;
  });
  if (all.length === 0 && lockedPaths.length === 0) {
    throw new UCDStoreVersionNotFoundError(version, `Upstream has no files of Unicode ${version}`);
  }
  if (options.unihan && filter("Unihan_Readings.txt") && !all.some(isUnihanPath)) {
    const advice = "Mirror from a source that has Unihan.zip, such as unicodeOrgSource() or apiSource().";
    throw new UCDStoreGenericError(`Upstream lists no Unihan files for Unicode ${version}. ${advice}`);
  }
  // Upstream may be a store itself, or a folder with dot files.
  const listed = new Set(all.filter((path) => path !== SNAPSHOT_NAME && !/(?:^|\/)\.[\w-]/.test(path) && wanted(path)));
  return { version, locked, isLost, listed, paths: [...new Set([...listed, ...lockedPaths])].toSorted() };
}

/** Deletes the half-written files of killed runs. */
async function sweep({ fs }: StoreContext, { version, paths }: Plan): Promise<void> {
  if (!fs.folder) return;
  const folders = new Set([".", version, ...paths.filter(isDataPath).map((path) => dirname(`${version}/${path}`))]);
  for (const folder of folders) if (await fs.exists(folder)) await removeAbandonedWrites(join(fs.folder, folder));
}

async function mirrorFile(
  context: StoreContext,
  upstream: Upstream,
  { version, locked, listed }: Plan,
  path: string,
  force: boolean,
): Promise<Outcome> {
  if (!isDataPath(path)) throw new Error(`Upstream lists ${JSON.stringify(path)}, which is no path inside a store`);
  const record = Object.hasOwn(locked, path) ? locked[path] : undefined;
  // A store is checked out on other platforms than the one that made it.
  if (!record && namesDevice(path)) throw new Error(`Upstream lists ${path}, which on Windows names a device`);
  const stored = await readStored(context, version, path);
  const intact = record && stored && matchesRecord(stored.bytes, record);
  if (intact && !force) return { kind: "skipped" };

  let bytes: Uint8Array;
  try {
    bytes = await upstream.read(version, path);
  } catch (cause) {
    if (statusOf(cause) !== 404 || listed.has(path)) throw cause;
    if (stored && !intact) throw new Error(`${version}/${path} differs from the lock. ${messageOf(cause)}`, { cause });
    return { kind: intact ? "skipped" : "unavailable" };
  }
  if (isDraft(bytes)) throw new Error(`${draftNotice(version)}. It is neither mirrored nor locked.`);
  // An unlocked file is the user's own, unless it is upstream's: a killed run leaves those.
  if (stored && !record && !force && !matchesRecord(stored.bytes, recordOf(bytes))) {
    throw new Error(
      `${context.storage.locate(stored.place)} was kept: it is not locked, and differs from upstream's. ` +
        "To replace it, mirror with force (--force).",
    );
  }
  await writeWithFolder(context.fs, stored?.place ?? `${version}/${path}`, bytes);
  return { kind: "downloaded", record: record && matchesRecord(bytes, record) ? record : recordOf(bytes) };
}

function summarize(plan: Plan, outcomes: Outcome[]): { report: MirrorVersionReport; records: FileRecords } {
  const { version, locked } = plan;
  const records: FileRecords = {};
  const files: MirrorVersionReport["files"] = { downloaded: [], skipped: [], failed: [], unavailable: [] };
  const relocked: MirrorVersionReport["relocked"] = [];
  const errors: MirrorVersionReport["errors"] = [];
  for (const [index, outcome] of outcomes.entries()) {
    const file = reportFile(version, plan.paths[index]!);
    files[outcome.kind].push(file);
    if (outcome.kind === "failed")
      errors.push({ ...file, reason: messageOf(outcome.error), ...(isOffline(outcome.error) && { offline: true }) });
    if (outcome.kind !== "downloaded") continue;
    records[file.name] = outcome.record;
    const from = Object.hasOwn(locked, file.name) ? locked[file.name] : undefined;
    if (from && from !== outcome.record) relocked.push({ ...file, from, to: outcome.record });
  }
  const [success, skipped, failed] = [files.downloaded.length, files.skipped.length, files.failed.length];
  const counts = { total: success + skipped + failed, success, skipped, failed };
  return { report: { version, files, relocked, errors, counts }, records };
}
