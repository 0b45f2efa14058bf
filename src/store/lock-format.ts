import type { FileRecord } from "./hash.ts";
import { getSnapshotPath, isDataPath, LOCKFILE_NAME, pathInVersion, SNAPSHOT_NAME } from "./paths.ts";
import { listOf, objectOf, optional, recordOf, valueThat } from "./shape.ts";
import type { Problem, Shape } from "./shape.ts";
import { normalizeVersion } from "../support/version.ts";

/** Globs over paths like `emoji/emoji-data.txt`. */
export interface PathFilters {
  include?: string[];
  exclude?: string[];
  /** Lets archives and PDFs through. */
  disableDefaultExclusions?: boolean;
}

export interface LockfileEntry<Time = Date> {
  path: string;
  fileCount: number;
  totalSize: number;
  createdAt: Time;
  updatedAt: Time;
}

export interface Lockfile<Time = Date> {
  lockfileVersion: 1;
  createdAt: Time;
  updatedAt: Time;
  versions: Record<string, LockfileEntry<Time>>;
  filters?: PathFilters;
}

/** Records by paths like `emoji/emoji-data.txt`. */
export type FileRecords = Record<string, FileRecord>;

export interface Snapshot {
  unicodeVersion: string;
  files: FileRecords;
}

/** A lockfile or snapshot that is unreadable, empty or invalid. */
export class LockfileInvalidError extends Error {
  override name = "LockfileInvalidError";
  readonly lockfilePath: string;
  readonly details: string[];

  constructor(
    lockfilePath: string,
    problem: string,
    options: { details?: string[]; advice?: string; cause?: unknown } = {},
  ) {
    const { advice = "Restore it from version control, or delete the lockfile and snapshots to lock afresh." } =
      options;
    super(`${lockfilePath} ${problem}. ${advice}`, options);
    this.lockfilePath = lockfilePath;
    this.details = options.details ?? [];
  }
}

/** The lockfile lists files of a version, but their hashes are gone. It keeps the `name` of its parent. */
export class SnapshotMissingError extends LockfileInvalidError {
  constructor(path: string, version: string) {
    const advice =
      `Restore it from version control, drop the version with \`npx vite-plugin-ucd lock remove ${version}\`, ` +
      "or mirror the version to download and lock it afresh.";
    super(path, `is missing, but ${LOCKFILE_NAME} lists Unicode ${version}`, { advice });
  }
}

const textThat = (rule: string, fits: (given: string) => boolean): Shape<string> =>
  valueThat(rule, (given) => typeof given === "string" && fits(given));
const isVersion = (given: string): boolean => normalizeVersion(given) === given;

const COUNT = valueThat<number>(
  "must be a whole number, 0 or more",
  (given) => Number.isSafeInteger(given) && (given as number) >= 0,
);
const DATE = valueThat<Date | string>(
  "must be an ISO date",
  (given) => (typeof given === "string" || given instanceof Date) && !Number.isNaN(new Date(given).getTime()),
);
const GLOBS = optional(listOf(textThat("must be a glob", Boolean)));
const HASH = textThat('must be "sha256:" and 64 lower-case hex digits', (given) => /^sha256:[\da-f]{64}$/.test(given));

export const LOCKFILE: Shape<Lockfile<Date | string>> = objectOf({
  lockfileVersion: valueThat<1>("must be 1; a newer release may have written this file", (given) => given === 1),
  createdAt: DATE,
  updatedAt: DATE,
  versions: recordOf(
    objectOf<LockfileEntry<Date | string>>({
      path: textThat("must be a path", () => true),
      fileCount: COUNT,
      totalSize: COUNT,
      createdAt: DATE,
      updatedAt: DATE,
    }),
    'must be keyed by versions like "16.0.0"',
    isVersion,
  ),
  filters: optional(
    objectOf<PathFilters>({
      include: GLOBS,
      exclude: GLOBS,
      disableDefaultExclusions: optional(valueThat("must be true or false", (given) => typeof given === "boolean")),
    }),
  ),
});

const SNAPSHOT = objectOf<Snapshot>({
  unicodeVersion: textThat('must be a version like "16.0.0"', isVersion),
  files: recordOf(objectOf<FileRecord>({ hash: HASH, fileHash: HASH, size: COUNT })),
});

export function withDates(lockfile: Lockfile<Date | string>): Lockfile {
  const dated = <Part extends Record<"createdAt" | "updatedAt", Date | string>>(part: Part) => ({
    ...part,
    createdAt: new Date(part.createdAt),
    updatedAt: new Date(part.updatedAt),
  });
  const entries = Object.entries(lockfile.versions).map(([name, entry]) => [name, dated(entry)] as const);
  return { ...dated(lockfile), versions: Object.fromEntries(entries) };
}

/** Parses a lockfile's text. `path` is for the message of a `LockfileInvalidError`. */
export function parseLockfile(text: string, path: string = LOCKFILE_NAME): Lockfile {
  return withDates(parse(LOCKFILE, text, path));
}

/** Parses a snapshot's text. Its paths come back like `emoji/emoji-data.txt`, however they were spelt. */
export function parseSnapshot(text: string, path: string = SNAPSHOT_NAME): Snapshot {
  const { unicodeVersion, files } = parse(SNAPSHOT, text, path);
  return { unicodeVersion, files: withPlainPaths(unicodeVersion, files, path) };
}

/** The records by paths like `emoji/emoji-data.txt`. Throws for a path that the snapshot at `path` may not hold. */
export function withPlainPaths(unicodeVersion: string, written: FileRecords, path: string): FileRecords {
  const files: FileRecords = {};
  for (const [spelling, record] of Object.entries(written)) {
    const file = pathInVersion(unicodeVersion, spelling);
    if (!isDataPath(file)) {
      throw new LockfileInvalidError(path, `lists ${JSON.stringify(spelling)}, which is no data file of its version`);
    }
    if (Object.hasOwn(files, file) && files[file]!.fileHash !== record.fileHash) {
      throw new LockfileInvalidError(path, `lists ${file} twice, with different hashes`);
    }
    files[file] = record;
  }
  return files;
}

/** As `parseSnapshot`, for the snapshot in the folder of `version`. */
export function parseSnapshotOf(version: string, text: string, path: string): Snapshot {
  const snapshot = parseSnapshot(text, path);
  if (snapshot.unicodeVersion === version) return snapshot;
  throw new LockfileInvalidError(path, `is for Unicode ${snapshot.unicodeVersion}, not ${version}`);
}

function parse<T>(shape: Shape<T>, text: string, path: string): T {
  if (!text.trim()) throw new LockfileInvalidError(path, "is empty");
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (cause) {
    const problem = /^<{7}/m.test(text) ? "has a merge conflict" : `is not valid JSON (${(cause as Error).message})`;
    throw new LockfileInvalidError(path, problem, { cause });
  }
  const problems: Problem[] = [];
  const data = shape(json, [], problems);
  if (problems.length === 0) return data;
  const details = problems.map((issue) => `${issue.path.join(" > ") || "the content"} ${issue.message}`);
  throw new LockfileInvalidError(path, `is invalid: ${details.slice(0, 3).join("; ")}`, { details });
}

/** Two-space JSON with sorted keys. */
export function renderJson(data: object): string {
  const sorted = (_: string, value: unknown): unknown =>
    value && typeof value === "object" && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).toSorted(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return `${JSON.stringify(data, sorted, 2)}\n`;
}

export function entryFor(version: string, files: FileRecords, createdAt: Date, updatedAt: Date): LockfileEntry {
  const records = Object.values(files);
  const totalSize = records.reduce((sum, { size }) => sum + size, 0);
  return { path: getSnapshotPath(version), fileCount: records.length, totalSize, createdAt, updatedAt };
}
