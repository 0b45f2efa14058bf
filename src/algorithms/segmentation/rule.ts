// The notation of the rule lists. It follows that of UAX #14 and UAX #29.
import { compareVersions } from "../../support/version.ts";

/** The versions whose rules are known. */
export const RULE_VERSIONS = { since: "15.1.0", newestRules: "18.0.0" };

/**
 * All that rules can tell of a code point: its values, spelled as `get` does, with "Y" and "N" for a binary property.
 * The start and the end of the text are characters too, with only an `edge`.
 */
export type Character = { [property: string]: string | undefined } & {
  /** The name of the range in `Subject.ranges` that holds it. */
  range?: string;
  edge?: "start" | "end";
};

export type CharacterSet = (character: Character) => boolean;

export type Pattern = (CharacterSet | { optional: Pattern; repeats: boolean })[];

/** The versions that something holds in: from `since`, and before `until`. */
export interface Versions {
  since?: string;
  until?: string;
}

export interface Rule extends Versions {
  /** As in the standard. */
  number: string;
  before: Pattern;
  breaks: boolean;
  after: Pattern;
  /**
   * Makes it an "ignore" rule: later rules don't see the characters that it attaches, and see any other character as
   * this function gives it.
   */
  hides?: (character: Character) => Character;
}

/** What a machine reads. */
export interface Subject {
  /** Every value that the rules allow for. Any other is an error. */
  classes: Record<string, (version: string) => readonly string[]>;
  /** Code points that the rules single out, by a name for each range. They are in order. */
  ranges?: Record<string, [first: number, last: number]>;
}

export interface Segmentation extends Subject {
  /** The first that matches at a position decides it. The last one matches everywhere. */
  rules: Rule[];
  /** Each segment says whether it has one of these. */
  flagged?: CharacterSet;
}

export function holdsIn(version: string, { since, until }: Versions): boolean {
  return (!since || compareVersions(version, since) >= 0) && (!until || compareVersions(version, until) < 0);
}

export function rule(number: string, before: Pattern, sign: "×" | "÷", after: Pattern, versions?: Versions): Rule {
  return { number, before, breaks: sign === "÷", after, ...versions };
}

/** "Treat `base marks*` as `base`." */
export function ignore(number: string, base: CharacterSet, marks: CharacterSet, hides?: Rule["hides"]): Rule {
  return { ...rule(number, [base], "×", [marks]), hides: hides ?? ((character) => character) };
}

export function has(property: string, ...values: string[]): CharacterSet {
  return (character) => values.includes(character[property]!);
}

/** A set for each value of a property. */
export function setsOf<Value extends string>(property: string, values: readonly Value[]): Record<Value, CharacterSet> {
  return Object.fromEntries(values.map((value) => [value, has(property, value)])) as Record<Value, CharacterSet>;
}

export const sot: CharacterSet = ({ edge }) => edge === "start";
export const eot: CharacterSet = ({ edge }) => edge === "end";

export function or(...sets: CharacterSet[]): CharacterSet {
  return (character) => sets.some((set) => set(character));
}

export function and(...sets: CharacterSet[]): CharacterSet {
  return (character) => sets.every((set) => set(character));
}

/** Any other code point. The edges of the text are none. */
export function not(...sets: CharacterSet[]): CharacterSet {
  return (character) => !character.edge && !sets.some((set) => set(character));
}

/** `(…)*` */
export const many = (...optional: Pattern): Pattern[number] => ({ optional, repeats: true });
/** `(…)?` */
export const maybe = (...optional: Pattern): Pattern[number] => ({ optional, repeats: false });
