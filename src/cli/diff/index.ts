import { compareVersions } from "../../support/version.ts";
import type { Table } from "../../ucd/sets.ts";
import type { Action } from "../action.ts";
import { versionsIn } from "../project-store.ts";
import { projectToRead } from "../properties.ts";
import { readerOf } from "../values.ts";
import { changesBetween, newlyAssignedIn } from "./changes.ts";
import type { Change } from "./changes.ts";
import { dataChanges } from "./data.ts";
import { describe } from "./report.ts";
import type { NamedChange, Report } from "./report.ts";
import { ifAtHand, Subjects } from "./subjects.ts";
import type { Pair } from "./subjects.ts";

/** An id may be copied from the code, with its prefix and its version. */
const BEFORE_NAME = /^(?:virtual:ucd\/)?(?:\d[\d.]*\/)?/;

export const diff: Action = async (options, args, flags) => {
  const [from, to] = versionsIn(args.slice(0, 2)) as Pair<string>;
  const project = await projectToRead(options);
  const ids = args.slice(2).map((id) => id.replace(BEFORE_NAME, ""));
  for (const file of flags.list("entry")) {
    const { idsImportedBy } = await import("./entry.ts");
    ids.push(...(await idsImportedBy(file, { ...project.options, versions: options.versions }, [from, to])));
  }
  const subjects = new Subjects(project, [from, to]);
  for (const id of ids) await subjects.addId(id);
  if (ids.length === 0) await subjects.addLocked();

  const isUpgrade = compareVersions(from, to) <= 0;
  const hasTables = subjects.properties.size + subjects.sets.size > 0;
  const categories =
    hasTables && (await ifAtHand(subjects.read("General_Category"), "Newly assigned characters are not told apart"));
  const names = categories && (await ifAtHand(project.property(isUpgrade ? to : from, "Name"), "Names are left out"));
  const assigned = categories ? newlyAssignedIn(...categories) : [];
  const nameAt = names ? readerOf(names) : undefined;
  const compare = (pair: Pair<Table>): NamedChange[] =>
    changesBetween(...pair, assigned, isUpgrade).map((change) => ({
      ...change,
      name: (("first" in change && nameAt?.(change.first)) || null) as string | null,
    }));

  const report: Report = {
    properties: [...subjects.properties].map(([property, pair]) => {
      const changes = compare(pair);
      return { property, changed: count(changes, false), newlyAssigned: count(changes, true), changes };
    }),
    sets: [...subjects.sets].map(([id, pair]) => {
      const changes = compare(pair);
      const moved = (isIn: boolean): number =>
        count(
          changes.filter((change) => change.to === isIn),
          false,
        );
      return { id, joined: moved(true), left: moved(false), newlyAssigned: count(changes, true), changes };
    }),
    rules: [...subjects.rules].map(([id, [before, after]]) => {
      const inOne = [...before, ...after].filter(
        ({ key }) => ![before, after].every((all) => all.some((rule) => rule.key === key)),
      );
      const numbers = new Set(inOne.map(({ number }) => number));
      return { id, changes: [...numbers].toSorted(new Intl.Collator("en", { numeric: true }).compare) };
    }),
    data: await Promise.all([...subjects.data].map(async ([id, codes]) => ({ id, changes: await dataChanges(codes) }))),
  };
  return { data: { from, to, ...report }, lines: describe(report, isUpgrade) };
};

function count(changes: readonly Change[], isNew: boolean): number {
  const sizeOf = (change: Change): number => ("first" in change ? change.last - change.first + 1 : 1);
  return changes.reduce((sum, change) => sum + (change.newlyAssigned === isNew ? sizeOf(change) : 0), 0);
}
