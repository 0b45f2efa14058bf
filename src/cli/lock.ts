import { createLimiter } from "../support/limit.ts";
import type { Data } from "../project/data.ts";
import type { ResolvedOptions } from "../project/options.ts";
import { Project } from "../project/project.ts";
import { displayPath } from "../support/paths.ts";
import type { FileRecord } from "../store/hash.ts";
import type { FileRecords } from "../store/lock-format.ts";
import { updateLock } from "../store/lock-update.ts";
import { folderStorage } from "../store/locked-files.ts";
import { isDataPath, pathInVersion } from "../store/paths.ts";
import { EMBEDDED_VERSION } from "../ucd/embedded.ts";
import { officialPath } from "../ucd/files.ts";
import type { Action } from "./action.ts";
import type { Flags } from "./flags.ts";
import { readImport } from "./imports.ts";
import { plural, UsageError, warn } from "./output.ts";
import { openStore, unwrap, versionsIn } from "./project-store.ts";
import { originOf, readAllRecords, relock, splitName } from "./relock.ts";
import type { FileName, Reading } from "./relock.ts";
import { hashLines, problemsIn, withProgress } from "./store-write.ts";

/** The project's lock, or that of a pipeline with inputs of its own. */
interface Ledger {
  data: Data;
  shown: string;
  before: FileRecords;
  readings: Reading[];
}

interface Change {
  store: string;
  /** Like `16.0.0/LineBreak.txt`. */
  file: string;
  from: FileRecord | null;
  to: FileRecord | null;
}

export const update: Action = async (options, args, flags) => {
  checkUsage(options, flags);
  const targets = args.map(parseTarget);
  const project = new Project(options, { acceptChanges: true });
  const ledgers = await openLedgers(project);
  const own = ledgers.at(-1)!;
  const problems: string[] = [];

  const limit = createLimiter(5);
  for (const ledger of ledgers) {
    const files = Object.keys(ledger.before).map(splitName);
    const chosen = files.filter((file) => targets.length === 0 || targets.some((target) => covers(target, file)));
    ledger.readings = await Promise.all(chosen.map((file) => limit(() => relock(ledger.data, file, options.offline))));
  }
  for (const target of targets) {
    if (isFile(target)) problems.push(...(await addFile(ledgers, target, options)));
    else if (target.path) own.readings.push(...(await addImport(project, target)));
    else if (!ledgers.some(({ readings }) => readings.some((file) => covers(target, file)))) {
      problems.push(
        `No file of Unicode ${target.version} is locked. Name one, or a property: ${target.version}/Script.`,
      );
    }
  }
  await project.finish();

  for (const ledger of ledgers) problems.push(...(await settleUnread(ledger, flags.has("prune"))));
  if (flags.has("official")) problems.push(...(await vendorOfficial(own, options, flags)));
  const changes = (await Promise.all(ledgers.map(changesIn))).flat();
  const checked = ledgers.flatMap(({ readings }) => readings.filter(({ state }) => state === "read")).length;
  const summary =
    changes.length > 0
      ? `${plural(changes.length, "change")} to the lock`
      : `The lock is unchanged; ${plural(checked, "file")} checked`;
  return { data: { changes, problems }, lines: [...changes.flatMap(describe), summary], problems };
};

function checkUsage({ lockfile, sources, offline }: ResolvedOptions, flags: Flags): void {
  if (lockfile === false) throw new UsageError('There is no lock to update: the option "lockfile" is false');
  if (!flags.has("official")) {
    if (flags.text("from") !== undefined) throw new UsageError("--from goes with --official");
  } else if (sources) {
    throw new UsageError(
      '--official is for the default sources. Put the official files in "sources", and run `lock update`.',
    );
  } else if (offline && (flags.text("from") ?? "https://").includes("://")) {
    throw new UsageError("--official downloads files. Pass --online, or name a folder that has them with --from.");
  }
}

/** `path` is a file, a property, a text module, or empty for the whole version. */
function parseTarget(text: string): FileName {
  const { version: asked, path: written } = splitName(text.replace(/^\//, ""));
  const [version] = versionsIn([asked]) as [string];
  const path = pathInVersion(version, written);
  if (path && !isDataPath(path)) throw new UsageError(`${JSON.stringify(text)} is not the path of a data file`);
  return { version, path };
}

const isFile = ({ path }: FileName): boolean => /[./]/.test(path) && !/^text\/\w+$/.test(path);
const covers = (target: FileName, file: FileName): boolean =>
  target.version === file.version && (!target.path || target.path === file.path);

/** The project's own comes last. */
async function openLedgers(project: Project): Promise<Ledger[]> {
  const all = await project.ask(({ runner }) => [
    ...runner.pipelines.filter(({ definition }) => definition.inputs?.length).map((each) => runner.dataOf(each)),
    runner.dataOf(),
  ]);
  return Promise.all(
    all.map(async (data) => {
      const { dir } = data.lock;
      return { data, shown: displayPath(project.options.root, dir), before: await readAllRecords(dir), readings: [] };
    }),
  );
}

/** Locks a named file wherever it is found and is not locked yet. Gives the problems. */
async function addFile(ledgers: Ledger[], file: FileName, { offline }: ResolvedOptions): Promise<string[]> {
  const name = `${file.version}/${file.path}`;
  const isKnown = (): boolean => ledgers.some(({ readings }) => readings.some((reading) => covers(file, reading)));
  const problems: string[] = [];
  for (const ledger of ledgers.filter(({ before }) => !before[name])) {
    // A file that only a pipeline's own inputs would have is not asked of unicode.org.
    if (ledger === ledgers.at(-1) && isKnown() && !officialPath(file.path.replace(/.*\//, ""))) continue;
    const reading = await relock(ledger.data, file, offline);
    if (reading.state === "read") ledger.readings.push(reading);
    else if (reading.state !== "absent") problems.push(reading.reason);
  }
  if (isKnown()) return [];
  return problems.length > 0 ? problems : [`No source has ${name}`];
}

async function addImport(project: Project, { version, path: name }: FileName): Promise<Reading[]> {
  const { files } = await readImport(project, `${version}/${name}`);
  return files.map(({ path, input }): Reading => ({ version, path, state: "read", input }));
}

/** Deals with the locked files that could not be read. Gives the problems. */
async function settleUnread({ data, shown, readings }: Ledger, prune: boolean): Promise<string[]> {
  const skipped = readings.filter(({ state }) => state === "offline").length;
  if (skipped > 0)
    warn(`Offline, the lock of ${plural(skipped, "download")} in ${shown} stays as it is. Pass --online to check.`);
  const unlock: Record<string, string[]> = {};
  for (const { version, path } of readings.filter(({ state }) => state === "absent")) {
    if (prune) (unlock[version] ??= []).push(path);
    else warn(`No source has ${version}/${path}. It stays locked in ${shown}, unless you pass --prune.`);
  }
  await updateLock(folderStorage(data.lock.dir), { unlock });
  return readings.flatMap((reading) => (reading.state === "failed" ? reading.reason : []));
}

/** Builds prefer the embedded data to a download, so an official file takes its place only if it is vendored. */
async function vendorOfficial({ readings }: Ledger, options: ResolvedOptions, flags: Flags): Promise<string[]> {
  const include = readings.flatMap((file) =>
    file.state === "read" && originOf(file.input) === "embedded" ? file.path : [],
  );
  if (include.length === 0) return [];
  const store = await openStore(options, flags);
  const settings = { versions: [EMBEDDED_VERSION], lockedOnly: true, filters: { include } };
  return problemsIn(await withProgress((onProgress) => unwrap(store.mirror({ ...settings, onProgress }))));
}

async function changesIn({ data, shown, before }: Ledger): Promise<Change[]> {
  const after = await readAllRecords(data.lock.dir);
  return Object.keys({ ...before, ...after })
    .filter((file) => before[file]?.fileHash !== after[file]?.fileHash)
    .toSorted()
    .map((file) => ({ store: shown, file, from: before[file] ?? null, to: after[file] ?? null }));
}

function describe({ store, file, from, to }: Change): string[] {
  if (from && to) return [`Changed ${file} in ${store}`, ...hashLines(from, to)];
  return [`${to ? "Locked" : "Unlocked"} ${file} in ${store}`];
}
