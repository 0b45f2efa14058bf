import { type AST, RegExpParser, RegExpSyntaxError, RegExpValidator } from "@eslint-community/regexpp";
import { messageOf } from "../../support/errors.ts";
import type { CharSet } from "./char-set.ts";

/** A fault at an offset in the pattern. */
export class PatternError extends Error {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

/** The members of `\p{name}` or `\p{name=value}`. */
export type PropertyLookup = (name: string, value: string | undefined) => Promise<CharSet>;

export interface ParsedPattern {
  /** Its `raw` has a stand-in for each property. */
  pattern: AST.Pattern;
  /** By the `start` of their nodes. */
  properties: Map<number, CharSet>;
  /** Where a place in `pattern` is in the template. */
  offsetOf(at: number): number;
}

/** Parsing and printing recurse, and fill Node's stack at about twice this depth. */
export const MAX_DEPTH = 1000;

function checkDepth(raw: string, unicodeSets: boolean): void {
  let [groups, classes] = [0, 0];
  for (const { 0: token, index } of raw.matchAll(/\\.|[()[\]]/gs)) {
    if (token === "[" && (unicodeSets || classes === 0)) classes++;
    else if (token === "]" && classes > 0) classes--;
    else if (classes === 0) groups += Number(token === "(") - Number(token === ")");
    if (groups + classes > MAX_DEPTH)
      throw new PatternError(`The pattern is over the limit of ${MAX_DEPTH} nested groups and classes.`, index);
  }
}

/** regexpp's message, without the pattern that it repeats. */
function reasonOf({ message }: RegExpSyntaxError): string {
  return message.slice(message.lastIndexOf(": ") + 2).replace(/^./, (letter) => letter.toLowerCase());
}

export function checkFlags(flags: string): void {
  try {
    new RegExpValidator().validateFlags(flags);
  } catch (error) {
    throw new Error(`Invalid flags "${flags}": ${reasonOf(error as RegExpSyntaxError)}.`, { cause: error });
  }
  if (flags.includes("u") && flags.includes("v")) throw new Error(`Invalid flags "${flags}": give u or v, not both.`);
}

function parseAs(text: string, unicodeSets: boolean): AST.Pattern | RegExpSyntaxError {
  try {
    return new RegExpParser().parsePattern(text, 0, text.length, { unicode: !unicodeSets, unicodeSets });
  } catch (error) {
    if (error instanceof RegExpSyntaxError) return error;
    throw error;
  }
}

async function lookUp(escape: string, body: string, offset: number, lookup: PropertyLookup): Promise<CharSet> {
  const [name = "", value] = body.split(/=(.*)/s).map((part) => part.trim());
  if (name === "" || value === "") throw new PatternError(`${escape} lacks a ${name ? "value" : "name"}.`, offset);
  return lookup(name, value).catch((error: unknown) => Promise.reject(new PatternError(messageOf(error), offset)));
}

/** Parses the raw text of a template. regexpp knows only JavaScript's properties, so it is shown stand-ins. */
export async function parsePattern(raw: string, unicodeSets: boolean, lookup: PropertyLookup): Promise<ParsedPattern> {
  checkDepth(raw, unicodeSets);
  const properties = new Map<number, CharSet>();
  /** For each code unit of `text`, its offset in `raw`. */
  const origins: number[] = [];
  let text = "";
  for (const { 0: token, 1: sign, 2: body, index } of raw.matchAll(/\\([pP])\{([^{}\\]*)\}|\\.|\r\n|./gs)) {
    // A template can't hold a bare backtick, and has one line ending whatever its file has.
    let standIn = token === "\\`" ? "\\x60" : token.replace(/^\r\n?/, "\n");
    if (body !== undefined) {
      const set = await lookUp(token, body, index, lookup);
      const hasStrings = set.strings.size > 0;
      if (hasStrings && (sign === "P" || !unicodeSets)) {
        const limit = unicodeSets ? "can't be negated" : 'needs the rules of "v": leave out the flag "u"';
        throw new PatternError(`${token} is a property of strings, which ${limit}.`, index);
      }
      properties.set(text.length, set);
      standIn = `\\${sign}{${hasStrings ? "RGI_Emoji" : "L"}}`;
    }
    text += standIn;
    while (origins.length < text.length) origins.push(index);
  }

  const offsetOf = (at: number): number => origins[at] ?? raw.length;
  const pattern = parseAs(text, unicodeSets);
  if (!(pattern instanceof RegExpSyntaxError)) return { pattern, properties, offsetOf };
  const hint =
    unicodeSets && !(parseAs(text, false) instanceof RegExpSyntaxError)
      ? ' Patterns follow the flag "v", so escape ( ) [ ] { } / - | and doubled punctuation in a class, or give the flag "u".'
      : "";
  const reason = reasonOf(pattern);
  // regexpp has read a stray quantifier by the time it objects.
  const at =
    reason === "nothing to repeat" ? text.slice(0, pattern.index).search(/(?:[*+?]|\{[\d,]+\})?\??$/) : pattern.index;
  throw new PatternError(`Invalid pattern: ${reason}.${hint}`, offsetOf(at));
}
