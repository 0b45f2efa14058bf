import { MemoryFileSystemBackend } from "../fs/memory-backend.ts";
import type { ResolvedOptions } from "../project/options.ts";
import type { ReportFile } from "../store/context.ts";
import { readLockedFiles } from "../store/locked-files.ts";
import { createUCDStore } from "../store/store.ts";
import type { UCDStore } from "../store/store.ts";
import type { Action } from "./action.ts";
import type { Flags } from "./flags.ts";
import { plural, UsageError, warn } from "./output.ts";
import { filtersIn, openStore, shownStore, unwrap, upstreamOf, versionsIn } from "./project-store.ts";

export const verify: Action = async (options, args, flags) => {
  if (flags.has("requireVendored") && flags.has("allowMissing")) {
    throw new UsageError("Pass --require-vendored or --allow-missing, not both");
  }
  const { store, versions } = await openLocked(options, args, flags);
  const report = await unwrap(store.verify({ versions, offline: options.offline }));
  const shown = shownStore(options);
  const sync = `\`npx vite-plugin-ucd store sync${options.offline ? " --online" : ""}\``;
  const lines: string[] = [];
  const problems = report.invalidVersions.map(
    (version) =>
      `Unicode ${version} is locked, but upstream doesn't have it. To drop it, run \`npx vite-plugin-ucd lock remove ${version}\`.`,
  );
  for (const { version, files } of report.versions.values()) {
    const { verified, changed, missing } = files;
    lines.push(
      `Unicode ${version}: ${verified.length} verified, ${changed.length} changed, ${missing.length} not vendored`,
    );
    for (const { filePath, expected, actual } of changed) {
      const hashes = `locked: ${expected.fileHash}\n  found:  ${actual.fileHash}`;
      const accept = `accept it with \`npx vite-plugin-ucd lock update ${filePath.slice(1)}\``;
      problems.push(`${shown}${filePath} differs from the lock\n  ${hashes}\n  Restore it with ${sync}, or ${accept}.`);
    }
    // Most projects lock files and vendor none. One that vendors some of a version is taken to want them all.
    const isVendored = flags.has("requireVendored") || verified.length + changed.length > 0;
    if (!isVendored || flags.has("allowMissing")) continue;
    problems.push(
      ...missing.map(({ filePath }) => `${shown}${filePath} is locked, but not vendored. Vendor it with ${sync}.`),
    );
  }
  if (report.upstreamError) warn(`The versions were not checked upstream. ${report.upstreamError}`);
  return { data: { ...report, valid: problems.length === 0 }, lines, problems };
};

export const analyze: Action = async (options, args, flags) => {
  const { store, versions } = await openLocked(options, args, flags);
  const data = await unwrap(store.analyze({ versions, filters: filtersIn(flags), allowApi: usesUpstream(flags) }));
  const lines = [...data.versions.values()].flatMap(({ version, files: { present, changed, missing, orphaned } }) => {
    const named = (label: string, files: ReportFile[]): string[] => files.map(({ name }) => `  ${label} ${name}`);
    return [
      `Unicode ${version}: ${present.length} present, ${missing.length} missing, ${orphaned.length} orphaned`,
      ...named("changed ", changed),
      ...named("missing ", missing),
      ...named("orphaned", orphaned),
    ];
  });
  return { data, lines };
};

export const compare: Action = async (options, args, flags) => {
  const [from, to] = versionsIn(args) as [string, string];
  const allowApi = usesUpstream(flags);
  for (const version of allowApi ? [] : [from, to]) {
    if (Object.keys(await readLockedFiles(options.storeDir, version)).length > 0) continue;
    throw new Error(
      `No file of Unicode ${version} is locked in ${shownStore(options)}. Mirror it, or pass --upstream.`,
    );
  }
  // An empty store leaves every answer to upstream: the locked hashes of embedded files differ from the official ones.
  const store = allowApi
    ? await createUCDStore({ fs: MemoryFileSystemBackend(), source: upstreamOf(options, flags), versions: [from, to] })
    : await openStore(options, flags);
  const data = await unwrap(store.compare({ from, to, filters: filtersIn(flags), allowApi }));
  const { added, removed, modified, unchanged } = data;
  const lines = [
    ...added.map((path) => `added    ${path}`),
    ...removed.map((path) => `removed  ${path}`),
    ...modified.map((path) => `modified ${path}`),
    `From ${from} to ${to}: ${plural(added.length, "file")} added, ${removed.length} removed, ${modified.length} modified, ${unchanged} unchanged`,
  ];
  return { data, lines };
};

function usesUpstream(flags: Flags): boolean {
  return flags.has("upstream") || flags.text("from") !== undefined;
}

async function openLocked(
  options: ResolvedOptions,
  args: string[],
  flags: Flags,
): Promise<{ store: UCDStore; versions: string[] | undefined }> {
  const versions = args.length > 0 ? versionsIn(args) : undefined;
  const store = await openStore(options, flags);
  if (store.versions.length === 0)
    throw new Error(`Nothing is locked in ${shownStore(options)}. Build or mirror first.`);
  return { store, versions };
}
