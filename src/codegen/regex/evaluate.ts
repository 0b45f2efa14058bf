import type { AST } from "@eslint-community/regexpp";
import type { Range } from "../../ucd/runs.ts";
import type { CaseCloser } from "./case-folding.ts";
import { type CharSet, charSet, complement, intersect, subtract, union } from "./char-set.ts";

export type SetNode = AST.CharacterClassElement | AST.CharacterClass | AST.ClassIntersection | AST.ClassSubtraction;

export interface Meaning {
  propertyAt(node: AST.UnicodePropertyCharacterSet): CharSet;
  /** Changes nothing without the flag `i`. */
  close: CaseCloser;
  /** By the rules of the flag `v`, not `u`. */
  unicodeSets: boolean;
}

// ECMA-262 gives these, and no Unicode version since 6.3 changes them.
// prettier-ignore
const ESCAPES: Record<"digit" | "space" | "word", Range[]> = {
  digit: [[0x30, 0x39]],
  word: [[0x30, 0x39], [0x41, 0x5a], [0x5f, 0x5f], [0x61, 0x7a]],
  space: [
    [0x09, 0x0d], [0x20, 0x20], [0xa0, 0xa0], [0x1680, 0x1680], [0x2000, 0x200a],
    [0x2028, 0x2029], [0x202f, 0x202f], [0x205f, 0x205f], [0x3000, 0x3000], [0xfeff, 0xfeff],
  ],
};

/** All that a node matches. Every operand is closed over case first, so every result is too. */
export function evaluate(node: SetNode, meaning: Meaning): CharSet {
  const { close } = meaning;
  const inner = (child: SetNode): CharSet => evaluate(child, meaning);
  const signed = (negate: boolean, set: CharSet): CharSet => (negate ? complement(set) : set);
  switch (node.type) {
    case "Character":
      return close(charSet([[node.value, node.value]]));
    case "CharacterClassRange":
      return close(charSet([[node.min.value, node.max.value]]));
    case "ClassStringDisjunction": {
      const strings = node.alternatives.map(({ elements }) => elements.map(({ value }) => value));
      return close(charSet([], strings));
    }
    case "CharacterClass":
      return signed(node.negate, union(node.elements.map(inner)));
    case "ExpressionCharacterClass":
      return signed(node.negate, inner(node.expression));
    case "ClassIntersection":
    case "ClassSubtraction": {
      // A chain of operands nests to the left, deeper than a stack may go.
      const rights: SetNode[] = [];
      let left: SetNode = node;
      for (; left.type === "ClassIntersection" || left.type === "ClassSubtraction"; left = left.left)
        rights.push(left.right);
      const combine = node.type === "ClassIntersection" ? intersect : subtract;
      return rights.reduceRight((set, right) => combine(set, inner(right)), inner(left));
    }
    case "CharacterSet": {
      if (node.kind !== "property") return signed(node.negate, close(charSet(ESCAPES[node.kind])));
      const set = meaning.propertyAt(node);
      // With `iu`, \P{Ll} matches "a", since it has "A". With `iv` it matches neither.
      return meaning.unicodeSets ? signed(node.negate, close(set)) : close(signed(node.negate, set));
    }
  }
}
