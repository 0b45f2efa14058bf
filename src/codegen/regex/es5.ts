// Patterns for engines that know neither the flag `u` nor lookbehind, and so see a text as UTF-16 units.
import { type AST, RegExpParser, visitRegExpAST } from "@eslint-community/regexpp";
import { memo } from "../../support/memo.ts";
import type { Range } from "../../ucd/runs.ts";
import { caseCloser } from "./case-folding.ts";
import { type CharSet, charSet, complement, intersect, subtract } from "./char-set.ts";
import { childrenOf, compileRegex, type RegexData } from "./compile.ts";
import { evaluate, type SetNode } from "./evaluate.ts";
import { printRanges } from "./print.ts";

export type Pattern = Pick<RegExp, "source" | "flags">;

const LEADS = charSet([[0xd800, 0xdbff]]);
const TRAILS = charSet([[0xdc00, 0xdfff]]);
const ASTRAL = charSet([[0x10000, 0x10ffff]]);
// prettier-ignore
const LINE_ENDS = charSet([[0x0a, 0x0a], [0x0d, 0x0d], [0x2028, 0x2029]]);

const TRAIL = String.raw`[\udc00-\udfff]`;
/**
 * Fails between the halves of a pair. ES5 sees what lies behind only through `^` and `\b`, so it fails too before a lone
 * trail surrogate, unless that begins the text or follows a word character.
 */
const NOT_IN_PAIR = String.raw`(?!(?!^)\B${TRAIL})`;

const isEmpty = ({ ranges }: CharSet): boolean => ranges.length === 0;
const overlap = (a: CharSet, b: CharSet): boolean => !isEmpty(intersect(a, b));

function refuse(what: string): never {
  throw new Error(`It has ${what}.`);
}

/** A pattern with no flag but `g`, `i` and `m` that matches what `regex` does. Throws if ES5 has none. */
export async function toEs5({ source, flags }: Pattern, data: RegexData): Promise<Pattern> {
  const lacking = /[^gimsuv]/.exec(flags)?.[0];
  if (lacking) refuse(`the flag ${lacking}`);
  const unicode = /[uv]/.test(flags);
  // That leaves no property, and none of the syntax of the flag `v`.
  const plain = unicode ? (await compileRegex(source, flags, data)).replace(/^\/|\/\w*$/g, "") : source;
  const pattern = new RegExpParser().parsePattern(plain, 0, plain.length, { unicode });
  const folds = unicode && flags.includes("i");
  checkSyntax(pattern, folds);

  const dot = complement(flags.includes("s") ? charSet([]) : LINE_ENDS);
  if (!unicode) {
    const widened = plain.replace(/\\.|\[(?:\\.|[^\]\\])*\]|\./gs, (token) => (token === "." ? "[\\s\\S]" : token));
    return { source: flags.includes("s") ? widened : plain, flags: flags.replace("s", "") };
  }

  // Without `u`, the flag `i` folds by other rules. So each set gets its other cases, and the flag goes.
  const close = folds ? caseCloser(await data.simpleCaseFolding()) : (set: CharSet) => set;
  const meaning = { close, unicodeSets: false, propertyAt: () => charSet([]) };
  const sets = new Map<AST.Node, CharSet>();
  const setOf: SetOf = (node) => {
    if (!/^Character(?:Class|Set)?$/.test(node.type)) return undefined;
    return memo(sets, node, () => (node.raw === "." ? dot : evaluate(node as SetNode, meaning)));
  };
  const text = print(pattern, setOf);
  const { takes, passes } = insidePair(pattern, setOf);
  const guarded = NOT_IN_PAIR + (pattern.alternatives.length > 1 ? `(?:${text})` : text);
  return { source: takes || passes ? guarded : text, flags: flags.replace(/[isuv]/g, "") };
}

function checkSyntax(pattern: AST.Pattern, folds: boolean): void {
  visitRegExpAST(pattern, {
    onAssertionEnter({ kind, raw }) {
      if (kind === "lookbehind") refuse("a lookbehind");
      if (kind === "word" && folds) refuse(`${raw} under the flags i and u, for which U+017F and U+212A are letters`);
    },
    onCapturingGroupEnter: ({ name }) => void (name !== null && refuse(`the named group ${name}`)),
    onModifiersEnter: ({ raw }) => refuse(`the modifier (?${raw}:)`),
    onBackreferenceEnter: ({ raw }) => void (folds && refuse(`the backreference ${raw} under the flags i and u`)),
  });
}

/** The code points of a node that matches one. */
type SetOf = (node: AST.Node) => CharSet | undefined;

/** Each atom takes whole code points, so a match that begins between two stays between them. */
function print(node: AST.Node, setOf: SetOf): string {
  const set = setOf(node);
  if (set) return printUnits(set, node.parent?.type === "Quantifier");
  if (node.type === "Backreference") {
    // In a group, no digit can lengthen it. What it repeats may end in a lone lead.
    const mayHalve = [node.resolved].flat().some((group) => mayHold(group, LEADS, setOf));
    return `(?:${node.raw}${mayHalve ? NOT_IN_PAIR : ""})`;
  }
  let text = "";
  let done = 0;
  for (const child of childrenOf(node)) {
    text += node.raw.slice(done, child.start - node.start) + print(child, setOf);
    done = child.end - node.start;
  }
  return text + node.raw.slice(done);
}

function mayHold(node: AST.Node, points: CharSet, setOf: SetOf): boolean {
  const set = setOf(node);
  if (set) return overlap(set, points);
  return node.type === "Backreference" || childrenOf(node).some((child) => mayHold(child, points, setOf));
}

/** What a node may do if a match begins between the halves of a pair: take the second half, or match nothing there. */
function insidePair(node: AST.Node, setOf: SetOf): { takes: boolean; passes: boolean } {
  const set = setOf(node);
  if (set) {
    const takes = overlap(set, TRAILS);
    // Such a class is there to find lone surrogates, and would miss most of the trails.
    if (takes && isEmpty(subtract(subtract(set, TRAILS), LEADS)))
      refuse("a search for lone trail surrogates, which takes a lookbehind");
    return { takes, passes: false };
  }
  if (node.type === "Backreference") return { takes: true, passes: true };
  if (node.type === "Assertion") {
    const isLookahead = node.kind === "lookahead";
    return { takes: false, passes: isLookahead || (node.kind === "word" && node.negate) };
  }
  if (node.type === "Alternative") {
    let takes = false;
    for (const element of node.elements) {
      const next = insidePair(element, setOf);
      takes ||= next.takes;
      if (!next.passes) return { takes, passes: false };
    }
    return { takes, passes: true };
  }
  const inner = childrenOf(node).map((child) => insidePair(child, setOf));
  const isOptional = node.type === "Quantifier" && node.min === 0;
  return { takes: inner.some(({ takes }) => takes), passes: isOptional || inner.some(({ passes }) => passes) };
}

/** One code point of a set. No two alternatives match at one place, so backtracking never splits a pair. */
function printUnits(set: CharSet, isQuantified: boolean): string {
  const [leads, astral] = [intersect(set, LEADS), intersect(set, ASTRAL)];
  const single = subtract(subtract(set, LEADS), ASTRAL);
  const longer = [...printPairs(astral), ...(isEmpty(leads) ? [] : [`${printClass(leads.ranges)}(?!${TRAIL})`])];
  if (longer.length === 0) return isEmpty(single) ? String.raw`[^\s\S]` : printClass(single.ranges);
  const all = isEmpty(single) ? longer : [printClass(single.ranges), ...longer];
  return all.length > 1 || isQuantified ? `(?:${all.join("|")})` : all[0]!;
}

/** An alternative for each class of trails, with all the leads that it follows. */
function printPairs({ ranges }: CharSet): string[] {
  const trailsByLead = new Map<number, Range[]>();
  for (const [first, last] of ranges) {
    for (let point = first; point <= last; point = (point | 0x3ff) + 1) {
      const trails: Range = [0xdc00 | (point & 0x3ff), 0xdc00 | (Math.min(last, point | 0x3ff) & 0x3ff)];
      memo(trailsByLead, 0xd7c0 + (point >> 10), () => []).push(trails);
    }
  }
  const leadsByTrails = new Map<string, Range[]>();
  for (const [lead, trails] of trailsByLead) memo(leadsByTrails, printClass(trails), () => []).push([lead, lead]);
  return [...leadsByTrails].map(([trails, leads]) => printClass(charSet(leads).ranges) + trails);
}

function printClass(ranges: readonly Range[]): string {
  const members = printRanges(ranges).replace(/[{}]/g, "");
  return ranges.length === 1 && ranges[0]![0] === ranges[0]![1] ? members : `[${members}]`;
}
