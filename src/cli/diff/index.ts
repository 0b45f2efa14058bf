import { posix } from "node:path";
import { AbsentError } from "../../support/errors.ts";
import { isOffline } from "../../support/offline.ts";
import type { Project } from "../../project/project.ts";
import type { Property } from "../../project/engine/properties.ts";
import { readLockedFiles } from "../../store/locked-files.ts";
import { compareVersions } from "../../support/version.ts";
import { isUnihanFile, UNIHAN_ARCHIVE } from "../../ucd/files.ts";
import { toHex } from "../../ucd/runs.ts";
import type { Action } from "../action.ts";
import { changesBetween, newlyAssignedIn } from "./changes.ts";
import type { Change } from "./changes.ts";
import { columns, UsageError, warn } from "../output.ts";
import { shownStore, versionsIn } from "../project-store.ts";
import { listProperties, projectToRead } from "../properties.ts";
import { glyphOf, pointsText, readerOf, valueText } from "../values.ts";

type Pair = [before: Property, after: Property];

interface Difference {
  property: string;
  /** Code points and sequences that changed, without the newly assigned ones. */
  changed: number;
  newlyAssigned: number;
  /** `name` is that of the range's first code point. */
  changes: (Change & { name: string | null })[];
}

export const diff: Action = async (options, args) => {
  const [from, to] = versionsIn(args.slice(0, 2)) as [string, string];
  const project = await projectToRead(options);
  const read = async (name: string): Promise<Pair> => [
    await project.property(from, name),
    await project.property(to, name),
  ];
  const pairs: Pair[] = [];
  for (const name of args.slice(2)) pairs.push(await read(name));
  for (const name of args.length > 2 ? [] : await lockedProperties(project, [from, to])) {
    const pair = await ifAtHand(read(name), `${name} is left out`);
    if (pair) pairs.push(pair);
  }

  const isUpgrade = compareVersions(from, to) <= 0;
  const categories = await ifAtHand(read("General_Category"), "Newly assigned characters are not told apart");
  const names = categories && (await ifAtHand(project.property(isUpgrade ? to : from, "Name"), "Names are left out"));
  const assigned = categories ? newlyAssignedIn(...categories) : [];
  const nameAt = names && readerOf(names);
  const distinct = new Map(pairs.map((pair) => [pair[1].json.property, pair]));
  const properties = [...distinct].map(([property, pair]): Difference => {
    const changes = changesBetween(...pair, assigned, isUpgrade).map((change) => ({
      ...change,
      name: (("first" in change && nameAt?.(change.first)) || null) as string | null,
    }));
    const count = (isNew: boolean): number =>
      changes.reduce((sum, change) => sum + (change.newlyAssigned === isNew ? sizeOf(change) : 0), 0);
    return { property, changed: count(false), newlyAssigned: count(true), changes };
  });
  return { data: { from, to, properties }, lines: describe(properties, isUpgrade ? "newly" : "no longer") };
};

const sizeOf = (change: Change): number => ("first" in change ? change.last - change.first + 1 : 1);

/** Gives `undefined`, with a warning, where a version or the files at hand lack a property. */
function ifAtHand<Result>(reading: Promise<Result>, consequence: string): Promise<Result | undefined> {
  return reading.catch((error: unknown) => {
    if (!(error instanceof AbsentError) && !isOffline(error)) throw error;
    return void warn(`${consequence}: ${(error as Error).message}`);
  });
}

/** The project's own properties, and the built-in ones whose file is locked in either version. */
async function lockedProperties(project: Project, versions: string[]): Promise<string[]> {
  const records = await Promise.all(versions.map((version) => readLockedFiles(project.options.storeDir, version)));
  const files = records.flatMap(Object.keys).map((path) => posix.basename(path));
  const locked = new Set(files.map((name) => (isUnihanFile(name) ? UNIHAN_ARCHIVE : name)));
  const names = new Set<string>();
  for (const version of versions) {
    for (const { name, file, route } of await listProperties(project, version)) {
      if (route !== null || locked.has(file!)) names.add(name);
    }
  }
  if (names.size > 0) return [...names].toSorted();
  throw new UsageError(
    `No property of Unicode ${versions.join(" or ")} is locked in ${shownStore(project.options)}. ` +
      `Name some: \`npx vite-plugin-ucd diff ${versions.join(" ")} Line_Break Script\`.`,
  );
}

function describe(properties: readonly Difference[], how: string): string[] {
  const sections = properties
    .filter(({ changes }) => changes.length > 0)
    .map(({ property, changed, newlyAssigned, changes }) => [
      `${property}: ${changed} changed, ${newlyAssigned} ${how} assigned`,
      ...columns(changes.filter((change) => !change.newlyAssigned || "sequence" in change).map(rowOf)),
    ]);
  const same = properties.filter(({ changes }) => changes.length === 0).map(({ property }) => property);
  if (same.length > 0) sections.push([`Unchanged: ${same.join(", ")}`]);
  return sections.flatMap((lines, index) => (index > 0 ? ["", ...lines] : lines));
}

function rowOf(change: Difference["changes"][number]): string[] {
  const values = `${valueText(change.from)} → ${valueText(change.to)}`;
  if ("sequence" in change) return [`  ${pointsText(change.sequence.map(toHex))}`, values, glyphOf(change.sequence)];
  const { first, last, name } = change;
  const more = name && last > first ? ` and ${last - first} more` : "";
  return [`  U+${toHex(first)}${last > first ? `..U+${toHex(last)}` : ""}`, values, name ? valueText(name) + more : ""];
}
