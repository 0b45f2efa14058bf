// From a version's properties to the packed machine of a text module.
import type { Table } from "../../ucd/sets.ts";
import { type Alphabet, alphabetOf, renamed } from "./alphabet.ts";
import { breakMachine } from "./breaks.ts";
import type { TextName } from "../catalogue.ts";
import { columnMachine } from "../width/columns.ts";
import { columnKey, groupsOf } from "./machine.ts";
import { packMachine } from "./pack.ts";
import { holdsIn, type PropertyName, type Segmentation } from "./rule.ts";
import { graphemes } from "../graphemes/rules.ts";
import { lines } from "../lines/rules.ts";
import { sentences } from "../sentences/rules.ts";
import { width } from "../width/rules.ts";
import { words } from "../words/rules.ts";

const SUBJECTS: Record<TextName, Segmentation> = {
  graphemes,
  words,
  sentences,
  lines,
  width: { ...width, rules: graphemes.rules },
};

export interface CompiledText {
  /** For `unpackMachine`. */
  packed: string;
  /** For `flaggedLister`. */
  flag?: { name: string; digits: string };
}

/** The groups in the order that packs best: the one with most code points, then those with most runs. */
function ranked(alphabet: Alphabet, groups: number[], count: number): number[] {
  const tallies = Array.from({ length: count }, (_, group) => ({ group, runs: 0, size: 0 }));
  const { symbols, lengths } = renamed(alphabet, groups);
  symbols.forEach((group, at) => {
    tallies[group]!.runs++;
    tallies[group]!.size += lengths[at]!;
  });
  tallies.reduce((a, b) => (b.size > a.size ? b : a)).runs = Number.MAX_SAFE_INTEGER;
  return tallies.sort((a, b) => b.runs - a.runs).map(({ group }) => group);
}

export function compileText(name: TextName, version: string, tables: ReadonlyMap<PropertyName, Table>): CompiledText {
  const { flag, ...subject } = SUBJECTS[name];
  const rules = subject.rules.filter((rule) => holdsIn(version, rule));
  const alphabet = alphabetOf(version, subject, tables);
  const { machine, symbols } = (name === "width" ? columnMachine : breakMachine)(rules, alphabet.characters);

  // A class is all the characters that the minimal machine, and the flag, treat alike.
  const keys = machine.targets[0]!.map((_, symbol) => columnKey(machine, symbol));
  const flags = alphabet.characters.map((character) => (flag?.set(character) ? "1" : "0"));
  const { groups, firsts } = groupsOf(symbols.map((symbol, at) => flags[at]! + keys[symbol]!));
  if (firsts.length > 256) throw new Error(`The data needs ${firsts.length} classes for text/${name}, and 256 fit.`);
  const order = ranked(alphabet, groups, firsts.length);
  const classes = groups.map((group) => order.indexOf(group));
  const columns = [...order.map((group) => symbols[firsts[group]!]!), keys.length - 1];
  const byClass = (rows: number[][]): number[][] => rows.map((row) => columns.map((column) => row[column]!));

  return {
    packed: packMachine(renamed(alphabet, classes), {
      targets: byClass(machine.targets),
      outputs: byClass(machine.outputs),
    }),
    flag: flag && { name: flag.name, digits: order.map((group) => flags[firsts[group]!]).join("") },
  };
}
