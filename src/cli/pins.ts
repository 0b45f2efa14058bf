import { formatLocator, parsePipelineLocator } from "../loader/locator.ts";
import { materializePipelineLocator } from "../loader/materialize.ts";
import { ensureRemoteLocator } from "../loader/remote/sync.ts";
import type { RemotePipelineLocator } from "../loader/types.ts";
import type { ResolvedOptions } from "../project/options.ts";
import { readPins, writePins } from "../project/pins.ts";
import type { Action } from "./action.ts";
import { asUsage, UsageError } from "./output.ts";

/** The remote pipelines in the options, by the key of their pin. Those of one repository and ref share it. */
export function remotesOf({ pipelines = [] }: ResolvedOptions): Map<string, RemotePipelineLocator[]> {
  const remotes = new Map<string, RemotePipelineLocator[]>();
  for (const locator of pipelines.flatMap((item) => (typeof item === "string" ? parseRemote(item) : []))) {
    remotes.set(formatLocator(locator), [...(remotes.get(formatLocator(locator)) ?? []), locator]);
  }
  return remotes;
}

/** Downloads the new commits, but runs none of their code, so that they can be read first. */
export const update: Action = async (options, args) => {
  const remotes = remotesOf(options);
  const keys = args.length > 0 ? args.map((text) => keyIn(remotes, text)) : [...remotes.keys()];
  if (keys.length === 0) return { data: { pins: [], problems: [] }, lines: ["The project has no remote pipelines"] };
  if (options.lockfile === false) throw new UsageError('Nothing is pinned while the option "lockfile" is false');
  if (options.offline) throw new UsageError("Refs can't be looked up offline. Pass --online.");

  const before = await readPins(options.storeDir);
  const pins: { locator: string; from: string | null; to: string }[] = [];
  const problems: string[] = [];
  for (const key of new Set(keys)) {
    const locators = remotes.get(key)!;
    const { commitSha, issues } = await ensureRemoteLocator(locators[0]!);
    // A commit that lacks the pipeline would break the build.
    for (const locator of issues.length > 0 ? [] : locators) {
      issues.push(...(await materializePipelineLocator(locator, { commitSha })).issues);
    }
    problems.push(...issues.map(({ message }) => message));
    if (issues.length > 0) continue;
    await writePins(options.storeDir, { [key]: commitSha });
    pins.push({ locator: key, from: before[key] ?? null, to: commitSha });
  }
  const lines = pins.map(({ locator, from, to }) => {
    if (from === to) return `${locator} stays at ${to}`;
    return from ? `${locator} moved from ${from} to ${to}` : `${locator} is pinned to ${to}`;
  });
  return { data: { pins, problems }, lines, problems };
};

function parseRemote(text: string): RemotePipelineLocator[] {
  const locator = asUsage(() => parsePipelineLocator(text));
  return locator.kind === "remote" ? [locator] : [];
}

function keyIn(remotes: Map<string, unknown>, text: string): string {
  const [key] = parseRemote(text).map(formatLocator);
  if (key !== undefined && remotes.has(key)) return key;
  throw new UsageError(
    `${text} is not among the project's remote pipelines: ${[...remotes.keys()].join(", ") || "it has none"}`,
  );
}
