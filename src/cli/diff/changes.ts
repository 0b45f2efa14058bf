import { memo } from "../../support/memo.ts";
import { defaultOf, LAST_CODE_POINT, runsOf } from "../../ucd/runs.ts";
import type { Range } from "../../ucd/runs.ts";
import type { Table } from "../../ucd/sets.ts";
import { shownValue } from "../values.ts";
import type { Value } from "../values.ts";

/** Code points `first` to `last`, or a sequence of them, whose value differs between two tables. */
export type Change = ({ first: number; last: number } | { sequence: number[] }) & {
  from: Value;
  to: Value;
  /** It is a character in only one of the versions, or a sequence that only the later one has. */
  newlyAssigned: boolean;
};

/** A value for every code point: each step holds up to where the next begins. */
type Steps<Item> = { first: number; value: Item }[];

const isSame = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

function stepsOf<Item>(runs: readonly { first: number; last: number; value: Item }[], gap: Item): Steps<Item> {
  const steps: Steps<Item> = [];
  let next = 0;
  for (const { first, last, value } of runs) {
    if (first > next) steps.push({ first: next, value: gap });
    steps.push({ first, value });
    next = last + 1;
  }
  return next > LAST_CODE_POINT ? steps : [...steps, { first: next, value: gap }];
}

function valueSteps({ json, kind }: Table): Steps<Value> {
  const runs = runsOf(json).map((run) => ({ ...run, value: shownValue(kind, run.value) }));
  return stepsOf(runs, shownValue(kind, defaultOf(json)));
}

/** The pieces in which none of the lists changes, with the value of each list. */
function* piecesOf<Item>(...lists: Steps<Item>[]): Generator<[first: number, last: number, values: Item[]]> {
  const at = lists.map(() => 0);
  for (let first = 0; first <= LAST_CODE_POINT;) {
    const ends = lists.map((steps, list) => steps[at[list]! + 1]?.first ?? LAST_CODE_POINT + 1);
    const end = Math.min(...ends);
    yield [first, end - 1, lists.map((steps, list) => steps[at[list]!]!.value)];
    for (const list of lists.keys()) if (ends[list] === end) at[list]!++;
    first = end;
  }
}

/** The code points that only one of two General_Category tables leaves unassigned. */
export function newlyAssignedIn(before: Table, after: Table): Range[] {
  const isUnassigned = (value: Value): boolean => value === "Cn" || value === "Unassigned";
  return [...piecesOf(valueSteps(before), valueSteps(after))]
    .filter(([, , [from, to]]) => isUnassigned(from!) !== isUnassigned(to!))
    .map(([first, last]) => [first, last]);
}

/** In order, with neighbours that change alike as one range. Sequences come last. */
export function changesBetween(before: Table, after: Table, assigned: readonly Range[], isUpgrade = true): Change[] {
  const marks = stepsOf<Value>(
    assigned.map(([first, last]) => ({ first, last, value: true })),
    false,
  );
  const changes: Extract<Change, { first: number }>[] = [];
  for (const [first, last, values] of piecesOf(valueSteps(before), valueSteps(after), marks)) {
    const [from, to, newlyAssigned] = values as [Value, Value, boolean];
    if (isSame(from, to)) continue;
    const open = changes.at(-1);
    if (open?.last === first - 1 && isSame([open.from, open.to, open.newlyAssigned], values)) open.last = last;
    else changes.push({ first, last, from, to, newlyAssigned });
  }
  return [...changes, ...sequenceChanges(before, after, isUpgrade)];
}

function sequenceChanges(before: Table, after: Table, isUpgrade: boolean): Change[] {
  const [old, next] = [sequencesOf(before), sequencesOf(after)];
  const earlier = isUpgrade ? old : next;
  const valueIn = ({ kind }: Table, values: string[] | undefined): Value =>
    shownValue(kind, values?.length === 1 ? values[0] : values);
  return [...new Set([...old.keys(), ...next.keys()])].flatMap((key) => {
    const [from, to] = [valueIn(before, old.get(key)), valueIn(after, next.get(key))];
    if (isSame(from, to)) return [];
    const sequence = key.split(" ").map((hex) => parseInt(hex, 16));
    return { sequence, from, to, newlyAssigned: !earlier.has(key) };
  });
}

/** One sequence may have several entries. */
function sequencesOf({ json }: Table): Map<string, string[]> {
  const values = new Map<string, string[]>();
  for (const { sequence, value } of json.entries) {
    if (sequence) memo(values, sequence.join(" "), () => []).push(...[value].flat());
  }
  return values;
}
