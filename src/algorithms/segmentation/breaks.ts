// From a list of rules to a machine that finds their boundaries in one pass.
//
// The left sides of all rules are matched at once, as the text goes by. Where a right side is longer than one
// character, the position stays open until enough has been read. No rule list leaves two positions open at a time.
import { BREAKS_AT_OPEN, BREAKS_HERE, OPENS } from "./segments.ts";
import { memo } from "../../support/memo.ts";
import { explore, type Machine, minimal } from "./machine.ts";
import { patternsOf, type Place } from "./patterns.ts";
import type { Character, Rule } from "./rule.ts";

/** What the text so far means for the rules. Equal ones are one object. */
interface Context {
  key: number;
  /** How far the left sides have come, beyond their starts. */
  places: Place[];
  /** The starts of the right sides whose left sides match, in the rules' order. */
  candidates: Place[];
  /** By symbol, once known. */
  next: Context[];
}

/** Whether a position is a boundary; or, while that is open, the places in the right sides that may still match. */
type Verdict = boolean | Place[];

interface State {
  key: unknown;
  context: Context;
  /** `restarted` is what the context would be if the text began at the open position. */
  open?: { places: Place[]; restarted: Context };
}

const idsOf = (places: Place[]): string => places.map(({ id }) => id).join();

/** The machine of the rules, and the symbol that it reads for each of the characters. */
export function breakMachine(rules: Rule[], characters: Character[]): { machine: Machine; symbols: number[] } {
  const { lefts, rights, symbols, end } = patternsOf(rules, characters);
  const ignoring = rules.findIndex(({ hides }) => hides);
  const ignored = rights[ignoring];

  /** Whether the "ignore" rule hides the next character. The places of the rules after it then stay as they are. */
  const hides = (context: Context, symbol: number): boolean =>
    ignored?.next[symbol] !== undefined && context.candidates.includes(ignored);

  function advance(places: Place[], symbol: number, isHidden: boolean): Place[] {
    const reached: Place[] = [];
    for (let at = 0; at < places.length; at++) {
      const place = places[at]!;
      if (isHidden && place.rule > ignoring) reached.push(place);
      else if (place.next[symbol]) reached.push(...place.next[symbol]);
    }
    return reached;
  }

  const contexts = new Map<string, Context>();
  function contextOf(reached: Place[]): Context {
    const places = [...new Set(reached)].sort((a, b) => a.id - b.id);
    return memo(contexts, idsOf(places), () => {
      const matched = new Set(places.filter(({ isEnd }) => isEnd).map(({ rule }) => rule));
      const candidates = rights.filter(({ rule }) => lefts[rule]!.isEnd || matched.has(rule));
      return { key: contexts.size, places, candidates, next: [] };
    });
  }

  // Most characters carry no match on, and so lead to the same context from any other.
  const plain = Array.from({ length: end + 2 }, (_, symbol) => contextOf(advance(lefts, symbol, false)));
  function follow(context: Context, symbol: number): Context {
    if (context.next[symbol]) return context.next[symbol];
    const isHidden = hides(context, symbol);
    const carried = advance(context.places, symbol, isHidden);
    if (!isHidden && carried.length === 0) return (context.next[symbol] = plain[symbol]!);
    const begun = plain[symbol]!.places.filter(({ rule }) => !isHidden || rule <= ignoring);
    return (context.next[symbol] = contextOf([...carried, ...begun]));
  }

  /** The first rule that has matched decides, unless one before it may still match and says otherwise. */
  function verdictOf(places: Place[], symbol: number): Verdict {
    const unfinished: Place[] = [];
    for (let at = 0; ; at++) {
      const place = places[at]!;
      const reached = place.next[symbol];
      const matched = place.isEnd ? place : reached?.find(({ isEnd }) => isEnd);
      if (matched) {
        const { breaks } = rules[place.rule]!;
        const isSettled = symbol === end || unfinished.every(({ rule }) => rules[rule]!.breaks === breaks);
        return isSettled ? breaks : [...unfinished, matched];
      }
      if (reached) unfinished.push(...reached);
    }
  }

  const start = plain[end + 1]!;
  const stateOf = (context: Context, open?: State["open"]): State =>
    open
      ? { key: `${context.key} ${open.restarted.key} ${idsOf(open.places)}`, context, open }
      : { key: context.key, context };

  // After a boundary the machine goes on as if the text began there, which `next` relies on.
  function step({ key, context, open }: State, symbol: number): { state: State; output: number } {
    if (key === "empty") return { state: stateOf(follow(start, symbol)), output: 0 };
    const earlier = open && (hides(context, symbol) ? open.places : verdictOf(open.places, symbol));
    if (earlier === true) context = open!.restarted;
    const here = symbol === end || verdictOf(context.candidates, symbol);
    const output = (earlier === true ? BREAKS_AT_OPEN : 0) | (here === true ? BREAKS_HERE : here ? OPENS : 0);
    const next = follow(here === true ? start : context, symbol);
    if (typeof earlier === "object") {
      if (here) throw new Error("The rules leave a position open beyond the next possible boundary.");
      return { state: stateOf(next, { places: earlier, restarted: follow(open!.restarted, symbol) }), output };
    }
    const opened = typeof here === "object" ? { places: here, restarted: follow(start, symbol) } : undefined;
    return { state: stateOf(next, opened), output };
  }

  return { machine: minimal(explore({ key: "empty", context: start }, end + 1, step)), symbols };
}
