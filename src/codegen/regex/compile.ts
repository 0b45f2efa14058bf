import type { AST } from "@eslint-community/regexpp";
import type { PropertyJson } from "../../ucd/property-json.ts";
import { caseCloser } from "./case-folding.ts";
import { evaluate } from "./evaluate.ts";
import { MAX_DEPTH, parsePattern, PatternError, type PropertyLookup } from "./parse.ts";
import { type Place, printPoint, printSet } from "./print.ts";

/** One Unicode version, read only as far as a pattern needs it. */
export interface RegexData {
  property: PropertyLookup;
  simpleCaseFolding(): Promise<PropertyJson>;
}

/** Whether a class reads the same with the flag `u`, and needs no data. */
function isPlain({ elements }: AST.CharacterClass): boolean {
  return elements.every((element) =>
    element.type === "CharacterSet" ? element.kind !== "property" : /^Character(?:ClassRange)?$/.test(element.type),
  );
}

/** As written, unless a literal with the flag `u` can't hold that. */
function printCharacter({ raw, value }: AST.Character): string {
  if (raw === "/") return "\\/";
  return /^\\[&!#%,:;<=>@~]$|^[\p{Cc}\p{Cs}\u2028\u2029]$/u.test(raw) ? printPoint(value) : raw;
}

function placeInside(node: AST.Node, place: Place): Place {
  if (node.type === "Assertion") return { ...place, backward: node.kind === "lookbehind" };
  if (node.type !== "Group" || !node.modifiers) return place;
  const { add, remove } = node.modifiers;
  return { ...place, ignoreCase: add.ignoreCase || (place.ignoreCase && !remove?.ignoreCase) };
}

export function childrenOf(node: AST.Node): readonly AST.Node[] {
  if (node.type === "Quantifier") return [node.element];
  if (node.type === "CharacterClassRange") return [node.min, node.max];
  return "alternatives" in node ? node.alternatives : "elements" in node ? node.elements : [];
}

/** A regular expression literal with the flag `u`, from the raw text of a template and valid flags. */
export async function compileRegex(raw: string, flags: string, data: RegexData): Promise<string> {
  const unicodeSets = !flags.includes("u");
  const { pattern, properties, offsetOf } = await parsePattern(raw, unicodeSets, data.property);
  const propertyAt = ({ start }: AST.Node) => properties.get(start)!;

  const print = async (node: AST.Node, place: Place): Promise<string> => {
    if (node.type === "Character") return printCharacter(node);
    if (
      node.type === "ExpressionCharacterClass" ||
      (node.type === "CharacterClass" && !isPlain(node)) ||
      (node.type === "CharacterSet" && node.kind === "property")
    ) {
      const close = place.ignoreCase ? caseCloser(await data.simpleCaseFolding()) : undefined;
      const members = evaluate(node, { propertyAt, unicodeSets, close: close ?? ((set) => set) });
      if ([...members.strings.values()].some(({ length }) => length > MAX_DEPTH))
        throw new PatternError(
          `A string in a class is over the limit of ${MAX_DEPTH} characters.`,
          offsetOf(node.start),
        );
      return printSet(members, place);
    }
    let text = "";
    let done = node.start;
    for (const child of childrenOf(node)) {
      text += pattern.raw.slice(done, child.start) + (await print(child, placeInside(node, place)));
      done = child.end;
    }
    return text + pattern.raw.slice(done, node.end);
  };

  const source = await print(pattern, { ignoreCase: flags.includes("i"), backward: false });
  return `/${source || "(?:)"}/${[...flags.replace(/[uv]/, ""), "u"].sort().join("")}`;
}
