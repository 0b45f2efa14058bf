import { packSequences } from "./pack-numbers.ts";

// Bundlers search and replace in module text without parsing it, and again after they have printed each string in
// their own spelling, so JavaScript escapes hide nothing. Each match here is one character of such a search pattern.
const SEARCHED_FOR = [
  /\.(?<=(?:import|process|globalThis|global|module|exports|env|meta)\.)/, // import.meta.env, process.env.X
  /_(?=_[a-z]{2})/, // __VITE_ASSET__, __dirname
  /\((?<=(?:import|require|URL|Worker) ?\()/,
  /=(?<=source(?:Mapping)?URL=)/,
  /<(?=\/?script|!--)/,
  /!(?=~\{)/, // the placeholder of a chunk's hash
  /[\u2028\u2029]/,
];
const RISKY = new RegExp(SEARCHED_FOR.map((pattern) => pattern.source).join("|"), "gi");

/** NUL and lone surrogates, as `JSON.stringify` writes them. Not every tool prints them back as escapes. */
const FRAGILE = /\\u(?:0000|d[89a-f])/;

export const PURE = "/* @__PURE__ */";

/** An expression without side effects that gives `value`, which may come from anywhere. */
export function literal(value: unknown): string {
  const json = JSON.stringify(value);
  const hidden = json.replace(RISKY, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  // A `__proto__` key is among the risky, so it never stands in an object literal, where it would set the prototype.
  if (hidden === json && !FRAGILE.test(json)) return json;
  return `${PURE} JSON.parse(${JSON.stringify(hidden)})`;
}

/**
 * V8 interns the pieces of a `split` only if there are fewer than 100. Interned, `get(c) === "Latin"` compares two
 * pointers, which made a lookup of Script 1.2 ns instead of 1.7. Longer lists than `MOST_NAMES` are text, not names.
 */
const MOST_INTERNED = 99;
const MOST_NAMES = 500;

/** As `literal`, but shorter for a list of strings. Only the first item may be `undefined`. */
export function listLiteral(items: readonly (string | string[] | undefined)[]): string {
  if (items.length > 0 && items[0] === undefined) return `${PURE} [void 0].concat(${listLiteral(items.slice(1))})`;
  if (items.some((item) => typeof item === "object")) return `${PURE} $values.frozen(${literal(items)})`;
  if (items.length > MOST_INTERNED && items.length <= MOST_NAMES) {
    return `${PURE} (${listLiteral(items.slice(0, MOST_INTERNED))}).concat(${listLiteral(items.slice(MOST_INTERNED))})`;
  }
  const text = items.join("");
  const separator = items.length > 4 && [..." ,;|~^"].find((character) => !text.includes(character));
  return separator ? `${PURE} ${literal(items.join(separator))}.split("${separator}")` : literal(items);
}

/** An expression that gives lists of integers. */
export function sequencesLiteral(sequences: readonly number[][]): string {
  return `${PURE} $sequences.readSequences(${literal(packSequences(sequences))})`;
}
