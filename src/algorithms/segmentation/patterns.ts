// The sides of the rules as automata, over symbols that stand for all the characters that no rule tells apart.
import { memo } from "../../support/memo.ts";
import { groupsOf } from "./machine.ts";
import type { Character, CharacterSet, Pattern, Rule } from "./rule.ts";

/** A place in one side of a rule. */
export interface Place {
  id: number;
  /** The rule's position in the list. */
  rule: number;
  /** The side may end here. */
  isEnd: boolean;
  /** By symbol, where it leads. */
  next: (Place[] | undefined)[];
}

export interface Patterns {
  /** The start of each rule's left side, and of its right side. */
  lefts: Place[];
  rights: Place[];
  /** By character. */
  symbols: number[];
  /** The symbol of the end of the text. Those of characters are below it, and that of the start is the next. */
  end: number;
}

export function patternsOf(rules: Rule[], characters: Character[]): Patterns {
  const plain: Character[] = [...characters, { edge: "end" }, { edge: "start" }];
  const edges: { from: Place; members: boolean[]; to: Place }[] = [];
  let count = 0;
  let view = { characters: plain, members: new Map<CharacterSet, boolean[]>() };

  /** The place before an item, given the one after it. */
  function before(next: Place, item: Pattern[number]): Place {
    const place: Place = { id: count++, rule: next.rule, isEnd: false, next: [] };
    if (typeof item === "function") {
      edges.push({ from: place, members: memo(view.members, item, () => view.characters.map(item)), to: next });
      return place;
    }
    const copyEdges = (source: Place): unknown =>
      edges.push(...edges.filter(({ from }) => from === source).map((edge) => ({ ...edge, from: place })));
    place.isEnd = next.isEnd;
    copyEdges(next);
    copyEdges(item.optional.reduceRight(before, item.repeats ? place : next));
    return place;
  }

  const lefts: Place[] = [];
  const rights: Place[] = [];
  rules.forEach(({ before: left, after: right, hides }, rule) => {
    lefts.push(left.reduceRight(before, { id: count++, rule, isEnd: true, next: [] }));
    rights.push(right.reduceRight(before, { id: count++, rule, isEnd: true, next: [] }));
    if (hides) view = { characters: plain.map(hides), members: new Map() };
  });

  const sets = [...new Set(edges.map(({ members }) => members))];
  const { groups, firsts } = groupsOf(characters.map((_, at) => sets.map((members) => +members[at]!).join("")));
  const samples = [...firsts, characters.length, characters.length + 1];
  for (const { from, members, to } of edges) {
    samples.forEach((sample, symbol) => members[sample] && (from.next[symbol] ??= []).push(to));
  }
  return { lefts, rights, symbols: groups, end: firsts.length };
}
