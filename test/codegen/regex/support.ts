import fc from "fast-check";
import { compileRegex } from "../../../src/codegen/regex/compile.ts";
import { regexData } from "../../../src/modules/rewrite/regex-data.ts";
import { quietProject } from "../../helpers/project.ts";

/** Gives the literal of a pattern, and the regular expression that the engine makes of it. */
export function compiler(version, options = {}) {
  const project = quietProject(options);
  const literal = (pattern, flags = "") => compileRegex(pattern, flags, regexData(project, version, new Set()));
  const compile = async (pattern, flags) => new Function(`return ${await literal(pattern, flags)}`)();
  return { project, literal, compile };
}

/** Characters whose properties below are the same in every version since 15.0, odd case pairs among them. */
export const ALPHABET = [..."abkKsS1_ -ßẞſ\u212aσςΣǅǆǄıİ\u0345ι中😀𐐀𐐨", "\ud83d", "\ude00"];
const PROPERTIES = ["Ll", "Lu", "Lt", "L", "Nd", "Cs", "ASCII", "Any", "Alphabetic", "sc=Greek", "scx=Latn"];

export const escaped = (text) => [...text].map((each) => `\\u{${each.codePointAt(0).toString(16)}}`).join("");
const character = fc.constantFrom(...ALPHABET);
export const texts = (maxLength) => fc.array(character, { maxLength }).map((characters) => characters.join(""));

/** Classes in the syntax of the flag `v`, as trees. */
export function classTrees({ strings }) {
  const { tree } = fc.letrec((tie) => ({
    operand: fc.oneof(
      { depthSize: "small" },
      fc.record({ character }),
      fc.record({ property: fc.constantFrom(...PROPERTIES), negate: fc.boolean() }),
      fc.record({ escape: fc.constantFrom(..."dDsSwW") }),
      fc.record({
        range: fc
          .tuple(character, character)
          .map((ends) => ends.toSorted((a, b) => a.codePointAt(0) - b.codePointAt(0))),
      }),
      ...(strings
        ? [{ weight: 3, arbitrary: fc.record({ strings: fc.array(texts(3), { minLength: 1, maxLength: 4 }) }) }]
        : []),
      tie("tree"),
    ),
    tree: fc.record({
      operator: fc.constantFrom("", "", "--", "&&"),
      operands: fc.array(tie("operand"), { minLength: 2, maxLength: 3 }),
      negate: strings ? fc.constant(false) : fc.boolean(),
    }),
  }));
  return tree;
}

export function sourceOf(node) {
  if (node.character) return escaped(node.character);
  if (node.property) return `\\${node.negate ? "P" : "p"}{${node.property}}`;
  if (node.escape) return `\\${node.escape}`;
  if (node.range) return `[${node.range.map(escaped).join("-")}]`;
  if (node.strings) return `\\q{${node.strings.map(escaped).join("|")}}`;
  return `[${node.negate ? "^" : ""}${node.operands.map(sourceOf).join(node.operator)}]`;
}

/**
 * Whether a class has a text, by ECMA-262. The engine is asked only about single operands, with the flag `u`:
 * V8 long got `iv` wrong in set operations.
 */
export function isMember(node, text, flags) {
  const matches = (source) => new RegExp(`^(?:${source})$`, `${flags}u`).test(text);
  if (node.strings) return node.strings.some((each) => matches(escaped(each)));
  if (!node.operands)
    return node.negate ? matches("[^]") && !matches(`\\p{${node.property}}`) : matches(sourceOf(node));
  const [first, ...rest] = node.operands.map((operand) => isMember(operand, text, flags));
  const has = {
    "": first || rest.includes(true),
    "--": first && !rest.includes(true),
    "&&": first && !rest.includes(false),
  }[node.operator];
  return node.negate ? matches("[^]") && !has : has;
}
