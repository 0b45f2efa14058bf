import { messageOf } from "../support/errors.ts";
import { knownVersion, reportFile, sortedVersions } from "./context.ts";
import type { ReportFile, StoreContext } from "./context.ts";
import { listUpstream } from "./files.ts";
import type { ReadOptions } from "./files.ts";
import { createFilter } from "./filters.ts";
import { matchesRecord, recordOf } from "./hash.ts";
import type { FileRecord } from "./hash.ts";
import type { FileRecords } from "./lock-format.ts";
import { readStored, storedPaths } from "./stored-files.ts";

type ChangedFile = ReportFile & { expected: FileRecord; actual: FileRecord };

interface Checked {
  /** In the store, and as locked. */
  verified: ReportFile[];
  /** In the store, but not as locked. */
  changed: ChangedFile[];
  /** Locked only: not in the store. In a project's store, that is every file that isn't vendored. */
  missing: ReportFile[];
}

export interface VerifyOptions {
  versions?: string[];
  /** Lets files be locked without being in the store. */
  allowMissing?: boolean;
  /** Don't ask upstream. */
  offline?: boolean;
}

export interface VerifyReport {
  /** No file is changed or missing, and no version is unavailable. */
  valid: boolean;
  versions: Map<string, { version: string; files: Checked }>;
  /** The versions that upstream says it doesn't have. */
  invalidVersions: string[];
  /** Whether upstream answered for every version. */
  upstreamChecked: boolean;
  /** Why it did not, if it was asked. */
  upstreamError?: string;
}

export interface AnalyzeOptions extends ReadOptions {
  versions?: string[];
}

interface AnalysisVersionReport {
  version: string;
  /** It has files, and none is missing, changed or orphaned. */
  isComplete: boolean;
  files: {
    /** Expected and in the store, changed or not. */
    present: ReportFile[];
    changed: ChangedFile[];
    /** Expected, but not in the store. */
    missing: ReportFile[];
    /** In the store, but not expected. */
    orphaned: ReportFile[];
  };
}

export interface AnalysisReport {
  timestamp: string;
  versions: Map<string, AnalysisVersionReport>;
}

export async function verify(context: StoreContext, options: VerifyOptions): Promise<VerifyReport> {
  const upstream = context.openUpstream();
  const report: VerifyReport = {
    valid: true,
    versions: new Map(),
    invalidVersions: [],
    upstreamChecked: !options.offline,
  };
  for (const version of chosen(context, options.versions)) {
    const locked = await context.lockedFiles(version);
    const files = await check(context, version, locked, Object.keys(locked));
    report.versions.set(version, { version, files });
    if (files.changed.length > 0 || (files.missing.length > 0 && !options.allowMissing)) report.valid = false;
    try {
      if (!report.upstreamChecked || (await upstream.hasVersion(version, Object.keys(locked)))) continue;
      report.invalidVersions.push(version);
      report.valid = false;
    } catch (error) {
      report.upstreamChecked = false;
      report.upstreamError = messageOf(error);
    }
  }
  return report;
}

/** A file is expected if it is locked or, with `allowApi`, if upstream lists it. */
export async function analyze(context: StoreContext, options: AnalyzeOptions): Promise<AnalysisReport> {
  const filter = createFilter(context.filters, options.filters);
  const upstream = context.openUpstream();
  const versions = new Map<string, AnalysisVersionReport>();
  for (const version of chosen(context, options.versions)) {
    const locked = await context.lockedFiles(version);
    const lockedPaths = Object.keys(locked).filter(filter);
    const listed = options.allowApi ? await listUpstream(upstream, version, filter) : [];
    const expected = [...new Set([...lockedPaths, ...listed])].toSorted();
    const stored = await storedPaths(context, version);
    // The store's own filters hide no orphan, since `cleanOrphaned` would delete it.
    const asked = createFilter({ disableDefaultExclusions: true }, options.filters);
    const isOrphan = (path: string): boolean => asked(path) && !Object.hasOwn(locked, path) && !listed.includes(path);
    const report = (paths: string[]): ReportFile[] => paths.map((path) => reportFile(version, path));
    const files = {
      present: report(expected.filter((path) => stored.includes(path))),
      changed: (await check(context, version, locked, lockedPaths)).changed,
      missing: report(expected.filter((path) => !stored.includes(path))),
      orphaned: report(stored.filter(isOrphan)),
    };
    const faults = files.changed.length + files.missing.length + files.orphaned.length;
    versions.set(version, { version, isComplete: files.present.length > 0 && faults === 0, files });
  }
  return { timestamp: new Date().toISOString(), versions };
}

function chosen(context: StoreContext, versions: string[] | undefined): string[] {
  return sortedVersions(versions?.map((version) => knownVersion(context, version)) ?? context.versions);
}

async function check(context: StoreContext, version: string, locked: FileRecords, paths: string[]): Promise<Checked> {
  const files: Checked = { verified: [], changed: [], missing: [] };
  for (const path of paths.toSorted()) {
    const [file, expected] = [reportFile(version, path), locked[path]!];
    const bytes = (await readStored(context, version, path))?.bytes;
    if (!bytes) files.missing.push(file);
    else if (matchesRecord(bytes, expected)) files.verified.push(file);
    else files.changed.push({ ...file, expected, actual: recordOf(bytes) });
  }
  return files;
}
